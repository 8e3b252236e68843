"""Failure finding: how often to test a protective device whose failure is hidden."""

import numpy as np

from rcmcbr.arrays import Floats
from rcmcbr.errors import RcmcbrError
from rcmcbr.reliability.intervals.advice import Advice, Curve, PartLife, spoken
from rcmcbr.reliability.life.distribution import mean_life
from rcmcbr.reliability.life.inputs import duration_in, fraction
from rcmcbr.wording import amount, figure, percent

_LINEAR_UP_TO = 0.05


def failure_finding(
    device: PartLife,
    *,
    unavailability: float | str | None = None,
    availability: float | str | None = None,
    demand_every: float | str | None = None,
    tolerate_every: float | str | None = None,
) -> Advice:
    """From the share of time that it may lie failed, or from the risk.

    `demand_every` is the mean time between calls on the device, and `tolerate_every` the least
    tolerable mean time between calls that find it failed (multiple failures).
    """
    unit, warnings = device.unit, list(device.warnings)
    by_risk = demand_every is not None or tolerate_every is not None
    targets = (unavailability is not None) + (availability is not None) + by_risk
    if targets != 1 or (demand_every is None) != (tolerate_every is None):
        raise RcmcbrError(
            "Give one target: --unavailability, --availability, or both --demand-every and "
            "--tolerate-every.",
            title="One target is needed",
        )
    demand = duration_in("--demand-every", demand_every, unit) if by_risk else None
    if demand is not None:
        allowed = demand / duration_in("--tolerate-every", tolerate_every, unit)
    elif availability is not None:
        allowed = 1 - fraction("--availability", availability)
    else:
        allowed = fraction("--unavailability", unavailability)
    mtbf = mean_life(device.law)
    if mtbf == np.inf:
        raise RcmcbrError("This life has no usable mean. Give the device's --mtbf.")
    figures: dict[str, float | None] = {"mtbf": mtbf, "unavailability": min(allowed, 1.0)}
    figures |= {"interval_lower": None, "interval_upper": None}
    if allowed >= 1:
        sentence = (
            "No test is needed for this target: the device is called on no more often than a "
            "multiple failure is tolerated. Check that the two figures are not swapped."
        )
        return Advice("test", None, unit, False, sentence, figures, None, tuple(warnings))

    # Past its range the rule is kept, since it errs toward testing too often.
    interval = 2 * allowed * mtbf
    actual = float(_unavailability(np.array(2 * allowed)))
    sentence = (
        f"Test it every {spoken(interval, unit)}. It then lies failed, unnoticed, at most "
        f"{percent(allowed)} of the time"
    )
    if demand is not None:
        sentence += f", for one multiple failure in {amount(demand / allowed, unit)} on average"
    sentence += "."
    if device.analysis is not None:
        spread = device.analysis.uncertainty
        low, high = (2 * allowed * bound for bound in spread.mean_life())
        figures |= {"interval_lower": low, "interval_upper": high}
        sure = percent((1 + spread.confidence) / 2)
        sentence += f" To be {sure} sure of that, test every {spoken(low, unit)}."
    if allowed > _LINEAR_UP_TO * (1 + 1e-9):
        warnings.append(
            f"The rule holds up to {percent(_LINEAR_UP_TO)} unavailability. Here it errs on the "
            f"safe side: the interval really gives {percent(actual)}. A device that may be dead "
            "so often protects little, so check the target."
        )
    if demand is not None and interval > demand:
        warnings.append(
            "The device is called on more often than it is tested, so tests add little."
        )
    if device.law.shape != 1:
        warnings.append(
            f"The rule takes a steady failure rate, but the shape is {figure(device.law.shape)}: "
            f"{'an old' if device.law.shape > 1 else 'a new'} device lies failed more of the time "
            "than this average."
        )
    intervals = np.linspace(interval / 20, 3 * interval, 120)
    curve = Curve("unavailability", intervals, _unavailability(intervals / mtbf), actual)
    return Advice("test", interval, unit, True, sentence, figures, curve, tuple(warnings))


def _unavailability(lives: Floats) -> Floats:
    """Exact for a steady failure rate, with the interval in mean lives."""
    return np.where(lives < 1e-6, lives / 2, 1 + np.expm1(-lives) / lives)
