"""How well retrieval did, laid out."""

from collections.abc import Iterator, Mapping

from rcmcbr.reports.document import Block, Cell, Document, Facts, Grid, Paragraph
from rcmcbr.retrieval.evaluation import Evaluation
from rcmcbr.retrieval.weight_search import Proposal

_MISSES_SHOWN = 10
_METHODS = {"labelled": "labelled queries", "links": "the cases that planners reused"}


def evaluation_document(evaluation: Evaluation) -> Document:
    trials, error = evaluation.trials, evaluation.standard_error
    count = f"{len(trials.chosen):,}"
    if trials.available > len(trials.chosen):
        count += f", drawn from {trials.available:,}"
    verdict = (
        f"A right case is among the first three for {evaluation.share_within(3):.0%} of queries."
    )
    facts: list[tuple[str, Cell]] = [
        ("Scored on", _METHODS.get(trials.method, trials.method)),
        ("Queries", count),
        ("Right case first", f"{evaluation.share_within(1):.0%}"),
        ("In the first ten", f"{evaluation.share_within(10):.0%}"),
        ("MRR@10", f"{evaluation.mrr:.3f}" + (f" (standard error {error:.3f})" if error else "")),
        ("Matching", "words and meaning" if evaluation.semantic else "words"),
        ("Weights", _weights(evaluation.weights)),
    ]
    blocks: list[Block] = [Paragraph(verdict, "verdict"), Facts(facts)]
    if evaluation.proposal:
        blocks += _proposal(evaluation.proposal, saved=evaluation.saved)
    misses = [
        trial for trial, rank in zip(trials.chosen, evaluation.ranks, strict=True) if not rank
    ]
    if misses:
        rows = [(m.id, " / ".join(m.query.filled.values())[:200]) for m in misses[:_MISSES_SHOWN]]
        title = f"No right case in the first ten ({len(rows)} of {len(misses):,})"
        blocks.append(Grid(("Query", "Text"), rows, title))
    note = "MRR@10 is the mean of 1 / the rank of the first right case. 1 is perfect."
    return Document("Retrieval on your data", [*blocks, Paragraph(note, "note")])


def _proposal(proposal: Proposal, *, saved: bool) -> Iterator[Block]:
    facts: list[tuple[str, Cell]] = [("Outcome", proposal.reason)]
    if proposal.held_out is not None:
        facts.append(("Held-out MRR@10", f"{proposal.held_out:.3f}"))
    if proposal.weights:
        facts.append(("Learnt weights", _weights(proposal.weights)))
        facts.append(("Saved", "in rcmcbr.toml" if saved else "no: add --save to keep them"))
    yield Facts(facts, "Tuning")


def _weights(weights: Mapping[str, float]) -> str:
    return ", ".join(f"{name} {weight:g}" for name, weight in weights.items())
