"""HTML tables, which Maximo and other systems download under the name .xls."""

from html.parser import HTMLParser

from rcmcbr.tables import limits
from rcmcbr.tables.sheet import Merge, Sheet, check_extent, put_cell


def read_web_page(text: str, file: str) -> Sheet:
    """The rows of all the page's tables, one under another."""
    parser = _Tables(file)
    parser.feed(text)
    parser.close()
    parser.end_cell()
    return Sheet(file, "", parser.rows, parser.merges)


class _Tables(HTMLParser):
    def __init__(self, file: str) -> None:
        super().__init__()
        self.file = file
        self.rows: list[list[str]] = []
        self.merges: list[Merge] = []
        self.covered_to_row: dict[int, int] = {}
        self.column = 0
        self.open_cell: tuple[int, list[str]] | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "tr":
            self.end_cell()
            self.rows.append([])
            self.column = 0
        elif tag in ("td", "th") and self.rows:
            self.end_cell()
            self._start_cell(dict(attrs))
        elif tag in ("br", "p") and self.open_cell:
            self.open_cell[1].append("\n")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "tr", "table"):
            self.end_cell()

    def handle_data(self, data: str) -> None:
        if self.open_cell:
            self.open_cell[1].append(data.replace("\n", " "))

    def end_cell(self) -> None:
        if self.open_cell:
            column, pieces = self.open_cell
            text = "\n".join(" ".join(line.split()) for line in "".join(pieces).split("\n"))
            if len(text) > limits.CELL_CHARACTERS:
                raise limits.cell_too_long(f"{self.file}, row {len(self.rows)}")
            put_cell(self.rows, len(self.rows) - 1, column, text)
            self.open_cell = None

    def _start_cell(self, attributes: dict[str, str | None]) -> None:
        row = len(self.rows) - 1
        while self.covered_to_row.get(self.column, -1) >= row:
            self.column += 1
        spans = (attributes.get(name) or "" for name in ("rowspan", "colspan"))
        down, across = (max(int(span[:7]), 1) if span.isdecimal() else 1 for span in spans)
        check_extent(self.file, row + 1, self.column + across)
        if down > 1 or across > 1:
            self.merges.append(Merge(row, self.column, row + down - 1, self.column + across - 1))
            columns = range(self.column, self.column + across)
            self.covered_to_row.update(dict.fromkeys(columns, row + down - 1))
        self.open_cell = (self.column, [])
        self.column += across
