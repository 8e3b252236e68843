"""How sure a ranking is, for people."""

from collections.abc import Iterator
from typing import Any

from rcmcbr.arrays import Floats
from rcmcbr.reports.document import Block, Cell, Grid, Paragraph
from rcmcbr.risk.order import Ranks
from rcmcbr.risk.ranking import Ranking
from rcmcbr.risk.sureness import DRAWS, JITTER
from rcmcbr.wording import some

# As many failures as fit across an 80-column terminal.
_TRIAL_FAILURES = 8
_HEADINGS = {
    "fuzzy-rpn": "fuzzy",
    "action-priority": "AP",
    "rough-rim": "r-rim",
    "rough-topsis": "topsis",
    "rough-mabac": "mabac",
}


def sensitivity_blocks(
    ranking: Ranking, records: list[dict[str, Any]], short_names: dict[str, str]
) -> Iterator[Block]:
    if ranking.sensitivity is None:
        return
    first = records[0]
    yield Grid(
        ["Id", "Rank", "Best", "Worst", "Comes first, %"],
        [
            [*(record[key] for key in ("id", "rank", "best_rank", "worst_rank")), _firsts(record)]
            for record in records
        ],
        f"How sure: {first['id']} comes first in {first['first_share']:.1%} of {DRAWS} trials, "
        f"each weight moved at random by up to {JITTER:.0%}",
    )
    ids, leaders = ranking.ratings.ids, ranking.order[:_TRIAL_FAILURES]

    def row(change: str, scores: Floats, ranks: Ranks) -> list[Cell]:
        return [change, *map(rounded_score, scores[leaders].tolist()), some(ids[ranks == 1], 2)]

    trials = [
        row(f"{short_names[trial.criterion]} +{trial.raised:.0%}", trial.scores, trial.ranks)
        for trial in ranking.sensitivity.trials
    ]
    yield Grid(
        ["Raised", *map(str, ids[leaders]), "First"],
        [row("none", ranking.scoring.scores, ranking.scoring.ranks), *trials],
        "Scores with one weight raised, and the others lowered by as much between them",
    )


def rounded_score(score: float) -> float:
    return round(score, 2 if abs(score) >= 10 else 4)


def comparison_blocks(ranking: Ranking, records: list[dict[str, Any]]) -> Iterator[Block]:
    if ranking.comparison is None:
        return
    methods, pairs = list(ranking.comparison.ranks), ranking.comparison.correlations
    headings = [_HEADINGS.get(method, method) for method in methods]
    keys = ["id", *(f"rank_{method.replace('-', '_')}" for method in methods)]
    rows = [[record[key] for key in keys] for record in records]
    yield Grid(["Id", *headings], rows, "Ranks by each method")

    def cell(first: str, second: str) -> Cell:
        rho = pairs.get((first, second), pairs.get((second, first)))
        return None if rho is None else round(rho, 2)

    yield Grid(
        ["Method", *headings],
        [[first, *(cell(first, second) for second in methods)] for first in methods],
        "Agreement between methods",
    )
    yield Paragraph("Spearman's rank correlation: 1 is the same order, -1 the reverse.", "note")


def _firsts(record: dict[str, Any]) -> float:
    share: float = record["first_share"]
    return round(100 * share, 1)
