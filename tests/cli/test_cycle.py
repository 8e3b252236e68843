import csv
import io

import pytest

from rcmcbr.cases.workspace import default_casebase

GOOD = {
    "--from-case": "2",
    "--failure": "Axis off centre",
    "--weights": "High,High,Low",
    "--occurrence": "High",
    "--severity": "Medium",
    "--detection": "Low",
    "--answers": "no,yes,yes",
    "--task": "Grease the axes",
    "--interval": "23 days",
    "--responsible": "TM",
}


def retain(**changes):
    flags = GOOD | {f"--{name.replace('_', '-')}": value for name, value in changes.items()}
    return ["retain", *(word for pair in flags.items() if pair[1] is not None for word in pair)]


def read(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_the_papers_five_revisions(run, reference_data):
    queries = {row["id"]: row for row in read(reference_data / "retrieval/paper/queries.csv")}
    stored = []
    for row in read(reference_data / "published/revised-cases.csv"):
        factors = ("occurrence", "severity", "detection")
        case = run.json(
            *retain(
                from_case=row["from_case"],
                failure=queries[row["query"]]["failure"],
                weights=",".join(row[f"weight_{factor}"] for factor in factors),
                answers=row["answers"].replace(" ", ","),
                interval=f"{row['interval']} days",
                **{factor: row[factor] for factor in factors},
            )
        )
        stored.append((case["id"], case["policy"], case["fuzzy_rpn"]))
        matches = run.json("retrieve", case["functional_failure"])["matches"]
        assert matches[0]["id"] == case["id"]
    assert stored == [
        (36, "OM", 299.58),
        (37, "OM", 279.29),
        (38, "RD", 509.69),
        (39, "RD", 337.10),
        (40, "TBM", 252.57),
    ]


def test_a_retained_case_can_be_audited(run):
    case = run.json(*retain(by="Day shift", set="work_order=007"))
    assert case == run.json("cases", "show", 36)
    assert case["answers"] == "hidden=no; matters=yes; operator=yes"
    assert case["questions"].endswith("Can routine care by the operator prevent it? yes")
    assert (case["from_case"], case["retained_by"], case["work_order"]) == (2, "Day shift", "007")
    assert (case["weight_detection"], case["detection_term"], case["rpn"]) == ("Low", "Low", 252)
    assert (case["interval"], case["interval_unit"], case["equipment"]) == (23, "days", "Axis")
    assert str(default_casebase()) in run("cases", "list").stderr


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"severity": "Meduim"}, 'nearest is "Medium". Use one of: Dangerous without Warning'),
        ({"weights": "High,Hihg,Low"}, 'nearest is "High"'),
        ({"weights": "High,Low"}, "three weights"),
        ({"answers": "no,yes"}, "question 3 (operator)"),
        ({"answers": None}, "question 1 (hidden)"),
        ({"answers": "no,yes,yes,no"}, "ended at question 3 (operator)"),
        ({"answers": "no,maybe"}, "question 2 (matters)"),
        ({"from_case": "99"}, "no case 99"),
        ({"failure": " "}, "what went wrong"),
        ({"failure": None}, "what went wrong"),
        ({"interval": "0 days"}, "more than zero"),
        ({"interval": "often"}, "cannot be read"),
        ({"interval": None}, "Give an interval"),
        ({"interval_unit": "weeks"}, "not in weeks"),
        ({"task": ""}, "Describe the task"),
        ({"detection": None}, "Rate the detection"),
        ({"policy": "CM"}, "lead to OM"),
        ({"set": "fuzzy_rpn=1"}, "filled in by rcmcbr"),
        ({"set": "Severity=1"}, "filled in by rcmcbr"),
        ({"diagram": "rcm"}, 'nearest is "rcm2"'),
    ],
)
def test_bad_input_leaves_the_case_base_as_it_was(run, starter, changes, message):
    before = starter.casebase.read_bytes()
    assert message in run.refusal(*retain(**changes), "--casebase", starter.casebase)
    assert starter.casebase.read_bytes() == before


def test_redesign_and_corrective_need_no_interval(run):
    assert run.json(*retain(answers="no,yes,no,no,no,no", interval=None))["policy"] == "RD"
    result = run(*retain(answers="no,no,no", interval=None, task=None, severity="10"))
    assert result.exit_code == 0
    assert "yet the answers let it run to failure" in result.stderr


def test_users_text_stays_text_in_every_format(run, empty):
    text = 'seal [spare] [/ NA 007 泵 "q"'
    flags = ["--casebase", empty.casebase]
    assert text in run(*retain(from_case=None, failure=text, task="=1+1\nx"), *flags).stdout
    assert text in run("cases", "list", *flags).stdout
    assert run.json("cases", "list", *flags)[0]["task"] == "=1+1\nx"
    (row,) = csv.DictReader(io.StringIO(run("cases", "list", *flags, "--format", "csv").stdout))
    assert (row["functional_failure"], row["task"]) == (text, "'=1+1\nx")


def test_revising_again_supersedes_once(run):
    case = run.json("retain", "--revises", 9, "--interval", "4 months")
    assert (case["id"], case["revises"], case["policy"], case["interval"]) == (36, 9, "TBM", 4)
    assert 9 not in [case["id"] for case in run.json("cases", "list")]
    assert "as case 36" in run.refusal("retain", "--revises", 9)
    assert "Give an interval" in run.refusal("retain", "--revises", 36, "--answers", "no,yes,yes")


def test_edit_and_retire(run):
    assert run.json("cases", "edit", 9, "--interval", "2 weeks")["interval_unit"] == "weeks"
    assert "Conflict" in run.refusal("cases", "edit", 9, "--task", "x", "--expect", "interval=6")
    assert "follows from its answers" in run.refusal("cases", "edit", 9, "--policy", "CM")
    assert "Give an interval" in run.refusal("cases", "edit", 9, "--interval", "")
    count = len(run.json("cases", "list"))
    assert run.json("cases", "retire", 9)["status"] == "retired"
    assert len(run.json("cases", "list")) == count - 1
    assert len(run.json("cases", "list", "--include-retired")) == count
    assert run.json("cases", "retire", 9, "--undo")["status"] == "active"


def test_init_and_a_missing_case_base(run, tmp_path, monkeypatch):
    path = tmp_path / "new" / "cases.csv"
    assert "rcmcbr init" in run.refusal("cases", "list", "--casebase", path)
    assert run.json("init", path, "--empty")["cases"] == 0
    assert "already exists" in run.refusal("init", path)
    monkeypatch.setenv("RCMCBR_CASEBASE", str(path))
    assert run.json("cases", "list") == []
    assert not default_casebase().exists()


def test_rpn(run):
    flags = [word for flag in list(GOOD)[2:6] for word in (flag, GOOD[flag])]
    result = run.json("rpn", *flags)
    assert (round(result["fuzzy_rpn"], 2), result["rpn"]) == (299.58, 252)
