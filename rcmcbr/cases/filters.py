"""Choosing cases by their cells. Retrieval, ranking, lists and plans share these rules."""

import operator
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from rcmcbr.cases.case import COLUMNS, Cases, status_in_force
from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.tables.text import fold, name_key
from rcmcbr.tables.values import has_doubtful_comma, parse_number

_CONDITION = re.compile(r"(.+?)(!=|>=|<=|=|>|<|~)(.*)", re.DOTALL)
_ORDER: dict[str, Callable[[float, float], bool]] = {
    ">=": operator.ge,
    "<=": operator.le,
    ">": operator.gt,
    "<": operator.lt,
}

Where = str | Iterable[str] | Mapping[str, object] | None


@dataclass(frozen=True)
class Condition:
    column: str
    sign: str
    value: str

    def holds(self, cell: str) -> bool:
        if self.sign == "~":
            return fold(self.value) in fold(cell)
        number, wanted = parse_number(cell), parse_number(self.value)
        if self.sign in _ORDER:
            return number is not None and wanted is not None and _ORDER[self.sign](number, wanted)
        if self.column == "status" and fold(self.value) == "active":
            same = status_in_force(cell)
        else:
            same = fold(cell) == fold(self.value) or (number is not None and number == wanted)
        return same == (self.sign == "=")


@dataclass(frozen=True)
class CaseFilter:
    """All conditions must hold. Retired and superseded cases are left out unless asked for."""

    conditions: tuple[Condition, ...] = ()
    include_retired: bool = False

    @classmethod
    def parse(cls, where: Where = None, *, include_retired: bool = False) -> "CaseFilter":
        """From "policy=TBM", "rpn>=100", "task~grease", several of those, or a mapping."""
        if isinstance(where, Mapping):
            conditions = [Condition(column, "=", str(value)) for column, value in where.items()]
        else:
            texts = [where] if isinstance(where, str) else where or ()
            conditions = [_parse(text) for text in texts]
        return cls(tuple(conditions), include_retired)

    def tests(self, columns: Sequence[str]) -> list[tuple[str, Callable[[str], bool]]]:
        """For a case base with these columns: each column to look at, and what it must pass."""
        known = {name_key(column): column for column in (*columns, *COLUMNS)}
        tests: list[tuple[str, Callable[[str], bool]]] = []
        for condition in self.conditions:
            column = known.get(name_key(condition.column))
            if column is None:
                raise unknown_choice("column", condition.column, known.values(), "--where")
            tests.append((column, Condition(column, condition.sign, condition.value).holds))
        if not self.include_retired and all(column != "status" for column, _ in tests):
            tests.append(("status", status_in_force))
        return tests

    def positions(self, cases: Cases) -> list[int]:
        """Where the chosen cases stand in `cases`."""
        chosen = list(range(len(cases)))
        for column, test in self.tests(cases.columns):
            cells = cases.column(column)
            passing = {cell for cell in set(cells) if test(cell)}
            chosen = [position for position in chosen if cells[position] in passing]
        return chosen


def _parse(text: str) -> Condition:
    found = _CONDITION.fullmatch(text)
    if not found or (found[2] in _ORDER and parse_number(found[3]) is None):
        raise RcmcbrError(
            f'Cannot read the filter "{text}". Write it like policy=TBM, policy!=CM, '
            "rpn>=100 or task~grease.",
            title="Unreadable filter",
        )
    if found[2] in _ORDER and has_doubtful_comma(found[3]):
        raise RcmcbrError(
            f'The filter "{text}" is ambiguous. Write thousands as 1000 and decimals as 1.5.',
            title="Unreadable filter",
        )
    return Condition(found[1].strip(), found[2], found[3].strip())
