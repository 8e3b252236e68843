"""The probability of each event at a mission time."""

import math

from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.laws import Probability
from rcmcbr.faulttree.model import SystemModel


def event_probabilities(model: SystemModel, hours: float | None) -> dict[str, float]:
    """`hours` may be None only if no event depends on time."""
    if hours is None:
        for event in model.events.values():
            if not isinstance(event.law, Probability):
                raise RcmcbrError(
                    f'{model.source}: the probability of event "{event.id}" depends on time. '
                    "Give the mission time with --hours, such as --hours 8760 for a year.",
                    title="Mission time needed",
                )
        hours = 0.0
    if not 0 <= hours < math.inf:
        raise RcmcbrError(f"--hours is {hours:g}. Give a number of hours, 0 or more.")
    probabilities = {name: event.law.probability(hours) for name, event in model.events.items()}
    for name, probability in probabilities.items():
        if not 0 <= probability <= 1:
            raise RcmcbrError(
                f'{model.source}: event "{name}" has probability {probability!r} at '
                f"{hours:g} hours. Correct its data so that this is between 0 and 1."
            )
    return probabilities
