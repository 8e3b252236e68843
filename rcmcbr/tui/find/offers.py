"""The list under the search: matches, a blank case, and drafts."""

from collections.abc import Sequence
from enum import Enum

from textual import events
from textual.content import Content
from textual.widgets import OptionList

from rcmcbr.cycle.drafts import Draft
from rcmcbr.retrieval.query import Match
from rcmcbr.tui.find.explanation import draft_line, match_lines
from rcmcbr.tui.widgets.text import literal


class Extra(Enum):
    BLANK = "   + Start a blank case"
    MORE = "   ↓ Show more matches"


Offer = Match | Draft | Extra


class Offers(OptionList, can_focus=False):
    """The cursor stays in the search boxes, and the arrow keys reach here from there."""

    DEFAULT_CSS = "Offers { text-wrap: nowrap; text-overflow: ellipsis; }"

    def __init__(self) -> None:
        super().__init__(classes="pane")
        self.offers: Sequence[Offer] = ()
        self._marked: int | None = None
        self._roomy = False

    @property
    def current(self) -> Offer | None:
        return None if self.highlighted is None else self.offers[self.highlighted]

    def show(self, offers: Sequence[Offer], start: int) -> None:
        self.offers, self._marked = offers, None
        self._roomy = self.screen.has_class("-wide", "-tall")
        options: list[Content | None] = []
        for offer in offers:
            options.append(self._prompt(offer, marked=False))
            if self._roomy and isinstance(offer, Match):
                options.append(None)  # a rule
        self.set_options(options)
        self.highlighted = min(start, len(offers) - 1)

    def on_option_list_option_highlighted(self) -> None:
        before, self._marked = self._marked, self.highlighted
        for index in (before, self._marked):
            if index is not None:
                marked = index == self._marked
                self.replace_option_prompt_at_index(index, self._prompt(self.offers[index], marked))

    def on_click(self, event: events.Click) -> None:
        """The first click shows a case, and a second takes it."""
        index = event.style.meta.get("option")
        if index not in (None, self.highlighted) and not isinstance(self.offers[index], Extra):
            event.prevent_default()
            self.highlighted = index

    def _prompt(self, offer: Offer, marked: bool) -> Content:
        if isinstance(offer, Match):
            text = match_lines(offer, roomy=self._roomy)
        else:
            text = draft_line(offer) if isinstance(offer, Draft) else literal(offer.value)
        return Content("▸" if marked else " ") + Content("\n ").join(text.split("\n"))
