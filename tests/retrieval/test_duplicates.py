import pytest

from rcmcbr.api.duplicates import find_duplicates
from rcmcbr.cases.case import FAILURE_TEXTS, LOCATION
from rcmcbr.retrieval import duplicates
from rcmcbr.retrieval.duplicates import group_sketches, similarity, sketch
from rcmcbr.retrieval.search import Retriever


def groups(run, site, *flags):
    found = run.json("cases", "duplicates", "--casebase", site.path, *flags)
    return [group["ids"] for group in found["groups"]]


def test_other_spellings_are_duplicates_and_other_things_are_not(run, plant):
    site = plant(
        *("L/H hoist cyl leaking", "leak on the left hoist cylnder", "LH HOIST CYLINDER LEAKS"),
        *("R/H hoist cyl leaking", "pump 1 stops", "pump 2 stops", "pump 1 does not stop"),
        *("fan A noisy", "fan B noisy", "fan noisy", "palletiser jam", "paletiser jammed"),
        {"functional_failure": "pump 1 stops", "section": "Port"},
        {"functional_failure": "pump 2 stops", "status": "retired"},
    )
    assert groups(run, site) == [[1, 2, 3], [11, 12]]
    assert groups(run, site, "--include-retired") == [[1, 2, 3], [6, 14], [11, 12]]
    assert find_duplicates(casebase=site.path)["group"].tolist() == [1, 1, 1, 2, 2]
    assert "3 of 13" in run("cases", "duplicates", "--casebase", site.path).stdout


def test_two_causes_of_one_failure_are_two_cases(run, plant):
    failure = {"functional_failure": "main feed pump gives too little water at full boiler load"}
    site = plant(failure | {"failure_cause": "wear"}, failure | {"failure_cause": "dirt"})
    assert groups(run, site) == []


def test_the_threshold_is_the_share_of_words_in_common(run, plant):
    site = plant("gearbox oil leak", "gearbox oil seal leak")
    assert groups(run, site) == [] and groups(run, site, "--min-similarity", 0.75) == [[1, 2]]
    for bad in ("0.2", "1.5", "nan"):
        assert "similarity" in run.refusal("cases", "duplicates", "--min-similarity", bad)


@pytest.mark.parametrize("least", [0.5, 0.8, 1])
def test_few_pairs_are_compared_and_none_is_missed(plant, random_case, monkeypatch, least):
    cases = [random_case() | {"section": "", "equipment": ""} for _ in range(250)]
    rows = [[case.get(name, "") for name in (*LOCATION, *FAILURE_TEXTS)] for case in cases]
    sketches = list(dict.fromkeys(sketch(rows, Retriever(plant().workspace).ranker.words.reader)))
    sketches += [(*each[:3], each[3] | {"extra"}, *each[4:]) for each in sketches[:30]]
    expected, leaders = {}, []
    for at, each in enumerate(sketches):
        scores = {leader: similarity(each, sketches[leader]) for leader in leaders}
        if max(scores.values(), default=0) >= least:
            expected.setdefault(max(scores, key=scores.get), []).append(at)
        else:
            leaders.append(at)
    pairs = []
    monkeypatch.setattr(duplicates, "similarity", lambda *two: pairs.append(1) or similarity(*two))
    found = group_sketches(sketches, least)
    assert {first: [at for at, _ in others] for first, others in found.items()} == expected
    assert len(pairs) < len(sketches) ** 2 / 20


def test_the_review_step_is_warned_of_a_repeat(plant):
    known = {"equipment": "Pump 1", "functional_failure": "gland leaking", "failure_mode": "worn"}
    retriever = Retriever(plant(known, "fan noisy").workspace)

    def repeats(**cells):
        return [match.case.id for match in retriever.near_duplicates(known | cells)]

    assert repeats(functional_failure="Leak at the gland", failure_mode="") == [1]
    assert repeats(equipment="Pump 2") == repeats(failure_mode="corroded") == []
    assert retriever.near_duplicates({}) == []
