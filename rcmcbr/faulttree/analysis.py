"""Everything that `tree` says about a study."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.faulttree.exact.budget import Budget
from rcmcbr.faulttree.exact.importance import Cause, Importance, importance, pareto
from rcmcbr.faulttree.exact.tree import CompiledTree, compile_tree
from rcmcbr.faulttree.laws import Probability
from rcmcbr.faulttree.probabilities import event_probabilities
from rcmcbr.faulttree.study.record import Study
from rcmcbr.progress import Progress
from rcmcbr.wording import some

if TYPE_CHECKING:
    from rcmcbr.faulttree.bounds import Bound, Interval
    from rcmcbr.faulttree.comparison import Comparison
    from rcmcbr.faulttree.exact.cut_sets import CutSets
    from rcmcbr.faulttree.exact.diagnosis import Diagnosis

DEFAULT_LIMIT = 20
MAX_LIMIT = 100_000
# Up to this many events, cut sets and a diagnosis cost too little to have to be asked for.
SMALL_TREE = 50
STATES = {"failed": True, "working": False}


@dataclass(frozen=True)
class TreeAnalysis:
    """`given` is the evidence: True for failed. `ranges` and `bounds` come from opinions."""

    study: Study
    tree: CompiledTree
    hours: float | None
    given: Mapping[str, bool]
    probability: float
    importances: tuple[Importance, ...]
    causes: tuple[Cause, ...]
    diagnosis: "Diagnosis | None"
    cut_sets: "CutSets | None"
    ranges: "Mapping[str, Interval]" = field(default_factory=dict)
    bounds: "tuple[Bound, ...]" = ()
    comparison: "Comparison | None" = None
    warnings: tuple[str, ...] = ()

    @cached_property
    def probabilities(self) -> dict[str, float]:
        return {event.id: event.probability for event in self.importances}

    @property
    def depends_on_time(self) -> bool:
        return not all(isinstance(e.law, Probability) for e in self.study.model.events.values())

    @cached_property
    def posteriors(self) -> Mapping[str, float | None]:
        """Given the evidence alone or, with none, the top event. None if that cannot happen."""
        if self.given and self.diagnosis:
            return self.diagnosis.posteriors
        return {event.id: event.posterior for event in self.importances}

    def gate_probability(self, name: str) -> float:
        """Before any evidence. Each gate is worked out anew, so ask only for those on show."""
        if name == self.study.model.top:
            return self.probability
        return compile_tree(replace(self.study.model, top=name)).probability(self.probabilities)

    def as_dict(self, *, steps: bool = False) -> dict[str, object]:
        """The same keys for any tree; `steps` and a comparison add theirs."""
        study, diagnosis = self.study, self.diagnosis
        explanation = diagnosis.explanation if diagnosis else None
        payload: dict[str, object] = {
            "probability": self.probability,
            "top": study.model.top,
            "hours": self.hours,
            "bounds": [asdict(bound) for bound in self.bounds],
            "given": {name: state_word(failed) for name, failed in self.given.items()},
            "probability_given": diagnosis.top_probability if diagnosis and self.given else None,
            "events": self.event_records(),
            "pareto": [asdict(cause) for cause in self.causes],
            "explanation": explanation
            and {"failed": list(explanation.failed), "probability": explanation.probability},
            "checks": [asdict(check) for check in diagnosis.checks] if diagnosis else [],
            "cut_set_count": self.cut_sets.count if self.cut_sets else None,
            "cut_sets": [
                {"events": list(cut.events), "probability": cut.probability}
                for cut in (self.cut_sets.likeliest if self.cut_sets else ())
            ],
            "disagreements": [],
            "warnings": list(self.warnings),
        }
        if study.panel:
            from rcmcbr.faulttree.study.working import disagreement_records, step_records

            payload["disagreements"] = disagreement_records(study.panel)
            if steps:
                payload |= step_records(study.panel)
        if self.comparison:
            payload |= self.comparison.as_dict()
        return payload

    def event_records(self) -> list[dict[str, object]]:
        events = self.study.model.events
        return [
            {
                "id": event.id,
                "probability": event.probability,
                "posterior": self.posteriors[event.id],
                "birnbaum": event.birnbaum,
                "criticality": event.criticality,
                "fussell_vesely": event.fussell_vesely,
                "achievement_worth": event.achievement_worth,
                "reduction_worth": event.reduction_worth,
                "low": self.ranges.get(event.id, (None, None))[0],
                "high": self.ranges.get(event.id, (None, None))[1],
                "description": events[event.id].description,
                "equipment": events[event.id].equipment,
            }
            for event in self.importances
        ]


def analyse_tree(
    study: Study,
    *,
    hours: float | None = None,
    given: Mapping[str, str] | None = None,
    cut_sets: bool = False,
    limit: int = DEFAULT_LIMIT,
    compare: bool = False,
    budget: Budget | None = None,
    compiled: CompiledTree | None = None,
    progress: Progress | None = None,
) -> TreeAnalysis:
    """`given` says which events or gates are "failed" or "working". `limit` caps the cut sets.

    `compiled` is the tree of an earlier analysis with the same gates, to save compiling it again.
    """
    evidence = {name: _is_failed(name, state) for name, state in (given or {}).items()}
    if not 1 <= limit <= MAX_LIMIT:
        raise RcmcbrError(f"--limit is {limit}. Give a whole number from 1 to {MAX_LIMIT:,}.")
    if compare and not (study.panel and study.panel.events):
        raise RcmcbrError(
            f"{study.model.source} has no opinions of its events, so no methods to compare. "
            "Leave out --compare."
        )
    hours = study.period if hours is None else hours
    probabilities = event_probabilities(study.model, hours)
    tree = compiled or compile_tree(study.model, budget=budget or Budget(), progress=progress)
    importances = importance(tree, probabilities)
    small = len(tree.relevant) <= SMALL_TREE

    diagnosis = found = None
    if evidence or (small and any(event.posterior is not None for event in importances)):
        from rcmcbr.faulttree.exact.diagnosis import diagnose

        diagnosis = diagnose(tree, probabilities, evidence, progress)
    if cut_sets or small:
        from rcmcbr.faulttree.exact.cut_sets import cut_sets as find_cut_sets

        found = find_cut_sets(tree, probabilities, limit if cut_sets else 0, progress)
    warnings = [*study.warnings, *_time_warnings(study, hours)]
    if cut_sets and found is None:
        warnings.append(
            "The tree has NOT or XOR gates, so it has no minimal cut sets: a failure can also "
            "prevent the top event. Its probability and posteriors are exact."
        )
    analysis = TreeAnalysis(
        study,
        tree,
        hours,
        evidence,
        tree.probability(probabilities),
        importances,
        pareto(importances),
        diagnosis,
        found,
        warnings=tuple(warnings),
    )
    return _with_opinions(analysis, compare, progress)


def state_word(failed: bool) -> str:
    return "failed" if failed else "working"


def _is_failed(name: str, state: str) -> bool:
    word = str(state).strip().casefold()
    if word not in STATES:
        raise unknown_choice("state", str(state), STATES, f"--given {name}")
    return STATES[word]


def _with_opinions(
    analysis: TreeAnalysis, compare: bool, progress: Progress | None
) -> TreeAnalysis:
    panel = analysis.study.panel
    if panel is None or not panel.events:
        return analysis
    from rcmcbr.faulttree.bounds import ALPHAS, event_ranges, top_bound

    tree, probabilities, hours = analysis.tree, analysis.probabilities, analysis.hours
    ranges = {alpha: event_ranges(panel, hours, alpha) for alpha in ALPHAS}
    bounds = tuple(top_bound(tree, probabilities, ranges[alpha], alpha) for alpha in ALPHAS)
    analysis = replace(analysis, ranges=ranges[0], bounds=bounds)
    if compare:
        from rcmcbr.faulttree.comparison import compare_methods

        comparison = compare_methods(panel, tree, probabilities, hours, progress)
        analysis = replace(analysis, comparison=comparison)
    return analysis


def _time_warnings(study: Study, hours: float | None) -> list[str]:
    """Where the answer is for another time than the data speak of."""
    if hours is None or study.panel is None:
        return []
    judged = study.panel.events
    warnings = []
    if fixed := [n for n, e in judged.items() if not e.times and isinstance(e.law, Probability)]:
        warnings.append(
            f"The opinions of {some(fixed, 3)} name no period, so --hours does not change their "
            "probabilities. If they have one, give it as hours under [opinions]."
        )
    outside = {
        name: event.times
        for name, event in judged.items()
        if event.times and not event.times[0] <= hours <= event.times[-1]
    }
    if outside:
        spans = dict.fromkeys(
            " to ".join(f"{time:,.10g}" for time in dict.fromkeys((times[0], times[-1])))
            for times in outside.values()
        )
        warnings.append(
            f"The opinions of {some(outside, 3)} are for {some(spans)} hours. The answer for "
            f"{hours:,.10g} hours is an extrapolation, and its range does not allow for that."
        )
    return warnings
