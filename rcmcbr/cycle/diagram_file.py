"""Decision diagrams as files, checked so that every walk ends in a policy."""

import re
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import Any

from rcmcbr.cases.policies import POLICIES
from rcmcbr.cases.workspace import Workspace
from rcmcbr.cycle.diagram import Diagram, Outcome, Question
from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.tables.toml_file import read_toml

DEFAULT_DIAGRAM = "paper"
_SHIPPED = Path(__file__).parent / "data" / "diagrams"
_QUESTION_KEYS = ("text", "help", "example", "yes", "no", "topic")


def diagram_files(workspace: Workspace) -> dict[str, Path]:
    """By name. A file in the workspace's diagrams folder replaces a shipped one of its name."""
    folders = (_SHIPPED, workspace.folder / "diagrams")
    return {path.stem: path for folder in folders for path in sorted(folder.glob("*.toml"))}


def load_diagram(workspace: Workspace, name: str = "") -> Diagram:
    """The named diagram, or else the one that the workspace's settings choose."""
    place = "" if name else f"{workspace.settings_path}, [cycle] diagram"
    name = name or str(workspace.settings("cycle", ["diagram"]).get("diagram", DEFAULT_DIAGRAM))
    files = diagram_files(workspace)
    if name not in files:
        raise unknown_choice("diagram", name, files, place)
    return read_diagram(files[name])


def read_diagram(path: Path) -> Diagram:
    data = read_toml(path)
    if data.get("format", 1) != 1:
        raise _fault(path, "its format is not 1. Update rcmcbr, or write format = 1")
    outcomes = {code: Outcome(policy, policy.name) for code, policy in POLICIES.items()}
    for name, table in _tables(path, data, "outcomes").items():
        code = str(table.get("policy", ""))
        if code not in POLICIES:
            raise unknown_choice("policy", code, POLICIES, f"{path}, outcome {name}")
        outcomes[name] = Outcome(POLICIES[code], str(table.get("label", POLICIES[code].name)))
    tables = _tables(path, data, "questions")
    questions = {name: _question(path, name, table) for name, table in tables.items()}
    title, start = str(data.get("title", path.stem)), str(data.get("start", ""))
    diagram = Diagram(path.stem, title, start, questions, outcomes)
    _check(path, diagram)
    return diagram


def _tables(path: Path, data: dict[str, Any], key: str) -> dict[str, dict[str, Any]]:
    tables = data.get(key, {})
    if not isinstance(tables, dict) or not all(isinstance(t, dict) for t in tables.values()):
        raise _fault(path, f"write each of its {key} as a table, [{key}.NAME]")
    return tables


def _question(path: Path, name: str, table: dict[str, Any]) -> Question:
    if not re.fullmatch(r"[\w-]+", name):
        raise _fault(path, f'name the question "{name}" with letters, digits and hyphens only')
    for key in table:
        if key not in _QUESTION_KEYS:
            raise unknown_choice("key", key, _QUESTION_KEYS, f"{path}, question {name}")
    if not table.get("text"):
        raise _fault(path, f'question "{name}" has no text. Write what it asks')
    return Question(name, *(str(table.get(key, "")) for key in _QUESTION_KEYS))


def _check(path: Path, diagram: Diagram) -> None:
    questions = diagram.questions
    if diagram.start not in questions:
        raise _fault(path, f'start = "{diagram.start}" is not a question. Name the first one')
    for name, question in questions.items():
        if name in diagram.outcomes:
            raise _fault(path, f'"{name}" names both a question and an outcome. Rename one')
        for answer, target in (("yes", question.yes), ("no", question.no)):
            if target not in questions and target not in diagram.outcomes:
                raise _fault(
                    path,
                    f'question "{name}" has a dead end at {answer} = "{target}". '
                    f"Name a question, an outcome or one of {', '.join(POLICIES)}",
                )
    leads_to = {name: (q.yes, q.no) for name, q in questions.items()}
    try:
        order = list(TopologicalSorter(leads_to).static_order())
    except CycleError as error:
        loop = " -> ".join(reversed(error.args[1]))
        raise _fault(path, f"it has a loop, {loop}. Lead one of them to a policy") from None
    reached = {diagram.start}
    for name in reversed(order):
        if name in reached:
            reached.update(leads_to.get(name, ()))
    for name in (*questions, *diagram.outcomes):
        if name not in reached and name not in POLICIES:
            raise _fault(path, f'"{name}" is unreachable. Lead an answer to it, or remove it')


def _fault(path: Path, reason: str) -> RcmcbrError:
    return RcmcbrError(f"{path}: {reason}.", title="Faulty decision diagram")
