"""Which columns of a table are criteria, and which criterion a name means."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from rcmcbr.cases.case import COLUMNS, RATINGS
from rcmcbr.cases.importing.shipped import rating_names
from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.risk.ratings import Criterion, Span, span_text
from rcmcbr.risk.terms import TermScale
from rcmcbr.tables.table import Table, repeats_of
from rcmcbr.tables.text import name_key
from rcmcbr.tables.values import parse_number
from rcmcbr.wording import some

MOST_CRITERIA = 100

_FILLERS = frozenset({"rating", "score", "rank", "ranking", "non", "of"})
_DESCRIPTIVE = frozenset(
    {*COLUMNS, "name", "failure", "description", "comment", "comments", "note", "notes"}
    | {"no", "nr", "number", "row", "item", "date"}
) - {*RATINGS, "interval"}
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_UNHEADED = re.compile(r"column [A-Z]{1,3}")
_RESULTS = frozenset({"rank", "ranking", "score", "risk", "priority", "criticality", "total", "ap"})


def factor_of(name: str) -> str | None:
    """The factor that a header means: "Severity (S)", "SEV" and "severity 1-10" are severity."""
    words = [word for word in _worded(name).split("_") if word not in _FILLERS]
    while len(words) > 2 and words[-2] == "1" and words[-1].isdigit():
        del words[-2:]
    factors = {rating_names().get(word) for word in words}
    return factors.pop() if len(factors) == 1 else None


def factor_columns(columns: Sequence[str]) -> dict[str, str]:
    """The factor of each column that holds one. S, O and D count only as a full set."""
    firsts = {factor_of(column): column for column in reversed(columns)}
    found = {column: factor for factor, column in firsts.items() if factor}
    if len(found) == len(RATINGS):
        return found
    return {column: factor for column, factor in found.items() if len(name_key(column)) > 1}


def find_criterion(criteria: Sequence[Criterion], name: str) -> int | None:
    key, factor = name_key(name), factor_of(name)
    for matches in (
        [criterion.name == name for criterion in criteria],
        [name_key(criterion.name) == key for criterion in criteria],
        [factor is not None and criterion.factor == factor for criterion in criteria],
    ):
        if any(matches):
            return matches.index(True)
    return None


def criterion_position(criteria: Sequence[Criterion], name: str, place: str) -> int:
    position = find_criterion(criteria, name)
    if position is None:
        raise unknown_choice("criterion", name, [criterion.name for criterion in criteria], place)
    return position


def named_columns(columns: Sequence[str], mentioned: Sequence[str]) -> set[str]:
    """The columns that weights, ideals or ranges speak of. Other names are refused later."""
    factors = factor_columns(columns)
    candidates = [Criterion(column, factor=factors.get(column)) for column in columns]
    positions = (find_criterion(candidates, name) for name in mentioned)
    return {columns[position] for position in positions if position is not None}


@dataclass(frozen=True)
class ColumnChoice:
    """The criteria's columns with their factors, and what to say of the other columns."""

    factors: Mapping[str, str | None]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def choose_columns(
    table: Table,
    columns: Sequence[str],
    mentioned: Sequence[str],
    usual: Span,
    words: TermScale,
    weighted: bool,
) -> ColumnChoice:
    """Of these columns, the criteria: the factors, those mentioned, and those that hold ratings.

    A column holds ratings if at least half of its filled cells do, so that one stray word is
    refused later and does not make its column vanish. Once the factors or the weights say what
    the table is about, numbers off the usual scale are taken for something other than ratings.
    """
    factors = factor_columns(columns)
    wanted = named_columns(columns, mentioned) | factors.keys()
    is_fmea = len(factors) == len(RATINGS)
    # Table.require refuses a repeated column that differs from the first.
    repeats = {repeat for column in columns for repeat in repeats_of(column, columns)}
    chosen, passed_over, warnings = [], [], []
    for column in columns:
        key = _worded(column)
        if column in wanted:
            chosen.append(table.require(column))
        elif _UNHEADED.fullmatch(column) or column in repeats:
            passed_over.append(column)
        elif factor_of(column) in factors.values():
            warnings.append(
                f'The column "{column}" was left out: it is a second {factor_of(column)}.'
            )
        elif _is_descriptive(key) or (is_fmea and _is_result(key)):
            passed_over.append(column)
        else:
            filled, numbers, on_scale, terms = _census(table.texts(column), usual, words)
            if filled and 2 * ((on_scale if is_fmea or weighted else numbers) + terms) >= filled:
                chosen.append(table.require(column))
            elif numbers and 2 * numbers >= filled:
                warnings.append(
                    f'The column "{column}" was left out: its numbers are not ratings from '
                    f'{span_text(usual)}. To rank by it too, give --range "{column}=LOW:HIGH".'
                )
            elif numbers:
                warnings.append(f'The column "{column}" was left out: it is mostly text.')
            else:
                passed_over.append(column)
    if not 0 < len(chosen) <= MOST_CRITERIA:
        raise RcmcbrError(
            f"{table.source} has {len(chosen)} columns of ratings among {some(table.columns, 20)}. "
            f"Give a column of numbers for each criterion, from 1 to {MOST_CRITERIA} of them.",
            title="No criteria to rank by",
        )
    notes = (f"Columns that are not criteria: {some(passed_over, 20)}.",) if passed_over else ()
    return ColumnChoice({column: factors.get(column) for column in chosen}, notes, tuple(warnings))


def _worded(header: str) -> str:
    """As name_key, with "SeverityRating" as two words."""
    return name_key(_CAMEL_HUMP.sub(" ", header))


def _is_descriptive(key: str) -> bool:
    words = key.split("_")
    return key in _DESCRIPTIVE or bool({"rpn", "id", "unnamed"} & set(words))


def _is_result(key: str) -> bool:
    """Beside the three factors: a figure worked out from them, or their re-rating."""
    words = key.split("_")
    is_rerating = any(word in rating_names() for word in words if len(word) > 1 or word == words[0])
    return is_rerating or key == "interval" or words[-1] == "priority" or set(words) <= _RESULTS


def _census(cells: Sequence[str], usual: Span, words: TermScale) -> tuple[int, int, int, int]:
    """How many cells are filled, are numbers, are numbers on the usual scale, and are terms."""
    filled = numbers = on_scale = terms = 0
    names = {name_key(term.name) for term in words.terms} - {"none"}
    for text, count in Counter(cells).items():
        if not text.strip():
            continue
        filled += count
        number = parse_number(text)
        if number is None:
            terms += count * (len(text) < 40 and name_key(text) in names)
        else:
            numbers += count
            on_scale += count * (usual[0] <= number <= usual[1])
    return filled, numbers, on_scale, terms
