"""Condition monitoring: how often to look, given the warning that a failure gives."""

import math

import numpy as np

from rcmcbr.errors import RcmcbrError
from rcmcbr.reliability.intervals.advice import Advice, Curve, spoken
from rcmcbr.reliability.life.inputs import duration, duration_in, fraction, unit_name
from rcmcbr.wording import counted, percent

_USUAL_CHECKS = 2
_IMPRACTICAL_CHECKS = 20


def monitoring(
    pf: float | str,
    *,
    lead_time: float | str | None = None,
    detection: float | str | None = None,
    miss: float | str | None = None,
    unit: str | None = None,
) -> Advice:
    """`pf` runs from the first detectable sign to the failure; `lead_time` is needed to act.

    `detection` is the chance that one check sees the sign, and `miss` the tolerable chance that
    every check overlooks it.
    """
    unit = unit_name(unit) or duration("--pf", pf)[1]
    warning_time = duration_in("--pf", pf, unit)
    no_lead = lead_time is None or lead_time in (0, "0")
    window = warning_time - (0 if no_lead else duration_in("--lead-time", lead_time, unit))
    if miss is not None and detection is None:
        raise RcmcbrError(
            "--miss needs --detection, the chance that one check sees the sign.",
            title="A figure is missing",
        )
    overlooked = None if detection is None else 1 - fraction("--detection", detection)
    checks, needed = _USUAL_CHECKS, None
    if overlooked is not None and miss is not None:
        needed = math.log(fraction("--miss", miss)) / math.log(overlooked)
        # With a fractional count, some failures get one check fewer and the miss is exceeded.
        checks = max(math.ceil(needed * (1 - 1e-9)), 1)
    figures: dict[str, float | None] = {"pf": warning_time, "checks_needed": needed}
    if window <= 0:
        sentence = (
            "Monitoring cannot work: the warning is no longer than the time needed to act on it. "
            "Look for an earlier sign, or choose another policy."
        )
        figures |= {"checks": None, "miss": None, "time_to_act": None}
        return Advice("monitor", None, unit, False, sentence, figures)

    interval = window / checks
    missed = None if overlooked is None else overlooked**checks
    figures |= {"checks": checks, "miss": missed, "time_to_act": warning_time - interval}
    sentence = (
        f"Check its condition every {spoken(interval, unit)}. That gives "
        f"{counted(checks, 'check')} between the first sign and "
        f"{'the failure' if no_lead else 'the last moment to act'}"
    )
    warnings, curve = [], None
    if overlooked is None or missed is None:
        sentence += f", and the first leaves at least {spoken(warning_time - interval, unit)}."
    else:
        sentence += f", with a {percent(missed)} chance that the sign is missed."
        intervals = np.linspace(interval / 2, min(window, 3 * interval), 120)
        whole, part = np.divmod(window / intervals, 1)
        curve = Curve("miss", intervals, overlooked**whole * (1 - part * (1 - overlooked)), missed)
    if checks == 1 and no_lead:
        warnings.append("A single check may come just before the failure. Give --lead-time.")
    if checks > _IMPRACTICAL_CHECKS:
        warnings.append(
            "So many checks help only if each is a fresh chance to see the sign. A better "
            "technique, or a sensor, is likely to be safer."
        )
    return Advice("monitor", interval, unit, True, sentence, figures, curve, tuple(warnings))
