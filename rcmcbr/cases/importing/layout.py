"""Where a sheet's table is: its header rows, its columns, and the title block above it."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import islice

from rcmcbr.cases.importing.vocabulary import PLACES, VAGUE, Meaning, Vocabulary
from rcmcbr.errors import RcmcbrError
from rcmcbr.tables.reader import distinct_names
from rcmcbr.tables.sheet import Sheet, column_letters
from rcmcbr.tables.table import header_key
from rcmcbr.tables.values import parse_number

FAILURE_FIELDS = frozenset(
    {"functional_failure", "failure_mode", "failure_cause", "description", "any_failure"}
)
_SEARCHED_ROWS = 120
_MOST_HEADER_ROWS = 4
_HINT = re.compile(
    r"[(\[].*[)\]]|.*\?.*|\D{0,12}1 ?(?:-|–|to|a|à|bis|\.\.) ?(?:4|5|10)\D{0,12}", re.S
)
_COUNTING = re.compile(r"\(?(\d{1,2}|[A-Za-z])[.)]?")


@dataclass(frozen=True)
class Column:
    """`header` is distinct within the table. `group` is the heading over several columns."""

    position: int
    header: str
    label: str
    group: str
    meanings: Sequence[Meaning]


@dataclass(frozen=True)
class Layout:
    """Rows count from zero. `hints` are the rows of guidance between the header and the body."""

    header_rows: range
    hints: range
    columns: Sequence[Column]
    beside: Sequence[int]
    score: float

    @property
    def body(self) -> int:
        return self.hints.stop


def find_layout(sheet: Sheet, words: Vocabulary, mapped: Collection[str] = ()) -> Layout | None:
    """`mapped` are headers that the user has named. None if the sheet is blank."""
    filled = (index for index, row in enumerate(sheet.rows) if "".join(row).strip())
    indexes = list(islice(filled, _SEARCHED_ROWS))
    if not indexes:
        return None
    keys = {header_key(header) for header in mapped}
    scores = {index: _row_score(sheet.rows[index], words, keys) for index in indexes}
    # A header printed again lower down must not win by one stray word.
    best = max(scores.values())
    anchor = next(index for index in indexes if scores[index] >= 0.85 * best)
    if best < 2:
        widths = {index: len(_filled(sheet.rows[index])) for index in indexes}
        if widths[anchor] <= max(widths.values()) / 2 or best < 1:
            anchor = next(index for index in indexes if widths[index] > max(widths.values()) / 2)
    _refuse_if_sideways(sheet, indexes, best, words)
    rows = _header_rows(sheet, anchor, words)
    body = rows.stop
    while body < min(rows.stop + 3, len(sheet.rows)) and _is_hint(sheet, body):
        body += 1
    columns, beside = _columns(sheet, rows, body, words)
    return Layout(rows, range(rows.stop, body), columns, beside, scores[anchor])


def tidy(text: str) -> str:
    """On one line, without the invisible characters that come with pasted text."""
    return " ".join(text.replace("\u200b", "").replace("\ufeff", "").replace("\xad", "").split())


def _filled(row: Sequence[str]) -> dict[int, str]:
    return {position: cell.strip() for position, cell in enumerate(row) if cell.strip()}


def _row_score(row: Sequence[str], words: Vocabulary, mapped: set[str]) -> float:
    found: dict[str, float] = {}
    for cell in _filled(row).values():
        if mapped and header_key(cell) in mapped:
            found[cell] = 2
        elif not cell.endswith(":") or len(found) > 2:
            for meaning in words.meanings(cell)[:1]:
                weight = meaning.score**2 * (0.5 if meaning.field in VAGUE or len(cell) < 2 else 1)
                weight *= 2 if meaning.field in FAILURE_FIELDS else 1
                found[meaning.field] = max(found.get(meaning.field, 0), weight)
    # A rating legend or a title block names many fields too, but never the failure.
    names_failure = not FAILURE_FIELDS.isdisjoint(found) or "any_text" in found or mapped
    return sum(found.values()) * (1 if names_failure else 0.6)


def _refuse_if_sideways(
    sheet: Sheet, indexes: Sequence[int], best: float, words: Vocabulary
) -> None:
    position = min(min(_filled(sheet.rows[index])) for index in indexes)
    down = [_filled(sheet.rows[index]).get(position, "") for index in indexes[:40]]
    exact = [cell for cell in down if any(m.score == 1 for m in words.meanings(cell)[:1])]
    score = _row_score(exact, words, set())
    if score >= max(5, 2 * best) and 2 * len(exact) > len(down):
        raise RcmcbrError(
            f"{sheet.place}: the headers run down column {column_letters(position)}. Give each "
            "failure a row: copy the table, then choose Paste Special and Transpose.",
            title="Table on its side",
        )


def _header_rows(sheet: Sheet, anchor: int, words: Vocabulary) -> range:
    top = bottom = anchor
    while bottom + 1 < len(sheet.rows) and bottom - top + 1 < _MOST_HEADER_ROWS:
        if not _continues_header(sheet, top, bottom + 1, words):
            break
        bottom += 1
    while (
        top > 0 and bottom - top + 1 < _MOST_HEADER_ROWS and _heads(sheet, top - 1, bottom, words)
    ):
        top -= 1
    return range(top, bottom + 1)


def _continues_header(sheet: Sheet, top: int, index: int, words: Vocabulary) -> bool:
    if any(top <= merge.top < index <= merge.bottom for merge in sheet.merges):
        return True
    cells = _filled(sheet.rows[index])
    if len(cells) < 2 or any(parse_number(cell) is not None for cell in cells.values()):
        return False
    if 2 * sum(cell.endswith("?") for cell in cells.values()) > len(cells):
        return False
    talk = sum(map(words.is_header_talk, cells.values())) / len(cells)
    above = _filled(sheet.rows[index - 1])
    # Subheadings stand under a heading and the blanks beside it, and leave the others alone.
    under_groups = all(at not in above or at + 1 not in above for at in cells)
    leaves_gaps = not above.keys() <= cells.keys()
    fills_gaps = not cells.keys() <= above.keys()
    if under_groups and leaves_gaps and fills_gaps and max(map(len, cells.values())) < 40:
        return talk >= 0.3
    # A first failure may be in header words too, as "Control unit | Operator error" is.
    if not fills_gaps and len(cells) >= 0.75 * len(above):
        clashes = sum(_clashes(above[at], cell, words) for at, cell in cells.items())
        if clashes > 0.3 * len(cells):
            return False
    return talk >= 0.7 and sum(len(cell) > 1 for cell in cells.values()) > len(cells) / 4


def _clashes(header: str, cell: str, words: Vocabulary) -> bool:
    """Whether this header is whole as it is, and the cell under it says something else."""
    named = {m.field for m in words.meanings(header) if m.score == 1}.difference(VAGUE)
    meant = {m.field for m in words.meanings(cell)}.difference(VAGUE)
    is_numbered = cell[-1].isdigit() and not _HINT.fullmatch(cell[:400])
    return bool(named and (is_numbered or (meant and named.isdisjoint(meant))))


def _heads(sheet: Sheet, index: int, bottom: int, words: Vocabulary) -> bool:
    """Whether this row is a row of group headings rather than the end of the title block."""
    cells = _filled(sheet.rows[index])
    if any(merge.top <= index < merge.bottom <= bottom for merge in sheet.merges):
        return True
    if not cells or any(":" in cell or parse_number(cell) is not None for cell in cells.values()):
        return False
    below = {at for row in sheet.rows[index + 1 : bottom + 1] for at in _filled(row)}
    first = min(cells)
    if len(cells) == 1:
        return first > min(below) + 1
    # A tall header leaves the cell under it blank.
    tall = [text for at, text in cells.items() if at not in below]
    meant = [meaning for text in tall for meaning in words.meanings(text)[:1]]
    exact = [m for m in meant if m.score == 1 and m.field not in (*PLACES, *VAGUE, "keep", "date")]
    if len(exact) > 1 or len(meant) >= max(2, 0.6 * len(tall)):
        return True
    # Side by side stand either labels and their values, or the tops of tall headers.
    neighbours = [cells[at] for at in cells if at - 1 in cells]
    return sum(
        (len(text) < 3 and text.isalpha()) or words.is_header_talk(text) for text in neighbours
    ) >= 0.6 * len(neighbours)


def _is_hint(sheet: Sheet, index: int) -> bool:
    """A row of questions, of units, or of column numbers."""
    cells = list(_filled(sheet.rows[index]).values())
    if len(cells) < 2:
        return False
    if len(cells) > 3 and all(re.fullmatch(r"\(?[a-z]\d?\)?", cell) for cell in cells):
        return True  # The AIAG form's letters, which point to its manual.
    counted = [found[1].lower() for cell in cells if (found := _COUNTING.fullmatch(cell))]
    if len(counted) == len(cells) > 3:
        steps = [int(text) if text.isdigit() else ord(text) for text in counted]
        return steps == list(range(steps[0], steps[0] + len(steps)))
    hints = sum(bool(_HINT.fullmatch(cell[:400])) for cell in cells)
    return hints >= max(min(len(cells), 3), len(cells) / 2)


def _stacks(sheet: Sheet, rows: range, width: int) -> list[list[tuple[str, bool]]]:
    """Each column's headings from the top, and whether each is shared with other columns."""
    stacks: list[list[tuple[str, bool]]] = [[] for _ in range(width)]
    merges = {(merge.top, merge.left): merge for merge in sheet.merges if merge.top in rows}
    for index in rows:
        cells = _filled(sheet.rows[index])
        below = {at for row in sheet.rows[index + 1 : rows.stop] for at in _filled(row)}
        for position, text in cells.items():
            merge = merges.get((index, position))
            end = merge.right if merge else position
            # Without merges, a heading reaches over the blanks that have subheadings.
            while not merges and position in below and end + 1 in below and end + 1 not in cells:
                end += 1
            for covered in range(position, min(end + 1, width)):
                stacks[covered].append((text, end > position))
    return stacks


