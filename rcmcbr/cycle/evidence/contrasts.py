"""Qualifiers that part two failures: left from right, fuel from oil, no. 1 from no. 2."""

import re
from collections.abc import Iterable
from pathlib import Path

from rcmcbr.cases.workspace import Workspace
from rcmcbr.retrieval.reading import Reader
from rcmcbr.tables.text import fold
from rcmcbr.tables.toml_fields import read_fields

_SHIPPED = Path(__file__).parent.parent / "data" / "contrasts.toml"
# Longer numbers are those of orders and parts, which differ between like failures.
_UNIT_NUMBER = re.compile(r"(?:\b(?:no|nr|number)\b\.?|\bno|#) ?0?(\d{1,2})\b")
_NUMBERING = -1

# Which choice, and which side of it.
Sides = frozenset[tuple[int, int]]


class Contrasts:
    def __init__(self, workspace: Workspace, reader: Reader) -> None:
        file = read_fields(workspace.override(_SHIPPED.name) or _SHIPPED, ["contrasts"])
        self._stem = reader.stem
        self._sides: dict[str, set[tuple[int, int]]] = {}
        for choice, line in enumerate(file.texts("contrasts")):
            if "|" not in line:
                raise file.refuse(f'"{line}" has one side. Part its sides with |.', "contrasts")
            for side, words in enumerate(line.split("|")):
                for word in filter(str.strip, words.split(",")):
                    terms = reader.terms(fold(word))
                    if len(terms) != 1:
                        problem = f'"{word.strip()}" is not one word. Give the one that differs.'
                        raise file.refuse(problem, "contrasts")
                    self._sides.setdefault(reader.stem(terms[0]), set()).add((choice, side))

    def taken(self, folded: str, terms: Iterable[str]) -> Sides:
        named = (side for term in terms for side in self._sides.get(self._stem(term), ()))
        numbered = ((_NUMBERING, int(number)) for number in _UNIT_NUMBER.findall(folded))
        return frozenset((*named, *numbered))


def opposed(first: Sides, second: Sides) -> bool:
    """Whether there is a choice that both make, and on which they share no side."""
    made_by_both = {choice for choice, _ in first} & {choice for choice, _ in second}
    return bool(made_by_both - {choice for choice, _ in first & second})
