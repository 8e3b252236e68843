"""The Find tab: matches follow the typing, and Enter takes one on to Revise."""

import time
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container, HorizontalGroup, VerticalGroup
from textual.widgets import Static

from rcmcbr.cases.case import LOCATION, Case
from rcmcbr.cycle.drafts import Draft
from rcmcbr.progress import Progress
from rcmcbr.retrieval.query import Match, Matches, Query
from rcmcbr.tui.filter_box import conditions_only, filter_message
from rcmcbr.tui.find.explanation import draft_document, match_document, welcome_document
from rcmcbr.tui.find.group import GroupDialog
from rcmcbr.tui.find.offers import Extra, Offer, Offers
from rcmcbr.tui.revise.opening import resume_draft, reuse_case
from rcmcbr.tui.session import Session
from rcmcbr.tui.tab import Tab
from rcmcbr.tui.widgets.dialogs import Confirm
from rcmcbr.tui.widgets.document_view import DocumentView
from rcmcbr.tui.widgets.field import Field
from rcmcbr.tui.widgets.job import Job
from rcmcbr.tui.widgets.text import WARNING, literal
from rcmcbr.wording import counted

if TYPE_CHECKING:
    from rcmcbr.retrieval.search import Retriever

_MORE_MATCHES = 10
_NEXT_KEY_SECONDS = 0.04  # a burst of keys makes one search


