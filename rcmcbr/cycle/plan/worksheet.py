"""The RCM decision worksheet: each case's answers, under the questions as they were worded."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from rcmcbr.cases.case import Cases
from rcmcbr.cycle.diagram import stored_answers, yes_or_no

_STEP = re.compile(r"\s*(.+?) (yes|no)\s*(?:\||\Z)", re.DOTALL | re.IGNORECASE)
_ENDS_IN_ANSWER = re.compile(r" (yes|no)\s*\Z", re.IGNORECASE)

Steps = tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Worksheet:
    """`answers` holds "yes", "no" or "" for each question, by the position of the case."""

    questions: Sequence[str]
    answers: dict[int, Sequence[str]]


def answered_steps(questions: str, answers: str) -> Steps:
    """From those two cells of a case. Without its wording, a question goes by its name."""
    if _ENDS_IN_ANSWER.search(questions):
        return tuple((text, word.lower()) for text, word in _STEP.findall(questions))
    return tuple((name, yes_or_no(answer)) for name, answer in stored_answers(answers).items())


def decision_worksheet(cases: Cases, positions: Sequence[int]) -> Worksheet:
    """Branches that ask the same question share its column."""
    cells = list(zip(cases.column("questions"), cases.column("answers"), strict=True))
    distinct = dict.fromkeys(cells[at] for at in positions)
    paths = {pair: _numbered(answered_steps(*pair)) for pair in distinct}
    columns: list[tuple[str, int]] = []
    for path in sorted(paths.values(), key=len, reverse=True):
        after = 0
        for question in path:
            if question not in columns:
                columns.insert(after, question)
            after = columns.index(question) + 1
    rows = {pair: [path.get(column, "") for column in columns] for pair, path in paths.items()}
    return Worksheet([text for text, _ in columns], {at: rows[cells[at]] for at in positions})


def _numbered(steps: Steps) -> dict[tuple[str, int], str]:
    """A question that one path asks twice needs two columns."""
    asked: Counter[str] = Counter()
    numbered = {}
    for text, answer in steps:
        asked[text] += 1
        numbered[text, asked[text]] = answer
    return numbered
