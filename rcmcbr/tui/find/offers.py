"""The list under the search: matches, a blank case, and drafts."""

from collections.abc import Sequence
from enum import Enum

from textual.content import Content

from rcmcbr.cycle.drafts import Draft
from rcmcbr.retrieval.query import Match
from rcmcbr.tui.find.explanation import draft_line, match_lines
from rcmcbr.tui.widgets.marked_list import PreviewList
from rcmcbr.tui.widgets.text import literal


class Extra(Enum):
    BLANK = "   + Start a blank case"
    MORE = "   ↓ Show more matches"


Offer = Match | Draft | Extra


class Offers(PreviewList):
    DEFAULT_CSS = "Offers { text-wrap: nowrap; text-overflow: ellipsis; }"

    def __init__(self) -> None:
        super().__init__(classes="pane")
        self.offers: Sequence[Offer] = ()

    @property
    def current(self) -> Offer | None:
        return None if self.highlighted is None else self.offers[self.highlighted]

    def show(self, offers: Sequence[Offer], start: int) -> None:
        self.offers = offers
        roomy = self.screen.has_class("-wide", "-tall")
        matches = sum(isinstance(offer, Match) for offer in offers)
        self.fill([_prompt(offer, roomy) for offer in offers], start, ruled=matches * roomy)

    def needs_preview(self, index: int) -> bool:
        return not isinstance(self.offers[index], Extra)


def _prompt(offer: Offer, roomy: bool) -> Content:
    if isinstance(offer, Match):
        return match_lines(offer, roomy=roomy)
    return draft_line(offer) if isinstance(offer, Draft) else literal(offer.value)
