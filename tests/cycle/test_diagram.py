import pytest

from rcmcbr.cases.policies import POLICIES
from rcmcbr.cycle.diagram import stored_answers
from rcmcbr.cycle.diagram_file import load_diagram
from rcmcbr.errors import RcmcbrError

OWN = """
start = "a"
[questions.a]
text = "A?"
yes = "b"
no = "CM"
[questions.b]
text = "B?"
yes = "TBM"
no = "RD"
"""


def every_walk(diagram, answers):
    walk = diagram.walk(answers)
    if walk.pending is None:
        yield walk
    else:
        for answer in (True, False):
            yield from every_walk(diagram, answers | {walk.pending.name: answer})


def threat_ruled_out(answers):
    said_no = {name for name, answer in answers.items() if not answer}
    return (
        answers.get("tolerable")
        or bool({"matters", "h-multiple"} & said_no)
        or {"safety", "environment"} <= said_no
    )


@pytest.mark.parametrize(("name", "paths"), [("paper", 14), ("rcm2", 24)])
def test_every_path_ends_in_a_policy_and_no_threat_runs_to_failure(empty, name, paths):
    diagram = load_diagram(empty, name)
    walks = list(every_walk(diagram, {}))
    assert len(walks) == paths
    for walk in walks:
        assert walk.outcome.policy in POLICIES.values()
        assert walk.outcome.policy.code != "CM" or threat_ruled_out(walk.answers)
        assert diagram.walk(stored_answers(walk.cells()["answers"])) == walk
    assert all(question.help and question.example for question in diagram.questions.values())


@pytest.mark.parametrize(
    ("name", "answers", "policy"),
    [
        ("paper", "no,yes,yes", "OM"),
        ("paper", "no yes no yes", "CBM"),
        ("paper", "NO/YES/NO/NO/YES", "TBM"),
        ("paper", "n, y, n, n, n, n", "RD"),
        ("paper", "no,yes,no,no,no,yes", "CM"),
        ("paper", "no,no,no", "CM"),
        ("paper", "no,no,yes,yes", "CBM"),
        ("paper", "no,no,yes,no,yes", "TBM"),
        ("paper", "yes,yes", "CBM"),
        ("paper", "yes,no,yes", "TBM"),
        ("paper", "yes,no,no,yes", "PFF"),
        ("paper", "yes,no,no,no,no", "RD"),
        ("paper", "hidden=no; matters=yes; operator=yes", "OM"),
        ("rcm2", [True, False, False, False, True], "PFF"),
        ("rcm2", "no,yes,no,no,no,no", "RD"),
        ("rcm2", "no,no,no,yes,no,no,no", "CM"),
    ],
)
def test_paths(empty, name, answers, policy):
    assert load_diagram(empty, name).follow(answers).outcome.policy.code == policy


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ('yes = "TBM"', 'yes = "a"', "loop"),
        ('yes = "TBM"', 'yes = "c"', 'question "b" has a dead end'),
        ('no = "RD"', "", 'question "b" has a dead end'),
        ('yes = "b"', 'yes = "OM"', '"b" is unreachable'),
        ('no = "RD"', 'no = "RD"\n[outcomes.spare]\npolicy = "CM"', '"spare" is unreachable'),
        ('no = "RD"', 'no = "RD"\n[outcomes.b]\npolicy = "CM"', "a question and an outcome"),
        ('start = "a"', 'start = "z"', "not a question"),
        ('text = "B?"', 'txt = "B?"', 'nearest is "text"'),
    ],
)
def test_a_workspace_diagram_is_used_and_checked(empty, old, new, fault):
    path = empty.folder / "diagrams" / "own.toml"
    path.parent.mkdir()
    path.write_text(OWN)
    empty.save_settings("cycle", {"diagram": "own"})
    assert load_diagram(empty).follow("yes,no").outcome.policy.code == "RD"
    path.write_text(OWN.replace(old, new))
    with pytest.raises(RcmcbrError, match=f"own.toml.*{fault}"):
        load_diagram(empty)