class FindTab(Tab):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "take", "Revise", priority=True),
        Binding("up", "move(-1)", show=False),
        Binding("down", "move(1)", "Choose", key_display="↑↓"),
        Binding("ctrl+n", "blank", "Blank case"),
        Binding("ctrl+o", "open_group", show=False),
        Binding("ctrl+r", "discard_draft", show=False),
        Binding("pageup", "turn_page(-1)", show=False),
        Binding("pagedown", "turn_page(1)", show=False),
        Binding("escape", "clear", show=False),
    ]
    SCOPED_CSS = False
    DEFAULT_CSS = """
    FindTab #failure, FindTab #failure:focus { background: $background; }
    FindTab #narrowing { padding-left: 1; }
    FindTab #narrowing > VerticalGroup { width: 1fr; margin-right: 1; }
    FindTab #narrowing Static { padding: 0 1; color: $text-muted; }
    FindTab Offers { height: auto; max-height: 60%; }
    .-wide FindTab #results { layout: horizontal; }
    .-wide FindTab Offers { width: 1fr; height: 100%; max-height: 100%; }
    .-tall FindTab #narrowing { margin-bottom: 1; }
    """

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        hint = "For example: pallets get stuck"
        self._fields = {
            "failure": Field(placeholder=hint, id="failure"),
            **{name: Field(placeholder="any", id=name) for name in LOCATION},
            "filter": Field(placeholder="e.g. policy=TBM", id="filter"),
        }
        self.offers, self._pane = Offers(), DocumentView(classes="pane")
        self._pane.can_focus = False
        self._indexing, self._searching = Job("Indexing the cases"), Job()
        self._opening, self._reading = Job("Opening the draft"), Job()
        self._retriever: Retriever | None = None
        self._matches: Matches | None = None
        self._drafts: list[Draft] = []
        self._wanted: int | None = None
        self._problem = ""
        self._after_search: list[Callable[[], None]] = []

    def compose(self) -> ComposeResult:
        failure, *others = self._fields.values()
        with VerticalGroup(classes="pane") as box:
            box.border_title = "What went wrong?"
            yield failure
        with HorizontalGroup(id="narrowing"):
            for field in others:
                yield VerticalGroup(Static(str(field.id).capitalize()), field)
        with Container(id="results"):
            yield self.offers
            yield self._pane
        yield from (self._indexing, self._searching, self._opening, self._reading)

    def enter(self) -> None:
        super().enter()
        self._drafts = self.session.drafts.all()
        self._list(self.offers.highlighted if self._matches else None)

    def reload(self) -> None:
        if not self._indexing.busy:
            self._indexing.start(
                self.session.download_model,
                lambda _: self._indexing.start(self._index, self._indexed, self._failed),
                self._failed,
                label="Downloading the model for search by meaning",
            )
        self._search(self.offers.highlighted if self._matches else None)

    def on_resize(self) -> None:
        self._list(self.offers.highlighted)

    def on_field_edited(self) -> None:
        self._wanted = None
        self._after_search.clear()
        self._search()

    def on_option_list_option_highlighted(self) -> None:
        self._describe()

    def on_option_list_option_selected(self) -> None:
        self._take()

    def action_take(self) -> None:
        self._when_current(self._take)
        self._searching.hold_keys()

    def action_move(self, rows: int) -> None:
        offers = self.offers
        self._when_current(offers.action_cursor_down if rows > 0 else offers.action_cursor_up)

    def action_turn_page(self, pages: int) -> None:
        self._pane.scroll_relative(y=pages * (self._pane.size.height - 1), animate=False)

    def action_blank(self) -> None:
        self._reuse(None)

    def action_clear(self) -> None:
        for field in self._fields.values():
            field.value = ""
        self._fields["failure"].focus()
        self.on_field_edited()

    def action_open_group(self) -> None:
        match = self.offers.current
        if isinstance(match, Match) and match.identical and self._retriever is not None:
            group = GroupDialog((match.case.id, *match.identical), self._retriever.case)
            self.app.push_screen(group, lambda case: self._reuse(case) if case else None)

    def action_discard_draft(self) -> None:
        if isinstance(draft := self.offers.current, Draft):
            question = Confirm("Discard this draft?", "Its answers will be lost.", "Discard")
            self.app.push_screen(question, lambda sure: self._discard(draft) if sure else None)

    def _discard(self, draft: Draft) -> None:
        self.session.drafts.discard(draft.name)
        self.enter()

    def _index(self, progress: Progress) -> "tuple[Retriever, dict[str, list[str]]]":
        retriever = self.session.retriever(progress)
        return retriever, {column: retriever.locations(column) for column in LOCATION}

    def _indexed(self, found: "tuple[Retriever, dict[str, list[str]]]") -> None:
        self._retriever, self.session.locations = found
        for column, names in self.session.locations.items():
            self._fields[column].completions = names
        self._entitle()
        self._describe()
        # If this fails, the screen that needs it will say why.
        self._reading.start(lambda _: self.session.warm_up(), lambda _: None, lambda _: None)

    @property
    def _query(self) -> Query:
        return Query(**{name: self._fields[name].value for name in ("failure", *LOCATION)})

    def _search(self, keep: int | None = None) -> None:
        query, conditions, k = self._query, self._fields["filter"].value, self._wanted

        def search(progress: Progress) -> Matches:
            time.sleep(_NEXT_KEY_SECONDS)
            progress(0)
            case_filter = conditions_only(conditions)
            return self.session.retriever().search(query, k=k, case_filter=case_filter, group=True)

        if query.filled:
            self._searching.start(search, partial(self._found, keep=keep), self._failed)
        else:
            self._searching.cancel()
            self._found(None)

    def _found(self, matches: Matches | None, keep: int | None = None) -> None:
        self._matches, self._problem = matches, ""
        self._list(keep)
        while self._after_search:
            self._after_search.pop(0)()

    def _failed(self, error: Exception) -> None:
        self._matches, self._problem = None, filter_message(error)
        self._after_search.clear()
        self._list()

    def _when_current(self, action: Callable[[], None]) -> None:
        """A key pressed straight after typing is meant for the matches that are on their way."""
        if self._searching.busy:
            self._after_search.append(action)
        else:
            action()

    def _list(self, keep: int | None = None) -> None:
        matches = self._matches
        offers: list[Offer] = [*(matches or ()), Extra.BLANK]
        if matches and len(matches) >= (self._wanted or 1) and matches.searched > len(matches):
            offers.append(Extra.MORE)
        start = len(matches) if matches and matches[0].poor else 0
        offers = [*offers, *self._drafts] if self._query.filled else [*self._drafts, *offers]
        self.offers.show(offers, start if keep is None else keep)
        self._entitle()

    def _entitle(self) -> None:
        matches, title = self._matches, literal("Nearest past cases")
        if self._problem:
            title = literal("Cannot search", WARNING)
        elif matches is not None and not matches:
            title = literal("No case matches", WARNING)
        elif matches and matches[0].poor:
            title = literal("Only poor matches: a blank case may suit better", WARNING)
        self.offers.border_title = title
        if matches is not None:
            self.offers.border_subtitle = f"{counted(matches.searched, 'case')} searched"
        elif self._retriever is not None:
            self.offers.border_subtitle = counted(len(self._retriever), "case")

    def _describe(self) -> None:
        offer, retriever = self.offers.current, self._retriever
        self._pane.border_subtitle = "PgDn for more" if isinstance(offer, Match | Draft) else ""
        if self._problem:
            self._pane.say(self._problem, "What is wrong")
        elif isinstance(offer, Match):
            self._pane.show(match_document(offer))
        elif isinstance(offer, Draft):
            self._pane.show(draft_document(offer))
        elif offer is Extra.MORE:
            self._pane.say(f"Enter lists the next {_MORE_MATCHES}.", "More matches")
        elif self._query.filled:
            self._pane.say("Enter starts a new case from what you typed alone.", "Blank case")
        elif retriever is None:
            self._pane.show(welcome_document(None, ()))
        else:
            self._pane.show(welcome_document(len(retriever), retriever.warnings))

    def _take(self) -> None:
        self._after_search.clear()
        offer = self.offers.current
        if isinstance(offer, Draft):
            resume_draft(self._opening, self.session, offer, self._back)
        elif offer is Extra.MORE:
            shown = len(self._matches or ())
            self._wanted = shown + _MORE_MATCHES
            self._search(keep=shown)
        else:
            self._reuse(offer.case if isinstance(offer, Match) else None)

    def _reuse(self, case: Case | None) -> None:
        typed = self._query.as_dict()
        typed["functional_failure"] = typed.pop("failure")
        reuse_case(self, self.session, case, typed, self._back)

    def _back(self, retained: Case | None) -> None:
        if retained is not None:
            self.action_clear()
        self.enter()
