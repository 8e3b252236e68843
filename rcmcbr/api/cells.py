"""Keyword arguments as the cells of a case."""

import math
from collections.abc import Mapping, Sequence

from rcmcbr.tables.values import format_number

Value = str | float | Sequence[str | float] | None


def text_cells(values: Mapping[str, object]) -> dict[str, str]:
    """None and NaN mean that the cell was not given."""
    cells = {}
    for column, value in values.items():
        if isinstance(value, list | tuple):
            cells[column] = ("\n" if column == "sound" else ",").join(map(str, value))
        elif value is not None and not (isinstance(value, float) and math.isnan(value)):
            text = format_number(value) if isinstance(value, float) else str(value)
            cells["functional_failure" if column == "failure" else column] = text
    return cells
