"""The cases themselves, packed by column, so that a match is shown without reading the CSV."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from hashlib import blake2b
from itertools import chain

import numpy as np

from rcmcbr.cases.case import FAILURE_TEXTS, LOCATION, Case, Cases
from rcmcbr.cases.filters import CaseFilter
from rcmcbr.retrieval.arrays import (
    Arrays,
    Integers,
    Mask,
    unpack_text,
)
from rcmcbr.tables.text import fold

SEARCHED = (*FAILURE_TEXTS, *LOCATION, "function")
# Work orders with the same words are one; a case with another decision is not.
IDENTITY = (*SEARCHED, "policy", "task", "interval", "interval_unit")
_ID_BITS = 51
_ALL = slice(None)
_MIXER = np.uint64(0x9E3779B97F4A7C15)


def fingerprints(folded: Sequence[str]) -> Integers:
    """64 bits for each text, and zero for a blank."""
    digests = (
        blake2b(text.encode("utf-8", "surrogatepass"), digest_size=8).digest() if text else bytes(8)
        for text in folded
    )
    return np.frombuffer(b"".join(digests), "<u8")


@dataclass(frozen=True)
class Column:
    """Case i holds value `codes[i]`, whose bytes are `text[offsets[code]:offsets[code + 1]]`.

    After cases are added, two codes may stand for one value.
    """

    codes: Integers
    text: Integers
    offsets: Integers
    prints: Integers  # of the folded values; all zero outside IDENTITY

    @classmethod
    def pack(cls, cells: Sequence[str], *, printed: bool) -> "Column":
        if not any(cells):
            none = np.zeros(len(cells), np.uint8)
            return cls(none, none[:0], np.zeros(2, np.int64), np.zeros(1, np.uint64))
        codes = {value: code for code, value in enumerate(dict.fromkeys(cells))}
        encoded = [value.encode("utf-8", "surrogatepass") for value in codes]
        return cls(
            np.fromiter(map(codes.__getitem__, cells), np.min_scalar_type(len(codes)), len(cells)),
            np.frombuffer(b"".join(encoded), np.uint8),
            np.cumsum([0, *map(len, encoded)]),
            fingerprints(list(map(fold, codes))) if printed else np.zeros(len(codes), np.uint64),
        )

    def __add__(self, other: "Column") -> "Column":
        known = len(self.prints)
        kind = np.min_scalar_type(known + len(other.prints))
        return Column(
            np.concatenate([self.codes.astype(kind), other.codes.astype(kind) + known]),
            np.concatenate([self.text, other.text]),
            np.concatenate([self.offsets, other.offsets[1:] + self.offsets[-1]]),
            np.concatenate([self.prints, other.prints]),
        )

    def __getitem__(self, position: int) -> str:
        return self.value(int(self.codes[position]))

    def value(self, code: int) -> str:
        start, end = self.offsets[code : code + 2].tolist()
        return unpack_text(self.text[start:end]) if end > start else ""

    def values(self, codes: Integers | slice = _ALL) -> list[str]:
        data = self.text.tobytes()
        bounds = zip(
            self.offsets[:-1][codes].tolist(), self.offsets[1:][codes].tolist(), strict=True
        )
        return [data[start:end].decode("utf-8", "surrogatepass") for start, end in bounds]

    @cached_property
    def folded(self) -> list[str]:
        return list(map(fold, self.values()))

    def passing(self, test: Callable[[str], bool]) -> Mask:
        return np.array([test(value) for value in self.values()], bool)[self.codes]


@dataclass(frozen=True)
class CaseTable:
    ids: Integers
    columns: dict[str, Column]

    @classmethod
    def pack(cls, cases: Cases) -> "CaseTable":
        # One flat list sliced by column is several times quicker than a walk for each column.
        cells, width = list(chain.from_iterable(cases.rows)), len(cases.columns)
        columns = {
            name: Column.pack(cells[at::width], printed=name in IDENTITY)
            for at, name in enumerate(cases.columns)
            if name != "id"
        }
        return cls(np.array(cases.ids, np.int64), columns)

    def __add__(self, other: "CaseTable") -> "CaseTable":
        columns = {name: column + other.columns[name] for name, column in self.columns.items()}
        return CaseTable(np.concatenate([self.ids, other.ids]), columns)

    def __len__(self) -> int:
        return len(self.ids)

    def case(self, position: int) -> Case:
        cells = {name: column[position] for name, column in self.columns.items()}
        return Case(int(self.ids[position]), cells)

    def used(self, names: Sequence[str]) -> dict[str, Column]:
        """Those of these columns that hold any text."""
        return {
            n: self.columns[n] for n in names if n in self.columns and len(self.columns[n].text)
        }

    def passing(self, case_filter: CaseFilter) -> Mask:
        mask = np.ones(len(self), bool)
        for name, test in case_filter.tests(("id", *self.columns)):
            if name == "id":
                mask &= np.array([test(str(case_id)) for case_id in self.ids.tolist()], bool)
            else:
                mask &= self.columns[name].passing(test) if name in self.columns else test("")
        return mask

    def prints(self, names: Sequence[str]) -> Integers:
        """One number for each case, equal where these columns are, but for case and accents."""
        mixed = np.zeros(len(self), np.uint64)
        for name in names:
            mixed *= _MIXER
            if name in self.columns:
                mixed += self.columns[name].prints[self.columns[name].codes].astype(np.uint64)
        return mixed

    @cached_property
    def identities(self) -> Integers:
        return self.prints(IDENTITY)

    @cached_property
    def precedence(self) -> Integers:
        """Among equal matches the highest goes first: the fullest case, and then the newest."""
        filled = np.zeros(len(self), np.int64)
        for column in self.used(list(self.columns)).values():
            filled += (np.diff(column.offsets) > 0).take(column.codes)
        return filled << _ID_BITS | self.ids

    def position(self, case_id: int) -> int | None:
        found = np.flatnonzero(self.ids == case_id)
        return int(found[0]) if len(found) else None

    def as_arrays(self) -> Arrays:
        """Few, long arrays: they load far faster than four for each column."""
        columns = list(self.columns.values())
        names = Column.pack(list(self.columns), printed=False)
        arrays: Arrays = {"ids": self.ids}
        for part in ("codes", "text", "offsets", "prints"):
            pieces = [getattr(column, part) for column in (names, *columns)]
            arrays[f"{part}_sizes"] = np.array([(p.nbytes, p.itemsize) for p in pieces])
            arrays[part] = np.frombuffer(b"".join(map(_aligned, pieces)), np.uint8)
        return arrays

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> "CaseTable":
        parts = []
        for part, kind in (("codes", "u"), ("text", "u"), ("offsets", "i"), ("prints", "u")):
            pieces, start = [], 0
            for size, width in arrays[f"{part}_sizes"].tolist():
                pieces.append(arrays[part][start : start + size].view(f"{kind}{width}"))
                start += size + -size % 8
            parts.append(pieces)
        names, *columns = (Column(*pieces) for pieces in zip(*parts, strict=True))
        return cls(arrays["ids"], dict(zip(names.values(), columns, strict=True)))


def _aligned(piece: Integers) -> bytes:
    return piece.tobytes() + bytes(-piece.nbytes % 8)
