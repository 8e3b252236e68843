"""What observations of events and gates say about everything else."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.faulttree.exact.explanation import likeliest_states
from rcmcbr.faulttree.exact.function import Chances, Function, compile_function, decimals
from rcmcbr.faulttree.exact.importance import posterior
from rcmcbr.faulttree.exact.tree import CompiledTree, Probabilities, paired
from rcmcbr.faulttree.model import SystemModel
from rcmcbr.progress import Progress

Evidence = Mapping[str, bool]


@dataclass(frozen=True)
class Explanation:
    """The chance, given the evidence, that of the events bearing on it just these have failed."""

    failed: tuple[str, ...]
    probability: float


@dataclass(frozen=True)
class Check:
    """`posterior` is the chance that it finds a fault, and `bits` how much it would tell."""

    id: str
    posterior: float
    bits: float


@dataclass(frozen=True)
class Diagnosis:
    evidence_probability: float
    top_probability: float
    posteriors: dict[str, float]
    explanation: Explanation | None
    checks: tuple[Check, ...]


def diagnose(
    tree: CompiledTree,
    probabilities: Probabilities,
    evidence: Evidence,
    progress: Progress | None = None,
) -> Diagnosis:
    """`evidence` says whether each name has failed. With none, the top event has happened."""
    model = tree.model
    evidence = evidence or {model.top: True}
    _check_names(model, evidence)
    # An observed event only changes a probability. An observed gate needs a function.
    seen = {name: state for name, state in evidence.items() if name in model.events}
    gates = {name: state for name, state in evidence.items() if name not in seen}
    known = {**probabilities, **{name: float(state) for name, state in seen.items()}}
    chances = paired(known)
    function, state = _function(tree, gates, progress)
    with decimals():
        weights = function.safe_weights(chances, state)
        likelihood = Decimal(weights[function.root][not state])
        overall = likelihood * _chance_of(seen, probabilities)
        if not overall:
            raise _impossible(model, evidence)
        influences = function.influences(weights, state)
        posteriors = {name: posterior(known[name], influences.get(name)) for name in model.events}
        explanation = None
        if (states := likeliest_states(function, weights, state)) is not None:
            share = _chance_of(states, known) / likelihood
            if len(states) < len(function.variables):
                certain = paired({name: float(failed) for name, failed in states.items()})
                share *= _likelihood(function, certain, state)
            failed = tuple(name for name in model.events if seen.get(name, states.get(name)))
            explanation = Explanation(failed, min(float(share), 1.0))
        if model.top in evidence:
            top = float(evidence[model.top])
        else:
            both = _function(tree, {**gates, model.top: True}, progress)
            top = float(_likelihood(both[0], chances, both[1]) / likelihood)
    checks = _checks({name: posteriors[name] for name in influences})
    return Diagnosis(min(float(overall), 1.0), min(top, 1.0), posteriors, explanation, checks)


def _function(
    tree: CompiledTree, gates: Evidence, progress: Progress | None
) -> tuple[Function, bool]:
    """A function, and the state that it is in just when the gates are as observed."""
    if gates.keys() == {tree.model.top}:
        return tree.function, gates[tree.model.top]
    return compile_function(tree.model, gates, tree.budget, progress), True


def _likelihood(function: Function, chances: Chances, state: bool) -> Decimal:
    return Decimal(function.safe_weights(chances, state)[function.root][not state])


def _chance_of(states: Evidence, probabilities: Probabilities) -> Decimal:
    chances = ((Decimal(probabilities[name]), failed) for name, failed in states.items())
    return Decimal(math.prod(chance if failed else 1 - chance for chance, failed in chances))


def _checks(posteriors: Mapping[str, float]) -> tuple[Check, ...]:
    """Likeliest first: with checks of equal cost, that finds a fault soonest."""
    checks = [
        Check(
            name,
            chance,
            -(chance * math.log(chance) + (1 - chance) * math.log1p(-chance)) / math.log(2),
        )
        for name, chance in posteriors.items()
        if 0 < chance < 1
    ]
    return tuple(sorted(checks, key=lambda check: -float(f"{check.posterior:.12e}")))


def _check_names(model: SystemModel, evidence: Evidence) -> None:
    names = {**model.events, **model.gates, **model.houses}
    for name in evidence:
        if name not in names:
            raise unknown_choice("event or gate", name, names, f"{model.source}, --given")


def _impossible(model: SystemModel, evidence: Evidence) -> RcmcbrError:
    said = ", ".join(f"{name}={'failed' if s else 'working'}" for name, s in evidence.items())
    return RcmcbrError(
        f"{model.source}: the evidence {said} cannot happen in this tree: its probability is 0. "
        "Check each observation, or add to the tree the cause that it lacks.",
        title="Impossible evidence",
    )
