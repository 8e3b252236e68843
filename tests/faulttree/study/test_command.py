import csv
import subprocess
import sys

import pytest

from rcmcbr.api.tree import tree
from rcmcbr.errors import RcmcbrError

TWO = """
gates.top = { type = "or", inputs = ["A", "B"] }
events.A = { probability = 0.1, description = "seal [/spare] <b>" }
events.B.probability = 0.2
"""
XML = """<opsa-mef><define-fault-tree name="t">
<define-gate name="top"><and><basic-event name="A"/><basic-event name="B"/></and></define-gate>
<define-basic-event name="A"><float value="0.1"/></define-basic-event>
<define-basic-event name="B"><float value="0.2"/></define-basic-event>
</define-fault-tree></opsa-mef>"""


def column(result, key):
    return [event[key] for event in result["events"]]


def words(result):
    assert result.exit_code == 0, result.stderr
    return " ".join(result.stdout.split())


@pytest.mark.parametrize("name", ["crane", "crane-fermatean", "filling-machine", "screening-unit"])
def test_each_starter_study_answers_and_is_credited(run, name):
    assert 0 < run.json("tree", name, "--hours", 100)["probability"] < 1
    text = words(run("tree", name, "--hours", 100, "--steps", "--cut-sets"))
    assert "Source: " in text
    assert "reconstruction" in text
    assert ("not measurements" in text) == (name != "screening-unit")


def test_with_no_evidence_posteriors_are_given_the_top(run, write):
    result = run.json("tree", write(TWO))
    assert (result["probability"], result["cut_set_count"]) == (pytest.approx(0.28), 2)
    assert column(result, "posterior") == pytest.approx([0.1 / 0.28, 0.2 / 0.28])
    assert column(result, "birnbaum") == pytest.approx([0.8, 0.9])
    assert result["explanation"] == {"failed": ["B"], "probability": pytest.approx(0.18 / 0.28)}


def test_evidence_alone_conditions_the_posteriors(run, write):
    result = run.json("tree", write(TWO), "--given", "B=working")
    assert column(result, "posterior") == pytest.approx([0.1, 0])
    assert (result["probability"], result["probability_given"]) == pytest.approx((0.28, 0.1))
    assert "not assumed" in words(run("tree", write(TWO), "--given", "B=working"))
    both = run.json("tree", write(TWO), "--given", "B=working", "--given", "top= Failed")
    assert column(both, "posterior") == pytest.approx([1, 0])


def test_a_top_that_cannot_happen_is_an_answer(run, write):
    path = write(TWO.replace("0.1", "0").replace("0.2", "0"))
    assert column(run.json("tree", path), "posterior") == [None, None]
    assert "is 0: impossible" in words(run("tree", path))


def test_an_infinite_reduction_worth_is_null_or_said(run, write):
    path = write(TWO.replace('"or"', '"and"'))
    assert column(run.json("tree", path), "reduction_worth") == [None, None]
    assert "infinite" in words(run("tree", path))


def test_nearly_certain_is_not_shown_as_certain(run, write):
    assert "is >0.999: nearly certain" in words(
        run("tree", write(TWO.replace("0.2", "0.99999999")))
    )


def test_a_tree_with_xor_has_no_cut_sets(run, write):
    result = run.json("tree", write(TWO.replace('"or"', '"xor"')), "--cut-sets")
    assert result["cut_set_count"] is None
    assert "NOT or XOR" in result["warnings"][0]


def test_cut_sets_are_listed_likeliest_first(run, write):
    result = run.json("tree", write(TWO), "--cut-sets", "--limit", 1)
    assert result["cut_sets"] == [{"events": ["B"], "probability": 0.2}]


def test_the_tree_is_drawn_with_text_as_typed_and_a_shared_gate_once(run, write):
    gates = "id,type,inputs\nroot,and,top side\nside,or,top B\n"
    lines = run("tree", write(TWO, gates=gates)).stdout.splitlines()
    assert [line.rstrip() for line in lines[-7:]] == [
        "root  p=0.28  [all of]",
        "├ top  p=0.28  [any of]",
        "│ ├ A: seal [/spare] <b>  p=0.1",
        "│ └ B  p=0.2",
        "└ side  p=0.28  [any of]",
        "  ├ top  p=0.28  [any of] (drawn elsewhere)",
        "  └ B  p=0.2",
    ]


