"""The whole answer to "does it wear out?"."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from rcmcbr.arrays import Floats
from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.faulttree.laws import Weibull
from rcmcbr.reliability.life import distribution
from rcmcbr.reliability.life.bounds import Bounds, Uncertainty, uncertainty
from rcmcbr.reliability.life.comparison import Candidate, candidates, misfits
from rcmcbr.reliability.life.data import LifeData
from rcmcbr.reliability.life.evidence import Evidence
from rcmcbr.reliability.life.inputs import confidence_level
from rcmcbr.reliability.life.likelihood import fit_weibull
from rcmcbr.reliability.life.ranks import plotting_positions, rank_regression
from rcmcbr.reliability.life.trend import Trend, find_trend
from rcmcbr.wording import counted, figure, percent, span

Verdict = Literal["wear-out", "random", "early-failures", "too-little-data"]
METHODS = ("mle", "rank-regression")

_FEWEST_FAILURES = 3
# "Random" needs bounds that rule out marked wear-out and marked early failure alike.
_RANDOM_SHAPES = (0.5, 2.0)
_SLIGHT_WEAR = 1.3
_CLEARLY_BETTER_AIC = 6.0


@dataclass(frozen=True, eq=False)
class LifeAnalysis:
    """`life` is the estimate by `method`. Bounds and the verdict come from the likelihood."""

    evidence: Evidence
    method: str
    life: Weibull
    uncertainty: Uncertainty
    regression: Weibull | None
    candidates: tuple[Candidate, Candidate, Candidate]
    points: tuple[Floats, Floats]
    poor_fit: bool
    trend: Trend | None

    @property
    def data(self) -> LifeData:
        return self.evidence.data

    @cached_property
    def shape_bounds(self) -> Bounds:
        return self.uncertainty.shape()

    @property
    def verdict(self) -> Verdict:
        low, high = self.shape_bounds
        if self.data.failures < _FEWEST_FAILURES:
            return "too-little-data"
        if low > 1:
            return "wear-out"
        if high < 1:
            return "early-failures"
        narrow = low > _RANDOM_SHAPES[0] and high < _RANDOM_SHAPES[1]
        return "random" if narrow else "too-little-data"

    @property
    def trending(self) -> bool:
        """Whether the gaps grow or shrink with time, so that one Weibull of them misleads."""
        return self.trend is not None and self.trend.direction != "none"

    @property
    def sentence(self) -> str:
        basis = (
            f"shape {figure(self.life.shape)}, {percent(self.uncertainty.confidence)} bounds "
            f"{span(self.shape_bounds)}, from {counted(self.data.failures, 'failure')}"
        )
        if self.trending and self.trend is not None:
            advice = (
                "Failures are coming more and more often: repairs are not renewing it. Look for "
                "the cause, or consider an overhaul."
                if self.trend.direction == "worsening"
                else "Failures are coming less and less often. Plan from the recent ones."
            )
            return f"{advice} The Weibull of the gaps ({basis}) is no guide to wear-out."
        match self.verdict:
            case "wear-out" if self.shape_bounds[1] < _SLIGHT_WEAR:
                return f"It wears out, but only slightly ({basis}). Replacing by age gains little."
            case "wear-out":
                return f"It wears out ({basis}). Replacing it by age can prevent failures."
            case "random":
                return (
                    f"It fails at random, as far as the data show ({basis}). Replacing it by age "
                    "is unlikely to help; look for a warning sign to monitor."
                )
            case "early-failures":
                return (
                    f"It fails early in life ({basis}). Replacing it by age would add failures; "
                    "look at installation, repair work and the quality of parts."
                )
        return (
            f"There is too little data to say whether it wears out ({basis}). Add the failures "
            "of like equipment, or go by what is known of how it fails."
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*self.evidence.warnings, *self._cautions())

    def _cautions(self) -> Iterator[str]:
        if self.trending and self.trend is not None:
            change = "shrinking" if self.trend.direction == "worsening" else "growing"
            yield (
                f"The times between failures show a trend: they are {change} "
                f"(p = {self.trend.p_value:.2g}). A Weibull treats them as alike, so it and any "
                "interval drawn from it would mislead."
            )
        weibull, _, lognormal = self.candidates
        if self.poor_fit:
            yield (
                "The failures do not follow one Weibull curve. They may mix failure modes, or "
                "come from a weak batch. Fit each apart before relying on these figures."
            )
        elif weibull.aic - lognormal.aic > _CLEARLY_BETTER_AIC:
            yield (
                "A lognormal life fits clearly better than the Weibull. Its hazard falls again "
                "at great ages, so replacing by age may gain less than the Weibull suggests."
            )
        low, high = self.shape_bounds
        if self.method != "mle" and not low <= self.life.shape <= high:
            yield (
                "Rank regression gives a shape outside the bounds, since it ignores how long the "
                "survivors ran. Prefer --method mle."
            )

    def as_dict(self) -> dict[str, object]:
        life, bounds, regression = self.life, self.uncertainty, self.regression
        b10 = distribution.age_at(life, 0.9)
        return {
            "shape": life.shape,
            "scale": life.scale,
            "verdict": self.verdict,
            "sentence": self.sentence,
            "method": self.method,
            "unit": self.data.unit or None,
            "failures": self.data.failures,
            "suspensions": self.data.suspensions,
            "as_of": self.evidence.as_of and self.evidence.as_of.isoformat(),
            "confidence": bounds.confidence,
            **bounded("shape", life.shape, self.shape_bounds),
            **bounded("scale", life.scale, bounds.multiple_of_scale(0.0)),
            **bounded("b10", b10, bounds.age_at(0.9)),
            **bounded("mean_life", distribution.mean_life(life), bounds.mean_life()),
            "log_likelihood": self.candidates[0].log_likelihood,
            "rank_regression": regression
            and {"shape": regression.shape, "scale": regression.scale},
            "comparison": [candidate.as_dict() for candidate in self.candidates],
            "trend": self.trend and self.trend.as_dict(),
        }


def bounded(name: str, value: float | None, bounds: Bounds | None) -> dict[str, float | None]:
    """A figure and its bounds under the JSON keys that every result uses."""
    low, high = bounds or (None, None)
    return {name: value, f"{name}_lower": low, f"{name}_upper": high}


def analyse_life(
    evidence: Evidence, *, method: str = "mle", confidence: float | str = 0.9
) -> LifeAnalysis:
    if method not in METHODS:
        raise unknown_choice("method", str(method), METHODS, "--method")
    level = confidence_level(confidence)
    fit = fit_weibull(evidence.data)
    ordered = evidence.data.in_order()
    points = plotting_positions(ordered)
    regression = rank_regression(*points)
    life = fit.life if method == "mle" else regression
    if life is None:
        raise RcmcbrError(
            f"{evidence.data.source}: rank regression needs two different failure times. Use "
            "--method mle.",
            title="Too few failure times",
        )
    return LifeAnalysis(
        evidence,
        method,
        life,
        uncertainty(fit, level),
        regression,
        candidates(fit),
        points,
        misfits(fit.life, ordered),
        find_trend(evidence.runs),
    )
