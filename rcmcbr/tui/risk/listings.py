"""The lists of cases that the Risk tab shows in its table."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from rcmcbr.cases.case import RATINGS, Case
from rcmcbr.cycle.evidence.review import Concern
from rcmcbr.reports.document import Cell
from rcmcbr.reports.views.rank import score_cell, share_percent, share_text
from rcmcbr.risk.overview import MOST_OF_THE_RISK
from rcmcbr.tui.risk.board import Board, Plant
from rcmcbr.tui.widgets.paged_table import Column
from rcmcbr.tui.widgets.text import bar
from rcmcbr.wording import counted

_FAILURE = Column("Failure", 30, grow=4)
_BAR_CELLS = 16
_REASONS = {
    "interval": "Failed in spite of task",
    "rating": "Rating and history differ",
    "study": "Its study changed",
    "no-task": "High risk, no task",
}


@dataclass(frozen=True)
class Row:
    """`remark` says why the case is where it is."""

    case: Case
    cells: Sequence[Cell]
    remark: str


@dataclass(frozen=True)
class Listing:
    """`empty` is said when `count` is 0."""

    title: str
    columns: Sequence[Column]
    count: int
    row: Callable[[int], Row]
    empty: str


def ranked(board: Board) -> Listing:
    ranking, method = board.ranking, board.ranking.scoring.method

    def row(place: int) -> Row:
        case, record = _placed(board, place)
        ratings = [_rating(case, name) for name in RATINGS]
        figures = [*ratings, _score(record), " " + share_text(ranking, record)]
        cells = [*_named(case, record), *figures, case["task"]]
        return Row(case, cells, _standing(board, record))

    columns = [
        *_naming(board),
        *(Column(name[:3].capitalize(), board.plant.rating_width, right=True) for name in RATINGS),
        Column("Score", 7, right=True),
        Column(" Risk comes from", 21, optional=True),
        Column("Task", 24, grow=2, optional=True),
    ]
    worst = "lowest" if method.lowest_is_riskiest else "highest"
    title = f"Most hazardous first · the {worst} score is the worst"
    return Listing(title, columns, len(ranking), row, _why_unranked(board))


def in_square(board: Board, square: tuple[int, int]) -> Listing:
    places = np.flatnonzero((board.squares == square).all(axis=1))

    def row(index: int) -> Row:
        case, record = _placed(board, int(places[index]))
        return Row(case, _named(case, record), _standing(board, record))

    columns = [*_naming(board)[:2], Column("Failure", 10, grow=1)]
    title = f"Severity {square[0]}, occurrence {square[1]}" if all(square) else "Cases"
    empty = _why_unranked(board) or "No case has all three ratings."
    return Listing(title, columns, len(places) * all(square), row, empty)


def by_share(board: Board) -> Listing:
    spread = board.pareto
    shares = spread.shares if spread else np.empty(0)
    totals, largest = np.cumsum(shares), shares.max(initial=0)

    def row(place: int) -> Row:
        case, record = _placed(board, place)
        share, total = float(shares[place]), float(totals[place])
        figures = [bar(share / largest, _BAR_CELLS), share_percent(share), share_percent(total)]
        remark = (
            f"It carries {share_percent(share)} of the summed risk. "
            f"Those down to here carry {share_percent(total)}."
        )
        return Row(case, [*_named(case, record), *figures, bar(total, _BAR_CELLS)], remark)

    columns = [
        *_naming(board),
        Column("Share of risk", _BAR_CELLS),
        Column("", 6, right=True),
        Column("So far", 6, right=True),
        Column("", _BAR_CELLS, optional=True),
    ]
    title = "Pareto"
    if spread:
        few = f"{spread.vital_few:,} of {counted(len(shares), 'case')}"
        title = f"{MOST_OF_THE_RISK:.0%} of the summed risk lies in the first {few}"
    empty = _why_unranked(board) or "By this method no case has any risk to share out."
    return Listing(title, columns, len(shares), row, empty)


def to_review(plant: Plant, concerns: Sequence[Concern]) -> Listing:
    def row(index: int) -> Row:
        concern = concerns[index]
        case = plant.case(concern.id)
        reason = _REASONS.get(concern.reason, concern.reason)
        return Row(case, [case.id, _failure(case), reason], concern.message)

    columns = [_id_column(plant), _FAILURE, Column("Why", 25, grow=1)]
    empty = (
        "No case needs another look. One is listed here when later failures contradict its rating "
        "or interval, when its study changes, or when it has a high risk and no task."
    )
    return Listing("Cases that need another look", columns, len(concerns), row, empty)


def unrated(board: Board) -> Listing:
    ids = board.ranking.unrated

    def row(index: int) -> Row:
        case = board.plant.case(ids[index])
        cells: list[Cell] = [case.id, _failure(case), *(case[name] or "—" for name in RATINGS)]
        remark = "A rating is missing or cannot be read, so it has no rank. Enter rates it."
        return Row(case, cells, remark)

    ratings = (Column(name.capitalize(), 10, right=True) for name in RATINGS)
    columns = [_id_column(board.plant), _FAILURE, *ratings]
    title = "Left out of the ranking, which does not mean harmless"
    return Listing(title, columns, len(ids), row, "Every case in force has a rank.")


def _placed(board: Board, place: int) -> tuple[Case, dict[str, Any]]:
    (record,) = board.ranking.records(place, place + 1)
    return board.plant.case(record["id"]), record


def _naming(board: Board) -> list[Column]:
    rank = Column("Rank", max(4, len(str(len(board.ranking)))), right=True)
    return [rank, _id_column(board.plant), _FAILURE]


def _named(case: Case, record: dict[str, Any]) -> list[Cell]:
    return [record["rank"], case.id, _failure(case)]


def _id_column(plant: Plant) -> Column:
    ids = plant.ratings.ids
    return Column("Id", max(2, len(str(ids[-1])) if len(ids) else 0), right=True)


def _failure(case: Case) -> str:
    return ": ".join(filter(None, (case["equipment"], case.failure_and_mode)))


def _rating(case: Case, name: str) -> str:
    """With its scale if that is not 1-10, or a 4 out of 5 would look mild."""
    number, top = case.number(name), case.number("rating_scale")
    if number is None:
        return case[name]
    return f"{float(f'{number:.2g}'):g}" + ("" if top in (None, 10) else f"/{top:g}")


def _score(record: dict[str, Any]) -> Cell:
    score = score_cell(record)
    if not isinstance(score, float):
        return score
    return f"{score:.4f}" if abs(score) < 1 else f"{score:.5g}"


def _standing(board: Board, record: dict[str, Any]) -> str:
    ranking = board.ranking
    tied = int((ranking.scoring.ranks == record["rank"]).sum()) - 1
    shares = sorted(((record[f"share_{n}"] or 0, n) for n in ranking.ratings.names), reverse=True)
    parts = ", ".join(f"{name} {share:.0%}" for share, name in shares if share >= 0.005)
    tie = f", tied with {tied:,}" if tied else ""
    return f"Ranks {record['rank']:,} of {len(ranking):,}{tie}." + f" From {parts}." * bool(parts)


def _why_unranked(board: Board) -> str:
    if len(board.ranking):
        return ""
    if board.ranking.unrated:
        return "No case is rated in full. They are under Unrated (←), where Enter rates one."
    return "No cases to rank yet. Start one on the Find tab (F2), or import a file (F7)."
