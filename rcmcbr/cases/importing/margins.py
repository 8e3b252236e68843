"""Text around and between the failures: title blocks, bands, legends and signatures."""

import re
from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from rcmcbr.cases.case import FAILURE_TEXTS, LOCATION, RATINGS
from rcmcbr.cases.importing.body import Row
from rcmcbr.cases.importing.layout import tidy
from rcmcbr.cases.importing.mapping import ColumnMap
from rcmcbr.cases.importing.ratings import RatingWords, stated_scale
from rcmcbr.cases.importing.vocabulary import PLACES, Vocabulary
from rcmcbr.tables.text import fold

_LEGEND_ENTRY = re.compile(r"^(?:\d{1,2}(?: ?[-–] ?\d{1,2})?|[A-Z]{1,3}) ?= ?\S|_{4}")
_LONGEST_FOOT = 200


class Margins:
    """Tells a table's own rows from the rest, by what its rows are usually like."""

    def __init__(self, rows: Sequence[Row], columns: ColumnMap, words: Vocabulary) -> None:
        self._words = words
        self._rating_words = RatingWords(words)
        self._failures = columns.indexes(*FAILURE_TEXTS)
        self._ratings = [(i, columns.assignments[i].field) for i in columns.indexes(*RATINGS)]
        self._places = columns.indexes(*LOCATION, "function")
        self._dates = columns.dates
        self._first = min(
            (index for index, found in enumerate(columns.assignments) if found.column.label),
            default=0,
        )
        self._first_failure = min(self._failures, default=0)
        sample = rows[:500]
        # A band in the first row has others further down.
        has_lone = any(sum(map(bool, row.cells)) == 1 for row in rows[1:])
        self._top = rows[0] if has_lone else None
        self._usual = median([sum(map(bool, row.cells)) for row in sample] or [0])
        rated = [index for index, row in enumerate(sample) if self._is_rated(row)]
        self._mostly_rated = bool(rated) and len(rated) > rated[-1] / 3
        labels = "|".join(map(re.escape, words.phrases("words", "foot")))
        self._foot_label = re.compile(
            rf"(?:{labels})\b ?(?:$|[:.#]|\d)|\w+ (?:by|por|par|von) ?:|\*"
        )
        self._guidance = tuple(
            f"{phrase} " if phrase[-1].isalpha() else phrase
            for phrase in words.phrases("words", "guidance")
        )
        self._signed = tuple(p for p in words.phrases("words", "foot") if " " in p)
        signed = "|".join(map(re.escape, self._signed))
        self._plain_label = re.compile(rf"(?:{labels})\.? ?:|(?:{signed})$|.*:$")

    def is_furniture(self, row: Row) -> bool:
        """A note, total, signature or page title, wherever it stands."""
        if row.is_title:
            return not self.is_solid(row) or named_places(row.cells, self._words) != {}
        # Words where the ratings belong, and no failure: a total, or the title of the next page.
        own = self._failures if row.ends_page else (*self._failures, *self._places)
        if not any(row.cells[index] for index in own):
            texts = [(f, row.cells[index]) for index, f in self._ratings if row.cells[index]]
            if texts and all(
                len(text) > 3 and not self._rating_words.is_rating(f, text) for f, text in texts
            ):
                return True
        return self._is_labelled(row) and not self.is_solid(row, surely=True)

    def foot_start(self, rows: Sequence[Row]) -> int:
        """Where the legends and signatures under the table start; its length if there are none."""
        start, solid, lone = len(rows), False, self._usual > 2
        is_table = False
        for index in range(len(rows) - 1, max(0, len(rows) - _LONGEST_FOOT), -1):
            row = rows[index]
            labelled, legend = self._is_labelled(row), self._is_legend(row)
            if self.is_solid(row, surely=True) and not labelled:
                break
            solid = solid or (self.is_solid(row) and not labelled and not legend)
            lone = lone and not any(row.cells[self._first + 1 :])
            is_heading = labelled or (legend and (self._mostly_rated or not solid))
            # A summary or a list of revisions has a header of its own, perhaps under a title.
            is_title = is_table and sum(map(bool, row.cells)) == 1
            is_table = is_title or (row is not rows[-1] and self._is_other_header(row))
            if (row.gap and (is_heading or lone or is_table)) or (labelled and not solid):
                start = index
        return start

    def is_guidance(self, row: Row) -> bool:
        """Instructions under the header: prose even where the other rows have ratings."""
        texts = [(factor, row.cells[index]) for index, factor in self._ratings]
        starts = [fold(cell[:40]) for cell in row.cells if cell]
        # A rated row is guidance only if it is marked as an example.
        marks = tuple(m for m in self._guidance if m[-1] != " " or not self._is_rated(row))
        if sum(start.startswith(marks) for start in starts) >= max(3, 0.4 * len(starts)):
            return True
        cells = [text for _, text in texts]
        if not self._mostly_rated or len(cells) < 2:
            return False
        # Three different words are the header in another language; "TBD" three times is not.
        is_header = len(set(cells)) == len(cells) and all(
            text.isalpha() and not text.islower() and not self._words.says_nothing(text)
            for text in cells
        )
        # "Not assessed" beside "Leaks" is a failure whose ratings cannot be read.
        failure = " ".join(row.cells[index] for index in self._failures).strip()
        is_prose = not 0 < len(failure) < 16 or self._words.is_header_talk(failure)
        return not any(self._rating_words.is_rating(f, text) for f, text in texts) and (
            is_header
            or all((is_prose and len(text) > 8) or stated_scale([text], ()) for text in cells)
        )

    def band(self, row: Row, following: Row | None, is_expected: bool) -> str:
        """The section that this row names, if it is a band across the table.

        One `is_expected` in the first row, and anywhere in a table that has had one.
        """
        filled = [index for index, cell in enumerate(row.cells) if cell]
        if len(filled) == 2 and row.cells[filled[0]].endswith(":") and self._usual > 2:
            return next(iter(named_places(row.cells, self._words).values()), "")
        if len(filled) == 2 and following and filled[1] < self._first_failure:
            number, name = (row.cells[index] for index in filled)
            # "2 Electrics" over "2.1 Motor".
            is_parent = following.cells[filled[0]].startswith(number.rstrip(".") + ".")
            if number[0].isdigit() and is_parent and following.cells[filled[1]]:
                return tidy(name)
        if len(filled) != 1 or row.merged or self._usual < 2:
            return ""
        index, text = filled[0], row.cells[filled[0]]
        named = named_places([text], self._words)
        if row.span < 3 and not named:
            if index > self._first or following is None or not following.cells[self._first]:
                return ""
            # Otherwise it is an item whose failures nobody has listed yet.
            is_louder = text.isupper() and not following.text.isupper()
            stands_out = row.gap or is_louder or text.endswith(":")
            stands_out = stands_out or (
                is_expected if index < self._first_failure else row is self._top
            )
            if not stands_out or (index >= self._first_failure and self._usual <= 2):
                return ""
        return next(iter(named.values()), tidy(text).strip(" :-=*"))

    def is_solid(self, row: Row, *, surely: bool = False) -> bool:
        """Whether it has a failure and is filled in like the others. A legend can be so too."""
        if not any(row.cells[index] for index in self._failures):
            return False
        if self._dates:
            return any(row.cells[index][:1].isdigit() for index in self._dates) or not surely
        if self._mostly_rated:
            return self._is_rated(row) or (not surely and sum(map(bool, row.cells)) > 3)
        return sum(map(bool, row.cells)) >= (max(self._usual, 5) if surely else 0.6 * self._usual)

    def _is_rated(self, row: Row) -> bool:
        rated = sum(
            self._rating_words.is_rating(factor, row.cells[index])
            for index, factor in self._ratings
            if row.cells[index]
        )
        return rated > 0 and rated >= min(2, len(self._ratings))

    def _is_labelled(self, row: Row) -> bool:
        if not self._starts_as_label(next(filter(None, row.cells))):
            return False
        cells = [cell for cell in row.cells if cell]
        if sum(map(self._starts_as_label, cells)) > 1 or self._plain_label.match(fold(cells[0])):
            return True
        if any(_LEGEND_ENTRY.search(row.cells[index][:200]) for index in self._failures):
            return not self._is_rated(row)
        # "Key" or "Scale 2" may be a component, and "Approved by mistake" a failure.
        texts = [row.cells[index] for index in (*self._places, *self._failures)]
        is_described = not row.gap and sum(map(bool, texts)) >= max(2, min(3, len(texts)))
        return len(cells) < 2 or not (is_described or self.is_solid(row))

    def _starts_as_label(self, cell: str) -> bool:
        start = fold(cell[:40])
        return bool(self._foot_label.match(start)) or start.startswith(self._signed)

    def _is_other_header(self, row: Row) -> bool:
        talk = [
            self._words.is_header_talk(cell) or bool(self._foot_label.fullmatch(fold(cell[:40])))
            for cell in row.cells
            if cell
        ]
        return len(talk) > 1 and talk[0] and sum(talk) > 0.6 * len(talk)

    def _is_legend(self, row: Row) -> bool:
        cells = [cell for cell in row.cells if cell]
        labels = (cell.partition(":")[0] for cell in cells[:2])
        meanings = (found for label in labels for found in self._words.meanings(label)[:1])
        named = any(m.field in (*RATINGS, "rpn") and m.score == 1 for m in meanings)
        entries = [bool(_LEGEND_ENTRY.search(cell[:200])) for cell in cells]
        return named or any(entries[:2]) or sum(entries) > 1


def named_places(cells: Sequence[str], words: Vocabulary) -> dict[str, str]:
    """The places in a line of a title block, by level: "System: Cooling", in one cell or two."""
    places: dict[str, str] = {}
    for cell, following in pairwise([*(tidy(cell) for cell in cells if cell.strip()), ""]):
        label, _, value = cell.partition(":")
        meanings = [m for m in words.meanings(label) if m.field in PLACES]
        is_place = bool(meanings) and (
            meanings[0].score == 1 or label.lower().endswith((" name", " description"))
        )
        if not value.strip() and ":" not in following:
            # In a row of headings the next cell is another heading, and not a value.
            value = following if ":" in cell or not words.is_header_talk(following) else ""
        if is_place and value.strip(" _."):
            places.setdefault(meanings[0].field, value.strip())
    return places
