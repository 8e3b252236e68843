import pytest

INFORMATION = """
Function||Functional failure||Failure mode||Failure effect
1|Channel the gas|A|No flow|1|Mounts corroded|Turbine trips
||B|Flow restricted|1|Baffle falls off|Exhaust gets hot
||||2|Soot builds up|Power falls
2|Cut the noise|A|Too loud|1|Mesh corroded|Noise rises
"""
IN_THE_TEXT = """
Function|Functional failure|Failure mode|Failure effect
1. Channel the gas|A. No flow|1. Mounts corroded|Turbine trips
|B. Flow restricted|1. Baffle falls off|Exhaust gets hot
||2. Soot builds up|Power falls
2. Cut the noise|A. Too loud|1. Mesh corroded|Noise rises
"""
DECISIONS = """
Reference|||Consequences||H1 S1 O1 N1|H2 S2 O2 N2|Default||Proposed task|Initial interval|Done by
F|FF|FM|H|S|||H4|H5
1|A|1|Y|Y|Y||||Inspect the mounts|6 months|Fitter
|B|2|Y|N|N|Y|||Clean the duct|1 year|Operator
|||||||||Wash the fins|2 years|Fitter
1|B|1|Y|N|N|N|||No scheduled maintenance
3|A|1|N||N|N|Y||Test the alarm|1 month|Fitter
"""


@pytest.mark.parametrize("information", [INFORMATION, IN_THE_TEXT], ids=["beside", "inside"])
def test_tasks_go_to_their_failure_modes(book, load, information):
    path = book(information, Decisions=DECISIONS)
    result = load(path)
    assert result.table("failure_effect policy task interval interval_unit responsible") == [
        "Turbine trips|CBM|Inspect the mounts|6|months|Fitter",
        "Exhaust gets hot|CM|No scheduled maintenance|||",
        "Power falls|TBM|Clean the duct|1|years|Operator",
        "Power falls||Wash the fins|2|years|Fitter",
        "Noise rises|||||",
    ]
    assert '"3 A 1" is not in the information sheet' in result.warnings
    assert len(load(path).cases) == 5


@pytest.mark.parametrize(
    ("information", "others", "reason"),
    [
        (INFORMATION, {"Intake": INFORMATION}, "several analyses"),
        (INFORMATION.replace("|2|Soot", "|1|Soot"), {}, "same reference"),
        (INFORMATION.replace("|2|Soot", "||Soot"), {}, "its number or letter"),
        (INFORMATION.replace("1|Channel", "7|Channel"), {}, "most of its references"),
    ],
    ids=range(4),
)
def test_doubtful_references_are_not_joined(book, load, information, others, reason):
    result = load(book(information, Decisions=DECISIONS, **others))
    assert result.table("task") == [""] * 4
    assert reason in result.warnings
