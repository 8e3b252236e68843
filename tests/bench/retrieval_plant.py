"""Case bases of any size for the benchmarks, and queries on them, made from a seed."""

import csv
import random

from tests.bench.measure import reference_data

COLUMNS = ("id", "section", "installation", "equipment", "functional_failure")
_AREAS = "Crushing Milling Flotation Utilities Packing Stores Workshop Kiln Port Rail Pit Water"
_MACHINES = (
    "Excavator Dragline Loader Dozer Grader Conveyor Crusher Screen Thickener Compressor Boiler "
    "Stacker Reclaimer Drill Truck Crane Press Dryer Mixer Feeder"
)


def work_orders():
    """The 12,000 real texts of two reference tasks."""
    texts = []
    for task in ("excavator", "shorthand"):
        path = reference_data() / "retrieval" / task / "cases.csv"
        with path.open(encoding="utf-8", newline="") as file:
            texts += [row["functional_failure"] for row in csv.DictReader(file)]
    return [text.split() for text in texts]


def plant_rows(count, seed=0):
    """Cases with distinct texts: a real work order, the end of another and often an asset tag.

    There are 12 sections, 400 installations and about 2,000 names of equipment.
    """
    rng, orders, seen = random.Random(seed), work_orders(), set()
    words = sorted({word.lower() for order in orders for word in order if word.isalpha()})
    names = random.Random(0)
    equipment = [" ".join(names.sample(words, 2)).title() for _ in range(2000)]
    machines = [f"{machine} {number}" for machine in _MACHINES.split() for number in range(1, 21)]
    areas = _AREAS.split()
    while len(seen) < count:
        tag = [f"{rng.choice('PMVC')}-{rng.randrange(10_000):04}"] * (rng.random() < 0.3)
        text = " ".join([*rng.choice(orders), *rng.choice(orders)[-2:], *tag])
        if text not in seen:
            seen.add(text)
            yield len(seen), rng.choice(areas), rng.choice(machines), rng.choice(equipment), text


def write_plant(path, count):
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([COLUMNS, *plant_rows(count)])


def plant_queries(count):
    """Real queries, none of them asked twice, each with all three location fields."""
    path = reference_data() / "retrieval" / "excavator" / "queries.csv"
    with path.open(encoding="utf-8", newline="") as file:
        texts = list(dict.fromkeys(row["failure"] for row in csv.DictReader(file)))
    places = plant_rows(count, seed=1)
    return [(text, *row[1:4]) for text, row in zip(texts, places, strict=False)]
