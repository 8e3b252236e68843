"""From a file, standard input or a DataFrame to its sheets. The contents decide the format."""

import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from rcmcbr.errors import RcmcbrError
from rcmcbr.tables import limits
from rcmcbr.tables.decoding import decode_text, read_bytes, read_stream
from rcmcbr.tables.delimited import read_delimited
from rcmcbr.tables.sheet import Sheet
from rcmcbr.tables.writer import unguard

if TYPE_CHECKING:
    import pandas as pd

TableSource: TypeAlias = "str | os.PathLike[str] | pd.DataFrame"

_WORKBOOK_MARKS = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".ods")
_JSON = re.compile(rb'\[\s*(?:\{|\]\s*\Z)|\{\s*"')
_MARKUP = re.compile(rb"<(?:\?xml|!doctype|!--|html|head|meta|body|table|style)", re.IGNORECASE)


def read_sheets(
    source: TableSource, *, sheet: str | None = None, encoding: str | None = None
) -> Iterator[Sheet]:
    """Every sheet in turn, or only the one named. A file that is no workbook has one."""
    if not isinstance(source, str | os.PathLike):
        from rcmcbr.tables.formats.records import read_frame

        return iter([read_frame(source)])
    file, data = _contents(os.fspath(source))
    if data.startswith(_WORKBOOK_MARKS):
        from rcmcbr.tables.formats.workbooks import read_workbook

        return read_workbook(data, file, sheet)
    only = _text_sheet(data, file, encoding)
    if sheet is not None:
        raise RcmcbrError(f"{file} is not a workbook, so it has no sheets. Leave out --sheet.")
    return iter([only])


def empty_file(place: str) -> RcmcbrError:
    return RcmcbrError(f"{place} is empty. Check the name, or save it again.", title="Empty file")


def _contents(name: str) -> tuple[str, bytes]:
    if name == "-":
        return "standard input", read_stream(sys.stdin.buffer, "standard input")
    path = Path(os.path.expanduser(name))  # noqa: PTH111 - Path.expanduser raises on "~$book.xlsx"
    if path.name.startswith("~$"):
        raise RcmcbrError(f"{name} is Excel's lock file, not the workbook. Leave out the ~$.")
    is_workbook = path.suffix.lower() in _WORKBOOK_SUFFIXES
    return name, read_bytes(path, limits.WORKBOOK_BYTES if is_workbook else limits.FILE_BYTES)


def _text_sheet(data: bytes, file: str, encoding: str | None) -> Sheet:
    if not data:
        raise empty_file(file)
    start = data[:2000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if _JSON.match(start):
        from rcmcbr.tables.formats.records import read_json

        return read_json(decode_text(data, file, encoding).text, file)
    if _MARKUP.match(start):
        return _markup_sheet(data, file, encoding)
    read = read_delimited(data, file, encoding)
    if b"'" in data:
        for row in read.rows:
            if "'" in "".join(row):
                row[:] = map(unguard, row)
    return Sheet(
        file,
        "",
        read.rows,
        delimiter=read.delimiter,
        encoding=read.encoding,
        warnings=read.warnings,
    )


def _markup_sheet(data: bytes, file: str, encoding: str | None) -> Sheet:
    from rcmcbr.tables.formats.web_page import read_web_page

    limits.check_bytes(file, len(data), limits.WORKBOOK_BYTES)
    page = read_web_page(decode_text(data, file, encoding).text, file)
    if not page.rows:
        raise RcmcbrError(
            f"{file} is XML or a web page with no table that can be read. "
            "Open it in a spreadsheet and save it as xlsx or CSV.",
            title="Not a table",
        )
    return page
