"""The one way in for a table with a single header row."""

import csv
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from rcmcbr.errors import RcmcbrError
from rcmcbr.tables.table import Table

if TYPE_CHECKING:
    import pandas as pd

TableSource: TypeAlias = "str | os.PathLike[str] | pd.DataFrame"


def read_table(
    source: TableSource, *, sheet: str | None = None, expect: Sequence[str] = ()
) -> Table:
    """Read a file, standard input ("-") or a DataFrame.

    `expect` names likely headers, which tell the header row from a title above it.
    """
    if isinstance(source, str | os.PathLike):
        try:
            data = sys.stdin.buffer.read() if source == "-" else Path(source).read_bytes()
        except OSError as error:
            raise RcmcbrError(f"Cannot read {source}: {error.strerror}.") from error
        name, text = str(source), data.decode("utf-8-sig")
    else:
        name, text = "the table", source.to_csv(index=False)
    header, *rows = csv.reader(io.StringIO(text, newline=""))
    return Table(name, tuple(header), rows, range(2, len(rows) + 2))
