import pytest

from rcmcbr.cases.history import read_history


@pytest.fixture
def real(reference_data, load):
    return lambda name: load(reference_data / "worksheets" / name)


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("truck-fmea.csv", 330),
        ("gluing-machine-amdec.xlsx", 23),
        ("cooling-fmea.xlsx", 18),
        ("semicolon-fmea.csv", 15),
    ],
)
def test_counts_and_repeats(real, name, count):
    assert len(real(name).cases) == count
    assert len(real(name).cases) == count


def test_truck(real):
    result = real("truck-fmea.csv")
    assert result.table("source_row installation equipment")[149] == "151|Pumps|"
    assert result.table("failure_mode task rating_scale")[1] == "Cracked or leaking||5"
    (mismatch,) = (warning for warning in result.report.warnings if "S x O x D" in warning)
    assert "row 289" in mismatch
    assert "Likewise" not in mismatch


def test_the_first_ratings_are_the_cases(real):
    result = real("gluing-machine-amdec.xlsx")
    assert (
        result.table("equipment severity occurrence detection rpn rpn_after")[1]
        == "Méthodes|3|3|2|18|4"
    )


def test_an_excavator_case_leads_to_its_parts_failures(real, empty):
    result = real("excavator-work-orders.csv")
    assert len(result.cases) + len(result.skipped) == 5485
    assert result.table("functional_failure failure_cause")[0] == "BUCKET WON'T OPEN|"
    failures = read_history(empty).select(
        **{name: result.cases[0][name] for name in ("installation", "equipment")}
    )
    assert "SWAP BUCKET" in failures.column("description")
    assert set(failures.column("asset")) == {"A"}


def test_sap_dates_are_day_first_and_services_are_no_failures(real, empty):
    result = real("sap-style-work-orders.csv")
    assert len(result.cases) + len(result.skipped) == 500
    assert "routine" in result.skipped[2]
    lights = read_history(empty).select(description="2 lights out on machine")
    assert [f"{date:%F}" for date in lights.dates] == ["2006-02-28"]
