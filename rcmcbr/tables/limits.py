"""How large a table may be. Past these, a file is refused before it can exhaust the memory."""

from rcmcbr.errors import RcmcbrError

MEGABYTE = 1_000_000
FILE_BYTES = 500 * MEGABYTE
WORKBOOK_BYTES = 100 * MEGABYTE
# Formatting down to the last row of a sheet unpacks to several hundred megabytes.
UNPACKED_BYTES = 1000 * MEGABYTE
SHARED_TEXT_BYTES = 200 * MEGABYTE
TOML_BYTES = 50 * MEGABYTE
ROWS = 2_000_000
COLUMNS = 2_000
SHEET_CELLS = 20_000_000
CELL_CHARACTERS = 1_000_000


def too_large(place: str, what: str, limit: int, unit: str, remedy: str) -> RcmcbrError:
    return RcmcbrError(
        f"{place}: {what} is over the limit of {limit:,} {unit}. {remedy}.", title="Too large"
    )


def check_bytes(place: str, size: int, limit: int, what: str = "the file") -> None:
    if size > limit:
        raise too_large(place, what, limit // MEGABYTE, "MB", "Split it into smaller files")


def too_many_rows(place: str) -> RcmcbrError:
    return too_large(place, "the table", ROWS, "rows", "Split it into smaller files")


def too_many_columns(place: str) -> RcmcbrError:
    return too_large(place, "the table", COLUMNS, "columns", "Delete the columns not needed")


def cell_too_long(place: str) -> RcmcbrError:
    remedy = "Shorten it, or close the quotation mark that starts it"
    return too_large(place, "a cell", CELL_CHARACTERS, "characters", remedy)
