from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from rcmcbr.cases.case import FAILURE_TEXTS, LOCATION
from rcmcbr.cases.filters import CaseFilter
from rcmcbr.cases.store import CaseStore
from rcmcbr.errors import RcmcbrError
from rcmcbr.retrieval.search import Query, Retriever


@pytest.mark.parametrize(
    ("query", "right", "wrong"),
    [
        ("L/H HOIST CYL LEAKING", "left hoist cylinder leak", "R/H HOIST CYL LEAKING"),
        ("c/o u/s a/c compressor", "replace air conditioner compressor", "replace air compressor"),
        ("does not stop", "fails to stop", "stops"),
        ("motor stops", "motor stopped", "motor won't stop"),
        ("gland weeping", "gland leak", "gland worn"),
        ("flat tire", "tyre punctured", "flat belt"),
        ("pmup siezed", "pump jammed", "pump noisy"),
        ("palletiser", "paletizer", "pallet"),
        ("drive line", "driveline", "drive chain"),
        ("parkbrake", "park brake", "service brake"),
        ("crnr post", "corner post", "centre post"),
        ("P-4711 bearing hot", "P-0815 bearing overheating", "P-4711 paint peeling"),
        ("pump 101 leak", "leak on pump 101", "pump 102 leak"),
        ("hose", "pipe", "house"),
        ("oil in water", "oil in the water", "water in the oil"),
        ("ÉLÉVATEUR BLOQUÉ", "elevateur bloque net", "élévateur bruyant"),
        ("утечка насоса", "насос: утечка масла", "шум насоса"),
        ("泵漏油", "液压泵漏油严重", "泵异响"),
        ("पंप रिसाव", "पंप में रिसाव", "मोटर गरम"),
        ("Lagerschaden", "Lager Schaden am Motor", "Wasserschaden"),
    ],
)
def test_the_right_case_wins(plant, query, right, wrong):
    first, second = plant(right, wrong).search(query)
    assert first.case.id == 1 and first.similarity > second.similarity


@pytest.mark.parametrize("text", ["seal [spare]", "[/", "NA", "007", "泵", 'a "b"\nc', "the", "no"])
def test_the_exact_text_comes_first_and_back_unchanged(plant, text):
    best = plant(text, f"{text} {text}", f"{text}.", "other").search(text)[0]
    assert (best.case["functional_failure"], best.similarity, best.poor) == (text, 1, False)


@pytest.mark.parametrize("column", FAILURE_TEXTS)
def test_any_one_failure_column_is_a_case_base(plant, column):
    best = plant({column: "belt slips"}, {column: "pump leaks"}).search("Belt slips")[0]
    assert (best.case.id, best.similarity) == (1, 1)


def test_filling_in_a_field_never_lowers_a_case(plant, random_case, random_query):
    cases = []
    for column in (*FAILURE_TEXTS[1:], *LOCATION, "function", "task") * 3:
        bare = random_case() | {column: ""}
        cases += [bare | {column: random_case()["functional_failure"]}, bare]
    retriever = Retriever(plant(*cases).workspace)
    for _ in range(15):
        ids = [match.case.id for match in retriever.search(random_query(), k=len(cases))]
        assert all(ids.index(full) < ids.index(full + 1) for full in range(1, len(cases), 2))


def test_ties_go_to_the_fuller_case_and_then_the_newer(plant):
    site = plant("leak", {"functional_failure": "leak", "task": "Look"}, "leak")
    assert site.ids("leak") == [2, 3, 1]


def test_blank_fields_drop_out_of_the_weighted_sum(plant):
    site = plant({"functional_failure": "leak", "section": "Mill", "equipment": "Pump"})
    weights = {"failure": 3, "section": 5, "equipment": 1}
    best = site.search("leak", " ", "", "xyzzy", weights=weights)[0]
    assert best.fields == {"failure": 1, "equipment": 0}
    assert (best.parts, best.similarity) == ({"failure": 0.75, "equipment": 0}, 0.75)


def test_a_location_alone_is_a_query(plant):
    names = ["Edge Trimmer", "Glue pump", "Trimmer, edge", ""]
    site = plant(*({"equipment": name, "failure_mode": "x"} for name in names))
    assert site.ids("", "", "", "edge trimmer", k=2) == [1, 3]
    assert site.ids("", "", "", "GLUE PMUP", k=1) == [2]


def test_equipment_is_found_in_the_text_of_a_work_order(plant):
    assert plant("gearbox leak", "pump leak").ids("leak", "", "", "g/box") == [1, 2]


def test_a_vague_failure_leans_on_the_location(plant):
    site = plant({"equipment": "Brakes", "failure_mode": "worn"}, {"failure_mode": "pump failure"})
    assert site.ids("Failure", "", "", "Brakes") == [1, 2]


