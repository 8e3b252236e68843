"""What a ranking was asked to do, in the same words for flags, studies and Python."""

from dataclasses import dataclass

from rcmcbr.errors import RcmcbrError
from rcmcbr.risk.entries import Entries, as_number
from rcmcbr.risk.methods.catalogue import find_method
from rcmcbr.risk.methods.method import Method
from rcmcbr.risk.weights import Weighting

SETTING_NAMES = ("method", "weights", "importance", "pairwise", "ideal", "range", "rating_scale")


@dataclass(frozen=True)
class RankOptions:
    """Of several `ideals` or `ranges` for one criterion, the last holds."""

    method: Method | None = None
    weighting: Weighting | None = None
    ideals: tuple[Entries, ...] = ()
    ranges: tuple[Entries, ...] = ()
    scale: float | None = None

    @classmethod
    def parse(
        cls,
        prefix: str = "--",
        *,
        method: object = None,
        weights: object = None,
        importance: object = None,
        pairwise: object = None,
        ideal: object = None,
        range: object = None,
        rating_scale: object = None,
    ) -> "RankOptions":
        """`prefix` goes before a setting's name in a message."""
        top = as_number(rating_scale)
        if rating_scale is not None and (top is None or top <= 1):
            name = "--rating-scale" if prefix == "--" else f"{prefix}rating_scale"
            raise RcmcbrError(f"{name}: give the top rating, a number above 1 such as 5.")
        return cls(
            None if method is None else find_method(str(method), f"{prefix}method"),
            Weighting.parse(prefix, weights, importance, pairwise),
            () if ideal is None else (Entries.parse(f"{prefix}ideal", ideal, "severity=6:7"),),
            () if range is None else (Entries.parse(f"{prefix}range", range, "cost=0:500"),),
            top,
        )

    def over(self, base: "RankOptions") -> "RankOptions":
        """These options, with `base` wherever they are silent."""
        return RankOptions(
            self.method or base.method,
            self.weighting or base.weighting,
            base.ideals + self.ideals,
            base.ranges + self.ranges,
            self.scale or base.scale,
        )

    @property
    def mentioned(self) -> list[str]:
        """Every criterion that the options name."""
        names = [name for entries in self.ideals + self.ranges for name in entries.values]
        return names + (self.weighting.names if self.weighting else [])
