"""Queries whose right answers are known, from labels, from reuse links or from a column."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rcmcbr.cases.case import FAILURE_TEXTS, LOCATION, Case
from rcmcbr.cases.filters import CaseFilter
from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.retrieval.arrays import Integers, Mask
from rcmcbr.retrieval.batch import read_queries
from rcmcbr.retrieval.cells import CaseTable, fingerprints
from rcmcbr.retrieval.query import LONGEST_QUERY, BadQuery, Query
from rcmcbr.tables.reader import TableSource, read_table
from rcmcbr.tables.table import Table
from rcmcbr.tables.text import fold, name_key
from rcmcbr.tables.values import parse_number

_LABEL_HEADERS = ("relevant", "cases", "case", "case_id", "expected")
_WARNINGS_SHOWN = 5


@dataclass(frozen=True)
class Trial:
    """`relevant` and `own` are positions. A query made from a case may not find that case."""

    id: str
    query: Query
    relevant: Integers
    own: int | None = None
    earlier_only: bool = False

    def allowed(self, table: CaseTable, in_force: Mask) -> Mask:
        allowed = in_force.copy()
        if self.own is not None and self.earlier_only:
            allowed &= table.ids < table.ids[self.own]
        allowed[self.relevant] = True  # it may have been retired since
        if self.own is not None:
            allowed[self.own] = False
        return allowed


@dataclass(frozen=True)
class Trials:
    """`available` queries could be made, of which `chosen` are a sample."""

    method: str
    chosen: list[Trial]
    available: int
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Sampler:
    size: int
    seed: int

    def positions(self, count: int) -> list[int]:
        order = np.random.default_rng(self.seed).permutation(count)
        return sorted(order[: self.size].tolist())


def labelled_trials(
    table: CaseTable,
    queries: TableSource,
    relevant: "TableSource | None",
    sheet: str | None,
    sampler: Sampler,
) -> Trials:
    """The ids of the right cases are a column of `queries`, or else in a table of their own."""
    asked, rows = read_queries(queries, sheet, also=_LABEL_HEADERS)
    warnings = list(asked.warnings)
    positions = dict(zip(table.ids.tolist(), range(len(table)), strict=True))
    problems: list[str] = []
    if relevant is None:
        answers = _labels(asked, positions, problems)
    else:
        labels = read_table(relevant, expect=("query", *_LABEL_HEADERS))
        warnings += labels.warnings
        by_query: dict[str, list[int]] = {}
        names = labels.texts(labels.require("query", "query_id", "id"))
        for name, found in zip(names, _labels(labels, positions, problems), strict=True):
            by_query.setdefault(name, []).extend(found)
        answers = [by_query.get(row.id, []) for row in rows]
    trials = []
    for row, found in zip(rows, answers, strict=True):
        try:
            row.query.check()
        except BadQuery as error:
            problems.append(f"{row.place}: {error} It is left out.")
            continue
        if found:
            trials.append(Trial(row.id, row.query, np.array(found)))
        else:
            problems.append(f"{row.place}: no case is given as its answer. It is left out.")
    if not trials:
        reason = problems[0] if problems else f"{asked.source} has no rows."
        raise RcmcbrError(f"No query can be scored. {reason}", title="Nothing to score")
    warnings += problems[:_WARNINGS_SHOWN]
    if len(problems) > _WARNINGS_SHOWN:
        warnings.append(f"{len(problems) - _WARNINGS_SHOWN} more rows have such faults.")
    chosen = [trials[at] for at in sampler.positions(len(trials))]
    return Trials("labelled", chosen, len(trials), tuple(warnings))


def linked_trials(table: CaseTable, sampler: Sampler) -> Trials:
    """What a planner typed should find the case that they then reused, or one identical to it.

    Only the typed failure is asked: the mode and effect were copied from the answer. Cases
    retained later are left out, and so is a case that only revises its source.
    """
    positions = dict(zip(table.ids.tolist(), range(len(table)), strict=True))
    links = []
    if column := table.used(["from_case"]).get("from_case"):
        for own in np.flatnonzero(column.passing(bool)).tolist():
            case = table.case(own)
            source = positions.get(int(case.number("from_case") or -1), own)
            if source != own and not case["revises"] and fold(case["functional_failure"]):
                links.append((own, source, _query(case, ["functional_failure"], LOCATION)))
    if not links:
        raise RcmcbrError(
            "No case was reused from another yet, so there are no links to score. Give labelled "
            "queries with --queries FILE, or name a column with --leave-one-out, such as "
            "failure_mode or equipment.",
            title="Nothing to score",
        )
    trials = []
    for own, source, query in map(links.__getitem__, sampler.positions(len(links))):
        same = (table.identities == table.identities[source]) & (table.ids < table.ids[own])
        same[source] = True
        trials.append(Trial(str(table.ids[own]), query, np.flatnonzero(same), own, True))
    return Trials("links", trials, len(links))


def left_out_trials(table: CaseTable, name: str, sampler: Sampler) -> Trials:
    """Each case is a query, and should find another with the same value in this column."""
    known = {name_key(column): column for column in table.columns}
    if name_key(name) not in known:
        raise unknown_choice("column", name, known.values(), "--leave-one-out")
    name = known[name_key(name)]
    texts = [column for column in FAILURE_TEXTS if column != name]
    places = [column for column in LOCATION if column != name]
    column = table.columns[name]
    labels = np.where(table.passing(CaseFilter()), fingerprints(column.folded)[column.codes], 0)
    _, inverse, counts = np.unique(labels, return_inverse=True, return_counts=True)
    usable = np.flatnonzero((labels != 0) & (counts[inverse] > 1) & (table.prints(texts) != 0))
    if not len(usable):
        raise RcmcbrError(
            f'No two cases in force share a value of "{name}" and have a failure text in another '
            "column to search by. Name a column that sorts the cases into kinds.",
            title="Nothing to score",
        )
    trials = []
    for own in usable[sampler.positions(len(usable))].tolist():
        case, same = table.case(own), np.flatnonzero(labels == labels[own])
        trials.append(Trial(str(case.id), _query(case, texts, places), same[same != own], own))
    return Trials(f"leave-one-out on {name}", trials, len(usable))


def _query(case: Case, texts: Sequence[str], places: Sequence[str]) -> Query:
    failure = next(filter(fold, (case[column] for column in texts)))
    return Query(failure[:LONGEST_QUERY], **{column: case[column] for column in places})


def _labels(table: Table, positions: dict[int, int], problems: list[str]) -> list[list[int]]:
    """For each row, the positions of the cases that it names."""
    column = table.require(*_LABEL_HEADERS)
    labels: list[list[int]] = []
    for at, cell in enumerate(table.texts(column)):
        labels.append([])
        for text in re.findall(r"[^\s,;|\[\]]+", cell):
            number = parse_number(text)
            if number is None or not number.is_integer():
                raise RcmcbrError(
                    f'{table.place(at, column)}: "{text[:40]}" is not a case id. '
                    "List the ids with spaces between them."
                )
            if int(number) in positions:
                labels[-1].append(positions[int(number)])
            else:
                problems.append(f"{table.place(at, column)}: there is no case {text}.")
    return labels
