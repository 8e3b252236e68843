"""One reading of the case base, filtered and sorted again at each key without redoing the work."""

from collections.abc import Sequence
from functools import cached_property

from rcmcbr.cases.case import Cases
from rcmcbr.cases.listing import sorted_positions
from rcmcbr.tui.filter_box import filtered_positions, searched_texts


class Listing:
    def __init__(self, cases: Cases) -> None:
        self.cases = cases
        self._orders: dict[tuple[str, bool], Sequence[int]] = {}

    @cached_property
    def _texts(self) -> list[str]:
        return searched_texts(self.cases)

    def positions(self, text: str, sort: str, descending: bool, show_all: bool) -> list[int]:
        texts = self._texts if text.strip() else None
        chosen = set(filtered_positions(self.cases, text, include_retired=show_all, texts=texts))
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