def test_filters_apply_before_the_best_are_taken(plant):
    site = plant(
        *["pump leak"] * 4,
        {"functional_failure": "pump noisy", "policy": "TBM"},
        {"functional_failure": "pump leak", "policy": "TBM", "status": "retired"},
    )
    assert site.ids("pump leak", case_filter=CaseFilter.parse("policy=TBM")) == [5]
    everything = CaseFilter.parse("policy=TBM", include_retired=True)
    assert site.ids("pump leak", case_filter=everything) == [6, 5]
    assert site.ids("pump leak", case_filter=CaseFilter.parse("id<3")) == [2, 1]
    assert site.ids("pump leak", k=9, min_similarity=0.9) == [4, 3, 2, 1]


def test_identical_cases_are_grouped_only_when_asked(plant):
    decided = {"functional_failure": "pump leak", "policy": "TBM"}
    retired = {"functional_failure": "pump leak", "status": "retired"}
    site = plant("pump leak", "PUMP  LEAK", "pump leak", decided, "pump noisy", retired)
    assert site.ids("pump leak") == [4, 3, 2]
    groups = [(m.case.id, m.identical) for m in site.search("pump leak", group=True)]
    assert groups == [(4, ()), (3, (2, 1)), (5, ())]


def test_a_match_explains_itself(plant):
    best = plant("L/H hoist Ram is weeping badly", "fan").search("left hoisst cyl leak")[0]
    assert best.words == ("L/H", "hoist", "Ram", "weeping")
    assert best.expansions == {"cyl": "cylinder", "hoisst": "hoist", "L/H": "left"}


def test_an_unrelated_query_is_poor_even_in_the_right_place(starter):
    retriever = Retriever(starter)
    assert all(m.poor for m in retriever.search(Query("chocolate cake", "EW", "Resmas", "Axis")))
    assert not retriever.search(Query("pallets get stuck"))[0].poor


def test_few_cases_or_none(plant):
    assert plant().ids("leak", "", "", "pump", group=True) == []
    assert plant({"failure_mode": "", "task": "x"}).ids("leaking", k=10**30) == [1]


def test_locations_are_commonest_first(plant):
    names = ["Fan", "pump", "Pump", "Pump", ""]
    retriever = Retriever(plant(*({"equipment": n, "failure_mode": "x"} for n in names)).workspace)
    assert (retriever.locations("equipment"), retriever.locations("section")) == (
        ["Pump", "Fan"],
        [],
    )
    assert (retriever.case(1)["equipment"], retriever.case(99)) == ("Fan", None)


def test_the_workspace_sets_k_and_the_weights(plant):
    site = plant("leak", {"functional_failure": "noise", "equipment": "Fan"}, "x")
    retriever, query = Retriever(site.workspace), Query("leak", equipment="Fan")
    assert [match.case.id for match in retriever.search(query)] == [1, 2, 3]
    site.file("rcmcbr.toml", "[retrieval]\nk = 1\nweights = {equipment = 9}")
    assert retriever.refresh()
    assert [match.case.id for match in retriever.search(query)] == [2]


@pytest.mark.parametrize(
    "line",
    [
        *("k = 0", "k = 2.5", "k = true", "kk = 3", 'semantic = "yes"', "model = 3", "weights = 1"),
        *("weights = {failure = nan}", "weights = {failure = -1}", "weights = {colour = 1}"),
    ],
)
def test_a_bad_setting_names_its_file(plant, line):
    site = plant("leak")
    site.file("rcmcbr.toml", f"[retrieval]\n{line}")
    with pytest.raises(RcmcbrError, match=r"rcmcbr\.toml"):
        site.search("leak")


def test_searches_and_refreshes_may_overlap(plant):
    site = plant("pump leak", "fan noisy")
    retriever = Retriever(site.workspace)

    def work(number):
        if number % 8 == 0:
            CaseStore(site.workspace).add({"functional_failure": f"valve {number} stuck"})
        retriever.refresh()
        return retriever.search(Query("pump leaking"))[0].case.id

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(work, range(32))) == {1}
    assert len(retriever) == 6


ODD_TEXT = st.lists(
    st.sampled_from(["not", "no", "or", "a/c", "l/h", "leak", "7", "²", "泵", "'", " ", "\n", "[/"])
    | st.text(st.characters(exclude_categories=["Cs", "Cc"]), max_size=3)
).map(" ".join)


@given(st.lists(ODD_TEXT, max_size=4), ODD_TEXT, st.sampled_from(["", "\udc80", "no", "-"]))
def test_any_text_gets_ordered_scores_between_0_and_1(plant, texts, failure, equipment):
    query = Query(failure, equipment=equipment)
    assume(query.filled)
    retriever = Retriever(plant(*texts, failure).workspace)
    scores = [match.similarity for match in retriever.search(query, k=9, group=True)]
    assert scores == sorted(scores, reverse=True) and all(0 <= score <= 1 for score in scores)
    if "failure" in query.filled:
        assert retriever.near_duplicates({"functional_failure": failure})
