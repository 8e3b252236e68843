"""What the history shows of one failure: its rate, its cost and its pattern."""

from collections import defaultdict
from datetime import date
from functools import cached_property
from statistics import fmean

from rcmcbr.cases.history import History
from rcmcbr.cycle.evidence.history_link import HistoryLink
from rcmcbr.errors import RcmcbrError
from rcmcbr.reliability.life.analysis import LifeAnalysis, analyse_life
from rcmcbr.reliability.life.source import from_history
from rcmcbr.reliability.life.watch import Machine, Watch, machines, recorded_since, watch_periods
from rcmcbr.tables.text import fold

SIMULATED = "simulated"
_TAIL = 0.05


class Observed:
    """With `since`, only what came after that day counts."""

    def __init__(self, link: HistoryLink, whole: History, since: date | None = None) -> None:
        self.link, self._whole, self._since = link, whole, since
        self.failures = whole.take(link.positions)

    def after(self, day: date) -> "Observed":
        return Observed(self.link, self._whole, day)

    @cached_property
    def days(self) -> list[date]:
        """One for each failure. A machine's first record only starts its clock."""
        pairs = zip(machines(self.failures), self.failures.dates, strict=True)
        distinct = {(machine, moment.date()) for machine, moment in pairs}
        periods = self._periods
        return sorted(day for at, day in distinct if periods[at][0] < day <= periods[at][1])

    @property
    def count(self) -> int:
        return len(self.days)

    @property
    def years(self) -> float:
        """For which the machines were watched, added up."""
        return sum(max((end - start).days, 0) for start, end in self._periods.values()) / 365

    @property
    def per_year(self) -> float:
        return self.count / self.years

    @cached_property
    def rate_bounds(self) -> tuple[float, float]:
        """Exact 90% bounds for a Poisson count."""
        from scipy.special import gammaincinv

        least = float(gammaincinv(self.count, _TAIL)) if self.count else 0.0
        return least / self.years, float(gammaincinv(self.count + 1, 1 - _TAIL)) / self.years

    @cached_property
    def mean_cost(self) -> float | None:
        """A machine's records of one day are one failure. A cost of zero was never booked."""
        totals: defaultdict[tuple[Machine, date], float] = defaultdict(float)
        failures = self.failures
        for at, moment, cost in zip(
            machines(failures), failures.dates, failures.costs, strict=True
        ):
            if cost and cost > 0:
                totals[at, moment.date()] += cost
        return fmean(totals.values()) if totals else None

    @cached_property
    def analysis(self) -> LifeAnalysis | None:
        """None when there are too few failures to fit anything."""
        try:
            return analyse_life(from_history(self.failures, whole=self._whole))
        except RcmcbrError:
            return None

    @property
    def cautions(self) -> tuple[str, ...]:
        """The fit's warnings, less those on the file and the period, which are shown elsewhere."""
        shown = (*self._watch.warnings, *self.failures.warnings)
        return tuple(w for w in self.analysis.warnings if w not in shown) if self.analysis else ()

    @cached_property
    def source(self) -> str:
        invented = SIMULATED in map(fold, set(self.failures.column("source")))
        starts, ends = zip(*self._periods.values(), strict=True)
        period = f"{min(starts):%Y-%m} to {max(ends):%Y-%m}"
        return f"{'SIMULATED ' * invented}history, {period}: {self.link.about}"

    @cached_property
    def _periods(self) -> dict[Machine, tuple[date, date]]:
        since = self._since and recorded_since(self._whole, self._since)
        return {at: (since or start, end) for at, (start, end) in self._watch.periods.items()}

    @cached_property
    def _watch(self) -> Watch:
        return watch_periods(self._whole, self.failures)