def test_csv_has_a_row_for_each_event(run, write):
    rows = csv.DictReader(run("tree", write(TWO), "--format", "csv").stdout.splitlines())
    assert [(row["id"], row["probability"]) for row in rows] == [("A", "0.1"), ("B", "0.2")]


def test_steps_and_disagreements(run):
    result = run.json("tree", "crane", "--hours", 2500, "--steps")
    assert result["consensus"][0]["value"] == pytest.approx(0.006417585)
    assert (len(result["opinions"]), len(result["laws"])) == (16 * 4 * 4, 16)
    # Rated 7, 3, 9 and 3.
    assert run.json("tree", "filling-machine")["disagreements"][0]["event"] == "BE29"


def test_the_comparison_is_laid_out(run, write):
    path = write(TWO.replace("probability = 0.2", 'opinions.E1 = "Very high"'))
    assert "The leading cause" in words(run("tree", path, "--compare"))


def test_the_report_carries_the_warnings(run, tmp_path):
    run.json("tree", "crane", "--hours", 100, "-o", tmp_path / "crane.html")
    assert "extrapolation" in (tmp_path / "crane.html").read_text(encoding="utf-8")


def test_the_template_runs_and_replaces_nothing(run, tmp_path):
    path = tmp_path / "new.toml"
    assert run.json("tree", "--template", path) == {"file": str(path)}
    result = run.json("tree", path, "--hours", 8760)
    assert (result["cut_set_count"], result["warnings"]) == (4, [])
    assert "already exists" in run.refusal("tree", "--template", path)


def test_an_exported_study_reads_back(run, tmp_path):
    path = tmp_path / "crane.xml"
    run.json("tree", "crane-printed", "--hours", 100, "--export", path)
    assert 1 - run.json("tree", path, "--hours", 2500)["probability"] == pytest.approx(0.988228409)
    assert "model itself" in run.refusal("tree", path, "--hours", 1, "--export", path)
    run.json("tree", "filling-machine", "--export", tmp_path / "tree.dot")
    assert "digraph" in (tmp_path / "tree.dot").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("crane", "--hours"),
        ("crane --hours -1", "--hours"),
        ("filling-machine --hours nan", "--hours"),
        ("cran", 'nearest is "crane"'),
        ("crane filling-machine", "one study"),
        ("filling-machine --given BE1", "NAME=failed"),
        ("filling-machine --given BE1=broken", "failed, working"),
        ("filling-machine --given BE99=failed", "BE99"),
        ("filling-machine --given BE1=failed --given filling=working", "cannot happen"),
        ("filling-machine --limit 0", "--limit"),
        ("filling-machine --top sealz", '"seals"'),
        ("filling-machine --export tree.png", ".dot"),
        ("screening-unit --hours 1 --compare", "no opinions"),
    ],
)
def test_refusals(run, arguments, message):
    assert message in run.refusal("tree", *arguments.split())


@pytest.mark.parametrize("name", ["model.opsa", "pump.toml"])
def test_a_plain_tree_starts_without_the_heavy_modules(tmp_path, write, name):
    write(TWO)
    (tmp_path / "model.opsa").write_text(XML, encoding="utf-8")
    script = (
        "import sys; from rcmcbr.cli.main import cli;"
        "cli(['tree', sys.argv[1], '--format', 'json'], standalone_mode=False);"
        "heavy = {'numpy', 'pandas', 'scipy', 'rich', 'textual', 'tomlkit', 'rcmcbr.fuzzy'};"
        "sys.exit(str(heavy & set(sys.modules)) if heavy & set(sys.modules) else 0)"
    )
    done = subprocess.run([sys.executable, "-c", script, tmp_path / name], capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")


def test_the_api_gives_the_commands_answer(run, write):
    result = tree(write(TWO), given={"B": "working"}, cut_sets=True)
    assert result == run.json("tree", write(TWO), "--given", "B=working", "--cut-sets")
    assert result.events.set_index("id").posterior["A"] == pytest.approx(0.1)
    assert result.bounds.empty


@pytest.mark.parametrize("options", [{"hours": "5"}, {"given": ["A"]}, {"given": {"A": 1}}])
def test_the_api_refuses_wrong_types(write, options):
    with pytest.raises(RcmcbrError):
        tree(write(TWO), **options)
