"""CSV that a spreadsheet shows as typed and that reads back unchanged."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

# Apostrophes before the sign count too, so that guarding can always be undone.
_FORMULA = re.compile(r"'*[\t\r\n ]*[=+\-@]")
_NEGATIVE_NUMBER = re.compile(r"-\d+(\.\d+)?(e[-+]?\d+)?")


def guard(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return f"'{text}" if _FORMULA.match(text) and not _NEGATIVE_NUMBER.fullmatch(text) else text


def unguard(text: str) -> str:
    return text[1:] if text[:1] == "'" and _FORMULA.match(text) else text


def csv_text(rows: Iterable[Sequence[str]], *, delimiter: str = ",", newline: str = "\r\n") -> str:
    """Guarded CSV lines for these rows; the caller passes the header as the first."""
    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter=delimiter, lineterminator=newline)
    writer.writerows([guard(cell) for cell in row] for row in rows)
    return buffer.getvalue()


def csv_bytes(rows: Iterable[Sequence[str]], *, delimiter: str = ",") -> bytes:
    """A whole CSV file. The byte-order mark makes Excel read it as UTF-8."""
    return csv_text(rows, delimiter=delimiter).encode("utf-8-sig")
