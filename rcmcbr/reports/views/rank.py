"""A ranking for people: what to work on first, and why."""

from collections.abc import Iterator
from typing import Any

from rcmcbr.reports.document import Bars, Block, Cell, Document, Grid, Paragraph
from rcmcbr.reports.views.rank_sureness import comparison_blocks, rounded_score, sensitivity_blocks
from rcmcbr.risk.experts import disagreements
from rcmcbr.risk.overview import MOST_OF_THE_RISK, pareto, risk_matrix
from rcmcbr.risk.ranking import Ranking
from rcmcbr.risk.ratings import span_text
from rcmcbr.wording import counted, shortened, some

_ORIGINS = {
    "default": "equal weights",
    "equal": "equal weights",
    "given": "the weights given",
    "saved": "the workspace's saved weights",
    "rough-swara": "weights by rough SWARA",
    "ahp": "weights by AHP",
}
_PRIORITIES = {"H": "High", "M": "Medium", "L": "Low"}
_PARETO_BARS = 10
_DISAGREEMENTS = 5
_SHARES_NAMED = 3
_LONGEST_LABEL = 90


def ranking_document(ranking: Ranking, top: int = 50, *, with_flags: bool = True) -> Document:
    """`with_flags` is for the command line, whose reader can be told which flag shows more."""
    title = f"Risk ranking: {ranking.ratings.source}"
    cautions = [Paragraph(warning, "warning") for warning in ranking.warnings]
    if not len(ranking):
        nothing = "Nothing to rank: " + (
            "no failure is rated in full." if ranking.unrated else "no case was found."
        )
        return Document(title, [Paragraph(nothing, "verdict"), *cautions])
    records = ranking.records(stop=top)
    blocks = [
        Paragraph(verdict(ranking), "verdict"),
        Paragraph(basis(ranking)),
        *cautions,
        *_order(ranking, records, with_flags),
        *_criteria(ranking),
        *_disagreements(ranking),
        *sensitivity_blocks(ranking, records, _short_names(ranking)),
        *comparison_blocks(ranking, records),
        *pareto_blocks(ranking),
        *matrix_blocks(ranking),
    ]
    if ranking.notes:
        blocks.append(Paragraph("\n".join(ranking.notes), "note"))
    return Document(title, blocks)


def sureness_document(ranking: Ranking, top: int) -> Document:
    """Only what other weights and other methods do to the first few."""
    records = ranking.records(stop=top)
    blocks = [
        *sensitivity_blocks(ranking, records, _short_names(ranking)),
        *comparison_blocks(ranking, records),
    ]
    return Document("How sure is this order?", blocks)


def verdict(ranking: Ranking) -> str:
    ratings, leaders = ranking.ratings, ranking.order[: (ranking.scoring.ranks == 1).sum()]
    if len(leaders) > 1:
        tied = counted(len(leaders), "failure")
        return f"{tied} tie as the most hazardous: {some(ratings.ids[leaders], 8)}."
    label = shortened(ratings.labels[leaders[0]], _LONGEST_LABEL)
    first = ratings.ids[leaders[0]]
    return f"Work first on {'case ' * isinstance(first, int)}{first}" + (
        f" ({label})." if label else "."
    )


def basis(ranking: Ranking) -> str:
    """The method, the weights and the way in which the score runs."""
    method, experts = ranking.scoring.method, ranking.ratings.experts
    group = f", rated by {some(experts, 8)}," if len(experts) > 1 else ""
    weights = f" with {_ORIGINS[ranking.scoring.weights.origin]}" if method.weighted else ""
    return (
        f"{counted(len(ranking), 'failure')}{group} ranked by {method.title}{weights}. "
        f"The {'lowest' if method.lowest_is_riskiest else 'highest'} score is the most hazardous."
    )


def score_cell(record: dict[str, Any]) -> Cell:
    if "priority" in record:
        return _PRIORITIES[record["priority"]]
    return rounded_score(record["score"])


def share_text(ranking: Ranking, record: dict[str, Any]) -> str:
    """The criteria with the largest shares in one failure's risk, by their short names."""
    shares = [
        (share, short)
        for name, short in _short_names(ranking).items()
        if (share := record[f"share_{name}"] or 0) >= 0.005
    ]
    shares.sort(key=lambda pair: -pair[0])
    return ", ".join(f"{short} {share:.0%}" for share, short in shares[:_SHARES_NAMED])


