"""CSV that a spreadsheet shows as typed and that reads back unchanged."""

import re
from collections.abc import Iterable, Sequence

# Apostrophes before the sign count too, so that guarding can always be undone.
_FORMULA = re.compile(r"'*[\t\r\n ]*[=+\-@]")
_NEGATIVE_NUMBER = re.compile(r"-\d+(\.\d+)?(e[-+]?\d+)?")
# Every sign that could be taken for the delimiter is quoted, so that reading never has to guess.
_NEEDS_QUOTES = re.compile(r'[",;\t|\r\n]|\A(?i:sep=)')
_NEEDS_CARE = re.compile(r'[",;\t|\r\n=+\-@]')


def guard(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return f"'{text}" if _FORMULA.match(text) and not _NEGATIVE_NUMBER.fullmatch(text) else text


def unguard(text: str) -> str:
    return text[1:] if text[:1] == "'" and _FORMULA.match(text) else text


def csv_text(rows: Iterable[Sequence[str]], *, delimiter: str = ",", newline: str = "\r\n") -> str:
    """Guarded CSV lines for these rows; the caller passes the header as the first."""
    needs_care = _NEEDS_CARE.search
    lines = [
        delimiter.join([_field(cell) if cell and needs_care(cell) else cell for cell in row])
        if needs_care("".join(row))
        else delimiter.join(row) or ('""' if row else "")
        for row in rows
    ]
    return newline.join([*lines, ""])


def csv_bytes(rows: Iterable[Sequence[str]], *, delimiter: str = ",") -> bytes:
    """A whole CSV file. The byte-order mark makes Excel read it as UTF-8."""
    return csv_text(rows, delimiter=delimiter).encode("utf-8-sig", "backslashreplace")


def _field(cell: str) -> str:
    text = guard(cell)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
