"""OpenDocument spreadsheets, read here because calamine drops their merges and error values."""

import re
from collections.abc import Iterator
from datetime import timedelta
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse

from rcmcbr.tables import limits
from rcmcbr.tables.sheet import Merge, Sheet, cell_text, check_extent, chosen_sheets

_TABLE, _OFFICE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("table", "office", "text", "style")
)
_DURATION = re.compile(r"PT(\d+)H(\d+)M([\d.]+)S")
_SPACING = {f"{_TEXT}s": " ", f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}


def read_ods(archive: ZipFile, file: str, wanted: str | None) -> Iterator[Sheet]:
    size = archive.getinfo("content.xml").file_size
    limits.check_bytes(file, size, 2 * limits.SHARED_TEXT_BYTES, "its unpacked text")
    sheets = {sheet.name: sheet for sheet in _sheets(archive, file)}
    return (sheets[name] for name in chosen_sheets(file, list(sheets), wanted))


def _sheets(archive: ZipFile, file: str) -> Iterator[Sheet]:
    hidden_styles = set()
    rows: list[list[str]] = []
    merges: list[Merge] = []
    height = width = 0
    with archive.open("content.xml") as stream:
        for _, element in iterparse(stream):
            if element.tag == f"{_TABLE}table-row":
                cells = _row(element, height, merges, file)
                repeats = int(element.get(f"{_TABLE}number-rows-repeated", 1))
                if cells:
                    width = max(width, len(cells))
                    check_extent(file, height + repeats, width)
                    rows.extend([] for _ in range(height - len(rows)))
                    rows.extend(list(cells) for _ in range(repeats))
                height += repeats
                element.clear()
            elif element.tag == f"{_STYLE}style":
                if any(child.get(f"{_TABLE}display") == "false" for child in element):
                    hidden_styles.add(element.get(f"{_STYLE}name"))
            elif element.tag == f"{_TABLE}table":
                hidden = element.get(f"{_TABLE}style-name", "") in hidden_styles
                yield Sheet(file, element.get(f"{_TABLE}name", ""), rows, merges, hidden)
                rows, merges, height, width = [], [], 0, 0
                element.clear()


def _row(element: Element, row: int, merges: list[Merge], file: str) -> list[str]:
    cells: list[str] = []
    column = 0
    for cell in element:
        repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        down = int(cell.get(f"{_TABLE}number-rows-spanned", 1))
        across = int(cell.get(f"{_TABLE}number-columns-spanned", 1))
        if down > 1 or across > 1:
            merges.append(Merge(row, column, row + down - 1, column + across - 1))
        if text := _value(cell):
            check_extent(file, 1, column + repeats)
            if len(text) > limits.CELL_CHARACTERS:
                raise limits.cell_too_long(f"{file}, row {row + 1}")
            cells += [""] * (column - len(cells)) + [text] * repeats
        column += repeats
    return cells


def _value(cell: Element) -> str:
    kind = cell.get(f"{_OFFICE}value-type")
    if kind in ("float", "percentage", "currency"):
        return cell_text(float(cell.get(f"{_OFFICE}value", "nan")))
    if kind == "date":
        return cell.get(f"{_OFFICE}date-value", "").replace("T", " ").removesuffix(" 00:00:00")
    if kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value", "").upper()
    if kind == "time" and (found := _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value", ""))):
        hours, minutes, seconds = map(float, found.groups())
        return cell_text(timedelta(hours=hours, minutes=minutes, seconds=seconds))
    paragraphs = [_prose(child) for child in cell if child.tag == f"{_TEXT}p"]
    return "\n".join(paragraphs) or cell.get(f"{_OFFICE}string-value", "")


def _prose(element: Element) -> str:
    if element.tag in _SPACING:
        count = min(int(element.get(f"{_TEXT}c", 1)), limits.CELL_CHARACTERS + 1)
        return _SPACING[element.tag] * count
    return (element.text or "") + "".join(_prose(child) + (child.tail or "") for child in element)
