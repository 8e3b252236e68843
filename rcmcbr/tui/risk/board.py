"""The case base ranked, in the form that the Risk tab reads a page at a time."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rcmcbr.cases.case import Case, Cases
from rcmcbr.cases.workspace import Workspace
from rcmcbr.risk.case_ratings import case_ratings
from rcmcbr.risk.options import RankOptions
from rcmcbr.risk.overview import Pareto, matrix_squares, pareto
from rcmcbr.risk.rank import rank_failures
from rcmcbr.risk.ranking import Ranking
from rcmcbr.risk.ratings import Ratings
from rcmcbr.tables.values import parse_number
from rcmcbr.tui.session import Session


@dataclass(frozen=True, eq=False)
class Plant:
    """The cases and their ratings, which no method or weight changes."""

    cases: Cases
    positions: Mapping[int, int]
    ratings: Ratings
    rating_width: int

    def case(self, case_id: object) -> Case:
        return self.cases[self.positions[int(str(case_id))]]


@dataclass(frozen=True, eq=False)
class Board:
    """`squares` has the severity and occurrence of each place in the ranking, or two zeros."""

    plant: Plant
    options: RankOptions
    ranking: Ranking
    pareto: Pareto | None
    squares: NDArray[np.intp]
    matrix_size: int


def rank_plant(plant: Plant, options: RankOptions, workspace: Workspace) -> Board:
    ranking = rank_failures(plant.ratings, options, workspace)
    ranking.records(stop=1)  # works out the order and the shares here, not while drawing
    squares, size = matrix_squares(plant.ratings)
    in_order = squares[ranking.scoring.rated][ranking.order]
    return Board(plant, options, ranking, pareto(ranking), in_order, size)


def rated_plant(session: Session) -> Plant:
    cases = session.cases()
    positions = {case_id: position for position, case_id in enumerate(cases.ids)}
    tops = {parse_number(cell) for cell in set(cases.column("rating_scale"))} - {10}
    width = max([4, *(len(f"{top:g}/{top:g}") for top in tops if top)])
    return Plant(cases, positions, case_ratings(cases, session.workspace), width)


def usual_board(session: Session) -> Board:
    return rank_plant(session.remembered(rated_plant), RankOptions(), session.workspace)
