"""Knowing a row when it comes again, and a case that has not been touched since it came."""

import hashlib
from collections.abc import Iterable, Mapping
from functools import lru_cache

from rcmcbr.tables.dates import date_readings
from rcmcbr.tables.values import format_number, parse_number


def digest(texts: Iterable[str]) -> str:
    """It starts with a letter, as a spreadsheet would take 12e34 for a number."""
    data = "\x1f".join(texts).encode(errors="surrogatepass")
    return "k" + hashlib.blake2b(data, digest_size=8).hexdigest()


def cells_digest(cells: Mapping[str, str]) -> str:
    """The same whatever the order of the columns, and after a spreadsheet has re-saved them."""
    return digest(
        [
            f"{name}\x1e{_in_one_notation(text) if text[0].isdigit() else text}"
            for name, text in sorted(cells.items())
            if text
        ]
    )


@lru_cache(maxsize=4096)
def _in_one_notation(text: str) -> str:
    if text.isdigit():
        return text.lstrip("0") or "0"
    if len(text) > 24:
        return text
    if (number := parse_number(text)) is not None:
        return format_number(number)
    moments = date_readings(text).values()
    return next((f"{m.year} {sorted((m.month, m.day))} {m:%H%M}" for m in moments), text)
