"""A decision diagram, and the walk through it that leads to a policy."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from rcmcbr.cases.policies import Policy
from rcmcbr.errors import RcmcbrError
from rcmcbr.tables.text import fold

_WORDS = {"yes": True, "y": True, "true": True, "no": False, "n": False, "false": False}


@dataclass(frozen=True)
class Question:
    """`yes` and `no` name the next question or an outcome. `topic` calls up evidence."""

    name: str
    text: str
    help: str
    example: str
    yes: str
    no: str
    topic: str = ""


@dataclass(frozen=True)
class Outcome:
    policy: Policy
    label: str


@dataclass(frozen=True)
class Walk:
    """The questions answered so far, then either the one to ask next or the outcome."""

    steps: tuple[tuple[Question, bool], ...]
    pending: Question | None
    outcome: Outcome | None

    @property
    def answers(self) -> dict[str, bool]:
        return {question.name: answer for question, answer in self.steps}

    def cells(self) -> dict[str, str]:
        """The wording is stored too, so that a case can be audited after its diagram changes."""
        return {
            "answers": "; ".join(f"{q.name}={yes_or_no(answer)}" for q, answer in self.steps),
            "questions": " | ".join(f"{q.text} {yes_or_no(answer)}" for q, answer in self.steps),
        }


@dataclass(frozen=True)
class Diagram:
    name: str
    title: str
    start: str
    questions: Mapping[str, Question]
    outcomes: Mapping[str, Outcome]

    def walk(self, answers: Mapping[str, bool]) -> Walk:
        """Follow the answers, by question name, as far as they lead. Others are ignored."""
        steps, node = [], self.start
        while node in self.questions and node in answers:
            question = self.questions[node]
            steps.append((question, answers[node]))
            node = question.yes if answers[node] else question.no
        return Walk(tuple(steps), self.questions.get(node), self.outcomes.get(node))

    def follow(self, answers: str | Sequence[str | bool]) -> Walk:
        """A whole path as a script gives it: "no,yes,yes", or "hidden=no; matters=yes; ..."."""
        words = _split(answers) if isinstance(answers, str) else [str(a) for a in answers]
        walk = self.walk({})
        for number, word in enumerate(words, 1):
            if walk.outcome is not None or walk.pending is None:
                last = walk.steps[-1][0]
                raise _refusal(
                    f"Too many answers: the diagram ended at question {number - 1} "
                    f'({last.name}), "{last.text}". Remove the last {len(words) - number + 1}.'
                )
            name, _, answer = word.rpartition("=")
            if fold(answer) not in _WORDS or name not in ("", walk.pending.name):
                raise _refusal(
                    f'"{word}" does not answer question {number} ({walk.pending.name}), '
                    f'"{walk.pending.text}" Answer yes or no.'
                )
            walk = self.walk(walk.answers | {walk.pending.name: _WORDS[fold(answer)]})
        if walk.pending is not None:
            raise _refusal(
                f"Too few answers: question {len(words) + 1} ({walk.pending.name}) is still open, "
                f'"{walk.pending.text}" Add yes or no to the answers.'
            )
        return walk


def yes_or_no(answer: bool) -> str:
    return "yes" if answer else "no"


def stored_answers(cell: str) -> dict[str, bool]:
    """The answers column of a case, by question name."""
    pairs = (word.rpartition("=") for word in _split(cell))
    return {name: _WORDS[fold(word)] for name, _, word in pairs if name and fold(word) in _WORDS}


def _split(text: str) -> list[str]:
    return re.split(r"\s*[,;/]\s*|\s+", text.strip(" ,;/")) if text.strip(" ,;/") else []


def _refusal(message: str) -> RcmcbrError:
    return RcmcbrError(message, title="The answers do not fit the diagram")
