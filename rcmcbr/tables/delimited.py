"""CSV and its relatives, cell for cell: nothing is trimmed, dropped or unguarded."""

import csv
import gc
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain

from rcmcbr.errors import RcmcbrError
from rcmcbr.tables import limits
from rcmcbr.tables.decoding import decode_text

# In order of preference: commas also turn up in prose and decimals, so they lose a tie.
_DELIMITERS = "\t;,|"
_SAMPLE = 200_000
_BLOCK = 1 << 20
_DECLARATION = re.compile(r'("?)sep=([\t;,|])\1[\t;,]*(?:\r\n|\r|\n|\Z)', re.IGNORECASE)
_QUOTED = re.compile(r'(?<![^\t;,|\r\n])"(?:[^"]++|"")*+(?:"|\Z)')
_LINE_END = re.compile(r"\r\n|\r|\n")
_COMMA_NUMBER = re.compile(r"\s*[-+−]?[\d. \xa0\u202f]+(,\d+)?([eE][-+]?\d+)?\s*%?\s*")

csv.field_size_limit(max(csv.field_size_limit(), limits.CELL_CHARACTERS))


@dataclass(frozen=True)
class Delimited:
    """`rows[0]` is row 1 of a spreadsheet, which hides a `sep=` line. A blank line is `[]`."""

    rows: list[list[str]]
    delimiter: str
    encoding: str
    warnings: tuple[str, ...] = ()


def read_delimited(data: bytes, source: str, encoding: str | None = None) -> Delimited:
    limits.check_bytes(source, len(data), limits.FILE_BYTES)
    decoded = decode_text(data, source, encoding)
    text = decoded.text
    if text.endswith(("\n\x1a", "\r\x1a")):  # The end-of-file mark of DOS programs.
        text = text[:-1]
    declared = _DECLARATION.match(text)
    delimiter = declared[2] if declared else _guess_delimiter(text[:_SAMPLE])
    with collector_paused():
        rows, suspects = _split(text, declared.end() if declared else 0, delimiter, source)
    return Delimited(rows, delimiter, decoded.encoding, (*decoded.warnings, *suspects))


@contextmanager
def collector_paused() -> Iterator[None]:
    """Rows hold no cycles, and collecting among a million of them doubles the time to read."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _guess_delimiter(sample: str) -> str:
    """The one that splits the most lines, and splits them most evenly."""
    lines = [line for line in _LINE_END.split(_QUOTED.sub("q", sample)) if line][:200]
    if len(lines) > 1 and not any(sign in lines[0] for sign in _DELIMITERS):
        body = lines[1:]
        if any("," in line for line in body) and all(map(_COMMA_NUMBER.fullmatch, body)):
            return ";"  # One column of numbers with decimal commas.

    def score(delimiter: str) -> int:
        counts = Counter(line.count(delimiter) for line in lines if delimiter in line)
        return counts.total() + max(counts.values(), default=0)

    best = max(_DELIMITERS, key=score)
    # A sign in one cell of a one-column file is not its delimiter.
    return best if score(best) and (best in lines[0] or score(best) > 2) else ","


def _blocks(text: str, start: int) -> Iterator[io.StringIO]:
    """Whole lines a megabyte at a time: one StringIO would take four bytes for each character."""
    while start < len(text):
        found = _LINE_END.search(text, start + _BLOCK)
        end = found.end() if found else len(text)
        yield io.StringIO(text[start:end], newline="")
        start = end


def _split(text: str, start: int, delimiter: str, source: str) -> tuple[list[list[str]], list[str]]:
    _refuse_endless_line(text, delimiter, source)
    rows: list[list[str]] = []
    warnings: list[str] = []
    lines = chain.from_iterable(_blocks(text, start))
    latest = ""

    def remembered() -> Iterator[str]:
        nonlocal latest
        for text_line in lines:
            latest = text_line
            yield text_line

    reader = csv.reader(remembered(), delimiter=delimiter, strict=True)
    line = 0
    while True:
        try:
            for row in reader:
                rows.append(row)
                if len(row) > limits.COLUMNS and any(row[limits.COLUMNS :]):
                    raise limits.too_many_columns(f"{source}, row {len(rows)}")
                if len(rows) > limits.ROWS:
                    raise limits.too_many_rows(source)
                if reader.line_num - line > 1 and _holds_rows(row, len(rows[0]), delimiter):
                    warnings.append(
                        f"{source}, row {len(rows)}: a quoted cell seems to hold the rows after "
                        "it. If they are missing, close or remove its opening quotation mark."
                    )
                line = reader.line_num
        except csv.Error as error:
            place = f"{source}, row {len(rows) + 1}"
            if "field limit" in str(error):
                raise limits.cell_too_long(place) from error
            cells = _split_loosely(latest, delimiter) if reader.line_num - line == 1 else None
            if cells is None:
                raise RcmcbrError(
                    f'{place}: a quotation mark (") opens a cell and is never closed. Close or '
                    "remove it; if the file was cut short, copy it again.",
                    title="Unclosed quotation mark",
                ) from error
            rows.append(cells)
            line = reader.line_num
        else:
            return rows, warnings[:10]


def _refuse_endless_line(text: str, delimiter: str, source: str) -> None:
    """Such a line would fill the memory before its cells could be counted."""
    span = 10 * limits.CELL_CHARACTERS
    for start in range(0, len(text) - span, span):
        if text.find("\n", start, start + span) < 0 and text.find("\r", start, start + span) < 0:
            place = f"{source}, line {text.count(chr(10), 0, start) + 1}"
            if text.count(delimiter, start, start + span) > limits.COLUMNS:
                raise limits.too_many_columns(place)
            raise limits.cell_too_long(place)


def _holds_rows(row: list[str], width: int, delimiter: str) -> bool:
    """Whether a stray opening quote met an inch mark some rows further down."""
    for position, cell in enumerate(row):
        if width > 1 and delimiter in cell and ("\n" in cell or "\r" in cell):
            first, *between, last = (part.count(delimiter) for part in _LINE_END.split(cell))
            widths = {position + first, *between, last + len(row) - position - 1}
            if widths == {width - 1}:
                return True
    return False


def _split_loosely(line: str, delimiter: str) -> list[str] | None:
    """A line typed with bare quotes, as in `"Big" pump,3`. None if one is left open."""
    sign = re.escape(delimiter)
    field = re.compile(f'(?:"((?:[^"]++|"")*+)" *|([^{sign}]*)){sign}')
    cells = []
    for quoted, bare in field.findall(line.rstrip("\r\n") + delimiter):
        if bare.startswith('"') and bare.count('"') == 1:
            return None
        cells.append(bare or quoted.replace('""', '"'))
    return cells
