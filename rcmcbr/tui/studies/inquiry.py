"""A study at some hours and with some findings: what all of its views show."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from rcmcbr.cases.intervals import YEAR
from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.analysis import TreeAnalysis, analyse_tree, state_word
from rcmcbr.faulttree.exact.budget import Budget
from rcmcbr.faulttree.exact.diagnosis import diagnose
from rcmcbr.faulttree.exact.tree import compile_tree
from rcmcbr.faulttree.laws import Probability
from rcmcbr.faulttree.study.record import Study
from rcmcbr.progress import Progress
from rcmcbr.tui.studies.words import plain_name

IMPOSSIBLE = "Impossible evidence"
_GATE_BUDGET = Budget(memory_mb=500, seconds=30)


@dataclass(frozen=True)
class Inquiry:
    """`findings` say whether each name was found failed. `hours` is None if time plays no part."""

    study: Study
    hours: float | None
    findings: Mapping[str, bool] = field(default_factory=dict)

    @classmethod
    def of(cls, study: Study, earlier: "Inquiry | None" = None) -> "Inquiry":
        """With as much of the earlier hours and findings as still applies."""
        model = study.model
        timed = not all(isinstance(event.law, Probability) for event in model.events.values())
        hours = (earlier and earlier.hours) or study.period or study.horizon or YEAR
        known = {*model.events, *model.gates, *model.houses}
        findings = {n: s for n, s in earlier.findings.items() if n in known} if earlier else {}
        return cls(study, hours if timed else None, findings)

    def marking(self, name: str, failed: bool) -> "Inquiry":
        """The same mark again takes it away."""
        findings = {other: state for other, state in self.findings.items() if other != name}
        if self.findings.get(name) != failed:
            findings[name] = failed
        return replace(self, findings=findings)

    @property
    def findings_text(self) -> str:
        """Names are worded as faults, so one found working reads best as ruled out."""
        groups: dict[str, list[str]] = {}
        for name, failed in self.findings.items():
            names = groups.setdefault("Happened" if failed else "Ruled out", [])
            names.append(plain_name(self.study.model, name))
        return " ".join(f"{state}: {'; '.join(names)}." for state, names in groups.items())

    def analyse(self, earlier: TreeAnalysis | None, progress: Progress) -> TreeAnalysis:
        same_tree = earlier is not None and earlier.study is self.study
        return analyse_tree(
            self.study,
            hours=self.hours,
            given={name: state_word(failed) for name, failed in self.findings.items()},
            compiled=earlier.tree if earlier and same_tree else None,
            progress=progress,
        )


@dataclass(frozen=True)
class Chances:
    """Before the findings and, if there are any, with them."""

    before: float
    after: float | None


def ready_chances(analysis: TreeAnalysis, name: str) -> Chances | None:
    """None for a gate below the top, which takes a calculation of its own."""
    model, found = analysis.study.model, analysis.diagnosis if analysis.given else None
    if name in model.events:
        return Chances(analysis.probabilities[name], found.posteriors[name] if found else None)
    if name in model.houses:
        return Chances(float(model.houses[name]), float(model.houses[name]) if found else None)
    if name == model.top:
        return Chances(analysis.probability, found.top_probability if found else None)
    return None


def gate_chances(analysis: TreeAnalysis, name: str, progress: Progress) -> Chances | None:
    """None if the gate is too large to work out while someone is browsing."""
    chances, given = analysis.probabilities, analysis.given
    try:
        tree = compile_tree(replace(analysis.study.model, top=name), _GATE_BUDGET, progress)
        after = diagnose(tree, chances, given, progress).top_probability if given else None
    except RcmcbrError:
        return None
    return Chances(tree.probability(chances), after)
