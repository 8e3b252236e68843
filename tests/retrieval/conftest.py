import csv
import random

import pytest

from rcmcbr.cases.workspace import Workspace
from rcmcbr.retrieval.search import Query, Retriever

ITEMS = ["pump", "hyd hose", "gearbox", "gear box", "brg", "bearing", "valve", "vlave", "泵"]
STATES = ["leaking", "weeps", "seized", "stuck", "won't stop", "stops", "u/s", "not working"]
EXTRAS = ["", "", "L/H", "right", "replace", "P-101", "on the drive end"]


class Plant:
    """A case base in a folder of its own. A case is a failure text, or a dict of cells."""

    def __init__(self, folder):
        folder.mkdir()
        self.path = folder / "cases.csv"
        self.workspace = Workspace(self.path)

    def write(self, cases):
        rows = [{"functional_failure": c} if isinstance(c, str) else c for c in cases]
        columns = dict.fromkeys(["id", *(name for row in rows for name in row)])
        with self.path.open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, [*columns] if rows else ["id", "failure_mode"])
            writer.writeheader()
            writer.writerows({"id": number} | row for number, row in enumerate(rows, 1))
        return self

    def file(self, name, text):
        path = self.path.with_name(name)
        path.write_text(text, encoding="utf-8")
        return path

    def search(self, *query, **options):
        return Retriever(self.workspace).search(Query(*query), **options)

    def ids(self, *query, **options):
        return [match.case.id for match in self.search(*query, **options)]


@pytest.fixture
def plant(tmp_path_factory):
    return lambda *cases: Plant(tmp_path_factory.mktemp("plant") / "site").write(cases)


@pytest.fixture
def random_case():
    rng = random.Random(7)

    def text():
        words = [rng.choice(ITEMS), rng.choice(STATES), rng.choice(EXTRAS)]
        return " ".join(rng.sample(words, 3)).strip()

    return lambda: {
        "section": rng.choice(["", "Mill", "Port"]),
        "equipment": rng.choice(["", "Pump 1", "Pump 2", "Main conveyor"]),
        "functional_failure": text(),
        "failure_mode": rng.choice(["", text()]),
        "failure_cause": rng.choice(["", "", text()]),
        "policy": rng.choice(["", "TBM", "CM"]),
    }


@pytest.fixture
def random_query(random_case):
    def query():
        case = random_case()
        return Query(case["functional_failure"], case["section"], "", case["equipment"])

    return query
