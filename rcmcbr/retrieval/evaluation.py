"""The evaluate use case: how well retrieval does on a plant's own data."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from statistics import fmean, stdev

from rcmcbr.cases.workspace import Workspace
from rcmcbr.errors import RcmcbrError
from rcmcbr.progress import Progress
from rcmcbr.retrieval.scoring import DEPTH, first_hit, reciprocals
from rcmcbr.retrieval.search import Retriever
from rcmcbr.retrieval.settings import SECTION, checked_count
from rcmcbr.retrieval.trials import Sampler, Trials, labelled_trials, left_out_trials, linked_trials
from rcmcbr.retrieval.weight_search import Proposal, propose_weights
from rcmcbr.tables.reader import TableSource

DEFAULT_SAMPLE = 1000
_SLOW_WORK = 2_000_000  # queries times cases


@dataclass(frozen=True)
class Evaluation:
    """`ranks` holds, for each query, where its first right case came, or None past the tenth."""

    trials: Trials
    ranks: tuple[int | None, ...]
    weights: Mapping[str, float]
    semantic: bool
    proposal: Proposal | None
    saved: bool
    warnings: tuple[str, ...]

    @property
    def mrr(self) -> float:
        return fmean(reciprocals(self.ranks))

    @property
    def standard_error(self) -> float | None:
        count = len(self.ranks)
        return stdev(reciprocals(self.ranks)) / math.sqrt(count) if count > 1 else None

    def share_within(self, depth: int) -> float:
        return fmean(rank is not None and rank <= depth for rank in self.ranks)

    def records(self) -> list[dict[str, object]]:
        pairs = zip(self.trials.chosen, self.ranks, strict=True)
        return [{"id": trial.id, **trial.query.as_dict(), "rank": rank} for trial, rank in pairs]

    def as_dict(self) -> dict[str, object]:
        proposal = self.proposal
        return {
            "method": self.trials.method,
            "query_count": len(self.ranks),
            "mrr": self.mrr,
            "standard_error": self.standard_error,
            **{f"in_first_{depth}": self.share_within(depth) for depth in (1, 3, DEPTH)},
            "weights": dict(self.weights),
            "semantic": self.semantic,
            "tuning": proposal
            and {
                "weights": proposal.weights,
                "held_out_mrr": proposal.held_out,
                "reason": proposal.reason,
                "saved": self.saved,
            },
            "queries": self.records(),
        }


def evaluate(
    workspace: Workspace,
    *,
    queries: "TableSource | None" = None,
    relevant: "TableSource | None" = None,
    sheet: str | None = None,
    leave_one_out: str | None = None,
    sample: int = DEFAULT_SAMPLE,
    seed: int = 0,
    semantic: bool | None = None,
    tune: bool = False,
    save: bool = False,
    progress: Progress | None = None,
) -> Evaluation:
    """Scores labelled `queries`, else leave-one-out on a column, else the reuse links."""
    if queries is not None and leave_one_out is not None:
        raise RcmcbrError("Give either --queries or --leave-one-out, not both.")
    if relevant is not None and queries is None:
        raise RcmcbrError("--relevant holds the answers to --queries. Give that too.")
    if save and not tune:
        raise RcmcbrError("--save keeps the weights that --tune finds. Give that too.")
    sampler = Sampler(checked_count(sample, "The sample"), checked_count(seed, "The seed", least=0))

    retriever = Retriever(workspace, semantic=semantic, progress=progress)
    ranker, settings = retriever.ranker, retriever.settings
    if queries is not None:
        trials = labelled_trials(ranker.table, queries, relevant, sheet, sampler)
    elif leave_one_out is not None:
        trials = left_out_trials(ranker.table, leave_one_out, sampler)
    else:
        trials = linked_trials(ranker.table, sampler)

    chosen = trials.chosen
    slow = len(chosen) * len(retriever) > _SLOW_WORK
    report = progress if progress and slow else lambda _: None
    scoring = 0.2 if tune else 1.0
    ranks = []
    for trial in chosen:
        ranks.append(first_hit(ranker, trial, settings.weights))
        report(scoring * len(ranks) / len(chosen))
    proposal, saved = None, False
    if tune:
        proposal = propose_weights(
            ranker, chosen, settings.weights, ranks, seed, lambda done: report(0.2 + 0.8 * done)
        )
        if save and proposal.weights:
            workspace.save_settings(SECTION, {"weights": dict(proposal.weights)})
            saved = True
    warnings = (*retriever.warnings, *trials.warnings)
    return Evaluation(
        trials, tuple(ranks), settings.weights, settings.semantic, proposal, saved, warnings
    )