def _read_stack(stack: list[tuple[str, bool]], words: Vocabulary) -> tuple[str, str, list[Meaning]]:
    """The label, the group and the meanings of one column."""
    if not stack:
        return "", "", []
    leaf = stack[-1][0]
    own = [text for text, shared in stack[:-1] if not shared]
    groups = [text for text, shared in stack[:-1] if shared]
    label = " ".join([*(text for text in own if text != leaf or len(leaf) == 1), leaf])
    meanings = words.meanings(leaf)
    is_clear = bool(meanings) and meanings[0].field not in VAGUE
    if own and not (is_clear and len(leaf) < 4 and len(own[-1]) > 3):
        joined = words.meanings(label)
        if not is_clear or meanings[0].score < 1 or (joined and joined[0].score == 1):
            meanings = joined or meanings
    if groups:
        together = [
            Meaning(meaning.field, min(meaning.score, 0.85), meaning.rank)
            for meaning in words.meanings(f"{groups[-1]} {label}")
        ]
        # Under "Failure effects", "Next higher level" and "System" are effects and not places.
        heading = words.meanings(groups[-1])
        rules = (
            heading and heading[0].score == 1 and heading[0].field in ("failure_effect", "controls")
        )
        is_keep = is_clear and meanings[0].field == "keep"
        if rules and not is_keep:
            ratings = [
                m for m in meanings if m.field in ("severity", "occurrence", "detection", "rpn")
            ]
            others = [m for m in meanings if m.field in FAILURE_FIELDS and m.score == 1]
            meanings = [*ratings, *others, heading[0]]
        elif not meanings or meanings[0].field in VAGUE:
            meanings = [*together, *meanings]
    return label, " ".join(groups), list(meanings)