def pareto_blocks(ranking: Ranking) -> list[Block]:
    spread = pareto(ranking)
    if spread is None or len(ranking) < 2:
        return []
    ids = ranking.ratings.ids[ranking.order[:_PARETO_BARS]]
    bars = [
        (str(failure), float(share), f"{share_percent(share)}, together {share_percent(total)}")
        for failure, share, total in zip(ids, spread.shares, spread.cumulative, strict=False)
    ]
    title = (
        f"Pareto: {MOST_OF_THE_RISK:.0%} of the summed risk lies in {spread.vital_few:,} "
        f"of {counted(len(ranking), 'failure')}"
    )
    return [Bars(title, bars)]


def matrix_blocks(ranking: Ranking) -> list[Block]:
    counts = risk_matrix(ranking)
    if counts is None:
        return []
    levels = range(1, len(counts) + 1)
    rows = [
        [severity, *(count or "·" for count in counts[severity - 1].tolist())]
        for severity in reversed(levels)
    ]
    title = "Failures by severity (rows) and occurrence (columns); worst at top right"
    return [Grid(["S \\ O", *map(str, levels)], rows, title)]


def _order(ranking: Ranking, records: list[dict[str, Any]], with_flags: bool) -> Iterator[Block]:
    described = ["Failure"] if any(record["failure"] for record in records) else []
    rows = [
        [
            record["rank"],
            record["id"],
            *([shortened(record["failure"], _LONGEST_LABEL)] if described else []),
            score_cell(record),
            share_text(ranking, record),
        ]
        for record in records
    ]
    yield Grid(["Rank", "Id", *described, "Score", "Why: largest shares"], rows)
    if len(records) < len(ranking):
        more = " --limit shows more." * with_flags
        yield Paragraph(f"The first {len(records):,} of {len(ranking):,}.{more}", "note")


def _criteria(ranking: Ranking) -> Iterator[Block]:
    method, weights = ranking.scoring.method, ranking.scoring.weights
    criteria = ranking.ratings.criteria
    columns: dict[str, list[Cell]] = {
        "Criterion": [
            name if short == name else f"{name} ({short})"
            for name, short in _short_names(ranking).items()
        ],
        "Range": [span_text(criterion.range) for criterion in criteria],
    }
    if method.uses_ideals:
        columns["Ideal"] = [span_text(criterion.ideal) for criterion in criteria]
    if method.weighted:
        columns["Weight"] = weights.crisp.round(3).tolist()
    if method.rough and weights.is_rough:
        bounds = zip(weights.lower, weights.upper, strict=True)
        columns["Rough weight"] = [f"{lower:.3f} to {upper:.3f}" for lower, upper in bounds]
    yield Grid(list(columns), list(zip(*columns.values(), strict=True)), "Criteria used")
    if consistency := weights.consistency:
        ratio = round(consistency.ratio, 3)
        odds = f" Most at odds: {some(consistency.most_at_odds, 20)}." if ratio else ""
        yield Paragraph(f"The judgements' consistency ratio is {ratio:.3f}.{odds}")


def _disagreements(ranking: Ranking) -> Iterator[Block]:
    rows = [
        [
            dispute.id,
            dispute.criterion,
            some((f"{expert}: {rating:.4g}" for expert, rating in dispute.ratings.items()), 8),
            f"{dispute.lower:.2f} to {dispute.upper:.2f}",
        ]
        for dispute in disagreements(ranking.ratings)[:_DISAGREEMENTS]
    ]
    if rows:
        columns = ["Id", "Criterion", "Ratings", "Rough number"]
        yield Grid(columns, rows, "Where the experts disagree most")


def _short_names(ranking: Ranking) -> dict[str, str]:
    """Initials, if they tell the criteria apart."""
    names = ranking.ratings.names
    initials = [name[:1].upper() if len(name) > 3 else name for name in names]
    distinct = len({initial.upper() for initial in initials}) == len(names)
    return dict(zip(names, initials if distinct else names, strict=True))


def share_percent(share: float) -> str:
    return f"{share:.1%}" if share >= 0.001 or share == 0 else f"{share:.3%}"
