"""Ratings from a table: a row for each failure, or for each failure and expert."""

import re
from collections.abc import Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from rcmcbr.arrays import Floats
from rcmcbr.cases.case import FAILURE_TEXTS
from rcmcbr.errors import RcmcbrError
from rcmcbr.risk.cells import Cells, read_rows
from rcmcbr.risk.criteria import choose_columns
from rcmcbr.risk.options import RankOptions
from rcmcbr.risk.ratings import USUAL_RANGE, Ratings, failure_labels
from rcmcbr.risk.terms import TOP_RATING, Terms
from rcmcbr.tables.table import Table
from rcmcbr.tables.text import fold

MOST_RATINGS = 10_000_000
_DIGITS = re.compile(r"[0-9]+")


def table_ratings(table: Table, options: RankOptions, terms: Terms) -> Ratings:
    id_column, expert_column = table.require("id"), table.find("expert", "rater")
    if not table.rows:
        raise RcmcbrError(f"{table.source} has no failures. Add a row for each.")
    others = [column for column in table.columns if column not in (id_column, expert_column)]
    usual = (1.0, options.scale or TOP_RATING)
    weighted = bool(options.weighting and options.weighting.names)
    choice = choose_columns(table, others, options.mentioned, usual, terms["severity"], weighted)

    ids, failure_of = _distinct(table, id_column)
    experts, expert_of = [""], np.zeros_like(failure_of)
    if expert_column and any(text.strip() for text in table.texts(expert_column)):
        experts, expert_of = _distinct(table, expert_column)
    _refuse_repeats(table, failure_of * len(experts) + expert_of, id_column, expert_column)
    shape = (len(ids), len(experts), len(choice.factors))
    if shape[0] * shape[1] * shape[2] > MOST_RATINGS:
        raise RcmcbrError(
            f"{table.source} has {shape[0]:,} failures, {shape[1]:,} experts and {shape[2]} "
            f"criteria. Their product may be at most {MOST_RATINGS:,}. Split the table."
        )

    def texts(name: str) -> list[str] | None:
        column = table.find(name)
        return None if column is None else table.texts(column)

    cells = Cells(len(table.rows), texts, table.place, partial(table.numbers, lenient=True))
    rows = read_rows(cells, choice.factors, options, terms)
    scores = np.full(shape, np.nan)
    scores[failure_of, expert_of] = rows.scores
    descriptions = [
        texts(name) or () for name in (*FAILURE_TEXTS, "failure", "name", "description")
        if table.find(name) not in choice.factors
    ]  # fmt: skip
    labels = np.full(len(ids), "", dtype=object)
    described = failure_labels(len(table.rows), texts("equipment") or (), descriptions)
    filled = np.flatnonzero(described != "")[::-1]
    labels[failure_of[filled]] = described[filled]

    def by_failure(values: Floats) -> Floats:
        return values[np.argsort(failure_of)]

    # A stated RPN or weight is one rater's, so it says nothing of a group.
    alone = len(experts) == 1
    usual_scale = all(criterion.range == USUAL_RANGE for criterion in rows.criteria)
    unstated = usual_scale and not (options.scale or options.ranges or texts("rating_scale"))
    return Ratings(
        table.source,
        np.array(ids, dtype=object),
        labels,
        rows.criteria,
        tuple(experts),
        scores,
        {method: by_failure(values) for method, values in rows.recorded.items() if alone},
        by_failure(rows.own_weights) if alone and rows.own_weights is not None else None,
        (*choice.notes, *rows.notes, *(_scale_doubt(rows.scores) if unstated else ())),
        (*table.warnings, *choice.warnings),
    )


def _distinct(table: Table, column: str) -> tuple[list[str], NDArray[np.intp]]:
    """A column's names in natural order (F2 before F10), and which of them each row has."""
    texts = table.texts(column)
    keys = {text: fold(text) for text in dict.fromkeys(texts)}
    spelling = {key: text.strip() for text, key in reversed(keys.items())}
    if "" in spelling:
        row = next(index for index, text in enumerate(texts) if not keys[text])
        raise RcmcbrError(f"{table.place(row, column)} is blank. Fill it in on every row.")
    ordered = sorted(spelling, key=lambda key: (_DIGITS.sub(lambda n: n[0].zfill(20), key), key))
    places = {key: place for place, key in enumerate(ordered)}
    codes = np.array([places[keys[text]] for text in texts], dtype=np.intp)
    return [spelling[key] for key in ordered], codes


def _refuse_repeats(
    table: Table, codes: NDArray[np.intp], id_column: str, expert_column: str | None
) -> None:
    _, firsts, group_of = np.unique(codes, return_index=True, return_inverse=True)
    repeats = np.flatnonzero(firsts[group_of] != np.arange(len(codes)))
    if len(repeats) == 0:
        return
    row = int(repeats[0])
    earlier = table.row_numbers[int(firsts[group_of[row]])]
    expert = table.texts(expert_column)[row].strip() if expert_column else ""
    raise RcmcbrError(
        f'{table.place(row, id_column)}: "{table.texts(id_column)[row].strip()}"'
        + (f' with expert "{expert}"' if expert else "")
        + f" is a duplicate of row {earlier}. Remove one of the two"
        + ("." if expert else ', or say who rated each in a column "expert".'),
        title="Duplicate rating",
    )


def _scale_doubt(scores: Floats) -> Sequence[str]:
    if (scores > 5).any():
        return ()
    return ("No rating is above 5. They were taken to be on 1-10; for 1-5, give --rating-scale 5.",)