def _columns(
    sheet: Sheet, rows: range, body: int, words: Vocabulary
) -> tuple[list[Column], list[int]]:
    """The table's columns, and the positions of whatever else stands beside it."""
    width = max(map(len, sheet.rows))
    read = [_read_stack(stack, words) for stack in _stacks(sheet, rows, width)]

    def has_data(position: int) -> bool:
        cells = (row[position] for row in islice(sheet.rows, body, None) if position < len(row))
        return any(map(str.strip, cells))

    used = {position for position in range(width) if has_data(position)}
    labelled = [position for position, (label, _, _) in enumerate(read) if label]
    known = [position for position in labelled if read[position][2]] or labelled
    end = max(known, default=0)
    # The table runs on to the first column that has neither a header nor data.
    while end + 1 in used or end + 1 in labelled:
        end += 1
    inside = [
        position
        for position in range(width)
        if (position in used and (position <= end or position in labelled))
        or (
            position in labelled and (position == 0 or read[position - 1][:2] != read[position][:2])
        )
    ]
    labels = [tidy(read[position][0]) for position in inside]
    titles = [
        tidy(f"{read[position][1]} {label}") if labels.count(label) > 1 else label
        for position, label in zip(inside, labels, strict=True)
    ]
    headers = distinct_names(
        title or f"column {column_letters(position)}"
        for position, title in zip(inside, titles, strict=True)
    )
    columns = [
        Column(position, header, label, tidy(read[position][1]), read[position][2])
        for position, header, label in zip(inside, headers, labels, strict=True)
    ]
    return columns, sorted(used.difference(inside))
