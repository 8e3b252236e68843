"""One reading of the case base, filtered and sorted again at each key without redoing the work."""

from collections.abc import Sequence

from rcmcbr.cases.case import Cases
from rcmcbr.cases.listing import sorted_positions
from rcmcbr.tui.filter_box import Sieve


class Listing:
    def __init__(self, cases: Cases) -> None:
        self.cases, self._sieve = cases, Sieve(cases)
        self._orders: dict[tuple[str, bool], Sequence[int]] = {}

    def positions(self, text: str, sort: str, descending: bool, show_all: bool) -> list[int]:
        chosen = set(self._sieve.positions(text, include_retired=show_all))
        return [position for position in self._order(sort, descending) if position in chosen]

    def _order(self, sort: str, descending: bool) -> Sequence[int]:
        if (sort, descending) not in self._orders:
            every = range(len(self.cases))
            self._orders[sort, descending] = (
                sorted(every, key=self.cases.ids.__getitem__, reverse=descending)
                if sort == "id"
                else sorted_positions(self.cases, every, sort, descending=descending)
            )
        return self._orders[sort, descending]
