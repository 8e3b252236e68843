"""The arithmetic of Open-PSA expressions. A random deviate stands for its mean."""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise

from rcmcbr.errors import RcmcbrError

MISSION_TIME = "system-mission-time"


@dataclass(frozen=True)
class Call:
    """`function` is a key of FUNCTIONS, or MISSION_TIME."""

    function: str
    arguments: tuple["Expression", ...] = ()


Expression = float | Call


def evaluate(expression: Expression, hours: float, place: str) -> float:
    if not isinstance(expression, Call):
        return expression
    name, arguments = expression.function, expression.arguments
    if name == MISSION_TIME:
        return hours
    if name == "ite":
        chosen = arguments[1 if evaluate(arguments[0], hours, place) else 2]
        return evaluate(chosen, hours, place)
    values = [evaluate(argument, hours, place) for argument in arguments]
    try:
        result = float(FUNCTIONS[name][0](*values))
        _require(math.isfinite(result), "the result is not a finite number")
    except (ArithmeticError, ValueError) as error:
        listed = ", ".join(f"{value:g}" for value in values[:12])
        raise RcmcbrError(
            f"{place}: <{name}> of {listed} cannot be worked out: {error}. Correct its arguments."
        ) from error
    return result


def _require(holds: bool, fault: str) -> None:
    if not holds:
        raise ValueError(fault)


def _exponential(rate: float, hours: float) -> float:
    _require(min(rate, hours) >= 0, "the rate and the time cannot be negative")
    return -math.expm1(-rate * hours)


def _repairable(on_demand: float, rate: float, repair_rate: float, hours: float) -> float:
    _require(0 <= on_demand <= 1, "the probability on demand must be between 0 and 1")
    _require(min(rate, repair_rate, hours) >= 0, "the rates and the time cannot be negative")
    total = rate + repair_rate
    settled = rate / total if total else 0.0
    return on_demand * math.exp(-total * hours) - settled * math.expm1(-total * hours)


def _weibull(scale: float, shape: float, shift: float, hours: float) -> float:
    _require(min(scale, shape) > 0, "the scale and the shape must be above 0")
    _require(min(shift, hours) >= 0, "the times cannot be negative")
    try:
        return -math.expm1(-math.pow(max(hours - shift, 0.0) / scale, shape))
    except OverflowError:
        return 1.0


def _periodic_test(*values: float) -> float:
    rate, (interval, first_test, hours) = values[0], values[-3:]
    _require(min(values) >= 0, "the rates and the times cannot be negative")
    _require(interval > 0, "the time between tests must be above 0")
    if hours <= first_test:
        return _exponential(rate, hours)
    # At the very moment of a test, the fault has not been found yet.
    since_test = math.fmod(hours - first_test, interval) or interval
    if len(values) == 4:
        return _exponential(rate, since_test)
    repair_rate = values[1]
    at_first_test = _exponential(rate, first_test)
    if_sound, if_faulty = _after_test(rate, repair_rate, interval)
    # From one test to the next, q becomes if_sound + ratio * q: a geometric series.
    ratio = if_faulty - if_sound
    tests = round((hours - first_test - since_test) / interval)
    series = tests if ratio == 1 else (1 - ratio**tests) / (1 - ratio)
    at_last_test = ratio**tests * at_first_test + if_sound * series
    if_sound, if_faulty = _after_test(rate, repair_rate, since_test)
    return (1 - at_last_test) * if_sound + at_last_test * if_faulty


def _after_test(rate: float, repair_rate: float, hours: float) -> tuple[float, float]:
    """Unavailability some hours after a test that found the part sound, and found it faulty."""
    gap = abs(repair_rate - rate)
    spread = -math.expm1(-gap * hours) / gap if gap else hours
    repaired_and_working = repair_rate * math.exp(-min(rate, repair_rate) * hours) * spread
    return _exponential(rate, hours), 1 - repaired_and_working


def _uniform(low: float, high: float) -> float:
    _require(low <= high, "the lower bound is above the upper")
    return (low + high) / 2


def _normal(mean: float, deviation: float) -> float:
    _require(deviation >= 0, "the standard deviation cannot be negative")
    return mean


def _lognormal(first: float, second: float, level: float | None = None) -> float:
    if level is None:
        _require(second >= 0, "sigma cannot be negative")
        return math.exp(first + second**2 / 2)
    _require(first > 0 and second >= 1, "the mean must be above 0 and the error factor at least 1")
    _require(0 < level < 1, "the confidence level must be between 0 and 1")
    return first


def _gamma(shape: float, scale: float) -> float:
    _require(min(shape, scale) > 0, "the shape and the scale must be above 0")
    return shape * scale


def _beta(alpha: float, beta: float) -> float:
    _require(min(alpha, beta) > 0, "both shapes must be above 0")
    return alpha / (alpha + beta)


def _histogram(*values: float) -> float:
    """The lower bound, then each bin's upper bound and weight."""
    bins, weights = list(pairwise((values[0], *values[1::2]))), values[2::2]
    _require(all(low < high for low, high in bins), "the bounds must rise")
    _require(min(weights) >= 0, "a weight cannot be negative")
    middles = ((low + high) / 2 for low, high in bins)
    return math.fsum(map(operator.mul, middles, weights)) / math.fsum(weights)


_ANY = 10**6
_ONE_ARGUMENT = "acos asin atan cos cosh exp log log10 sin sinh tan tanh sqrt ceil floor"

# Each function, with the fewest and the most arguments that it takes.
FUNCTIONS: dict[str, tuple[Callable[..., float], int, int]] = {
    **{name: (getattr(math, name), 1, 1) for name in _ONE_ARGUMENT.split()},
    "pi": (lambda: math.pi, 0, 0),
    "neg": (operator.neg, 1, 1),
    "abs": (abs, 1, 1),
    "add": (lambda *values: math.fsum(values), 1, _ANY),
    "sub": (lambda *values: reduce(operator.sub, values), 1, _ANY),
    "mul": (lambda *values: math.prod(values), 1, _ANY),
    "div": (lambda *values: reduce(operator.truediv, values), 1, _ANY),
    "mod": (lambda left, right: math.fmod(int(left), int(right)), 2, 2),
    "pow": (math.pow, 2, 2),
    "min": (lambda *values: min(values), 1, _ANY),
    "max": (lambda *values: max(values), 1, _ANY),
    "mean": (lambda *values: math.fsum(values) / len(values), 1, _ANY),
    "not": (operator.not_, 1, 1),
    "and": (lambda *values: all(values), 1, _ANY),
    "or": (lambda *values: any(values), 1, _ANY),
    "eq": (operator.eq, 2, 2),
    "df": (operator.ne, 2, 2),
    "lt": (operator.lt, 2, 2),
    "gt": (operator.gt, 2, 2),
    "leq": (operator.le, 2, 2),
    "geq": (operator.ge, 2, 2),
    "ite": (lambda test, then, otherwise: then if test else otherwise, 3, 3),
    "exponential": (_exponential, 2, 2),
    "GLM": (_repairable, 4, 4),
    "Weibull": (_weibull, 4, 4),
    "periodic-test": (_periodic_test, 4, 5),
    "uniform-deviate": (_uniform, 2, 2),
    "normal-deviate": (_normal, 2, 2),
    "lognormal-deviate": (_lognormal, 2, 3),
    "gamma-deviate": (_gamma, 2, 2),
    "beta-deviate": (_beta, 2, 2),
    "histogram": (_histogram, 2, _ANY),
}
