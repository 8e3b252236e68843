"""The Risk tab: what to work on first, and which cases need another look."""

from dataclasses import replace
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.content import Content
from textual.widgets import Static

from rcmcbr.cycle.evidence.review import Review, review_cases
from rcmcbr.errors import RcmcbrError
from rcmcbr.progress import Progress
from rcmcbr.reports.document import Document, Paragraph
from rcmcbr.reports.views.case import case_document
from rcmcbr.reports.views.evidence import review_document
from rcmcbr.reports.views.rank import ranking_document, sureness_document
from rcmcbr.risk.options import RankOptions
from rcmcbr.risk.rank import keep_weights, rank_failures
from rcmcbr.tables.delimited import collector_paused
from rcmcbr.tui.ahead import review_sources
from rcmcbr.tui.revise.opening import revise_again
from rcmcbr.tui.risk import listings
from rcmcbr.tui.risk.board import Board, Plant, rank_plant, rated_plant, usual_board
from rcmcbr.tui.risk.listings import Listing, Row
from rcmcbr.tui.risk.matrix import Matrix
from rcmcbr.tui.risk.methods import choose_method
from rcmcbr.tui.risk.weights import WeightChoice, WeightsDialog, weights_text
from rcmcbr.tui.session import Session
from rcmcbr.tui.tab import Tab
from rcmcbr.tui.widgets.caution import Caution
from rcmcbr.tui.widgets.dialogs import DocumentDialog, error_message
from rcmcbr.tui.widgets.document_view import DocumentView
from rcmcbr.tui.widgets.job import Job
from rcmcbr.tui.widgets.paged_table import PagedTable
from rcmcbr.tui.widgets.report_dialog import ReportDialog
from rcmcbr.tui.widgets.text import MUTED, literal
from rcmcbr.tui.widgets.view_strip import ViewStrip

_VIEWS = ("ranking", "matrix", "pareto", "review", "unrated")
_ROWS_IN_OVERVIEW, _ROWS_IN_REPORT = 10, 1000
# Each is a column of one table, and more would not fit in 80.
_ROWS_TESTED = 6
_WEIGHT_ORIGINS = {"saved": "saved: ", "given": "not saved: "}


class RiskTab(Tab):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "revise", "Revise"),
        Binding("right", "turn(1)", "View", key_display="←→", priority=True),
        Binding("left", "turn(-1)", show=False, priority=True),
        Binding("m,M", "method", "Method"),
        Binding("w,W", "weights", "Weights"),
        Binding("x,X", "report", "Report"),
        Binding("o,O", "overview", "Overview"),
        Binding("s,S", "test", "How sure?"),
    ]
    SCOPED_CSS = False
    DEFAULT_CSS = """
    RiskTab > .basis { height: 1; padding: 0 2; text-wrap: nowrap; text-overflow: ellipsis; }
    RiskTab > Horizontal { height: 2fr; min-height: 13; }
    RiskTab > DocumentView { height: 1fr; }
    RiskTab Matrix { display: none; width: 47; height: 100%; }
    RiskTab PagedTable { width: 1fr; }
    .-wide RiskTab Matrix { width: 67; }
    .-tall RiskTab > Horizontal { min-height: 23; }
    """

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._strip, self._basis, self._caution = ViewStrip(), Static(classes="basis"), Caution()
        self.table, self._pane = PagedTable(classes="pane"), DocumentView(classes="pane")
        self._matrix = Matrix()
        self._ranking = Job("Ranking the cases")
        self._reviewing = Job("Looking for cases to review", cancellable=True)
        self._testing = Job("Trying other weights and methods", cancellable=True)
        self._saving = Job("Saving")
        self._options, self._view = RankOptions(), _VIEWS[0]
        self._plant: Plant | None = None
        self._board: Board | None = None
        self._review: Review | None = None
        self._listing: Listing | None = None
        self._problem = self._review_problem = ""

    def compose(self) -> ComposeResult:
        yield from (self._strip, self._basis, Horizontal(self._matrix, self.table), self._pane)
        yield from (self._caution, self._ranking, self._reviewing, self._testing, self._saving)

    @property
    def row(self) -> Row | None:
        listing = self._listing
        return listing.row(self.table.cursor) if listing and listing.count else None

    def enter(self) -> None:
        self.screen.set_focus(self._matrix if self._view == "matrix" else self.table)

    def on_show(self) -> None:
        self._look_for_concerns()

    def on_hide(self) -> None:
        """The tab that is now in view should not have to share the processor."""
        self._reviewing.cancel()

    def reload(self) -> None:
        self._rank(self._options, self.table.cursor)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        if action == "revise":
            return self.row is not None
        if action == "test":
            return self._board is not None and len(self._board.ranking) > 1
        if action == "weights":
            return self._plant is not None
        return self._board is not None or action not in ("report", "overview")

    def on_view_strip_chosen(self, event: ViewStrip.Chosen) -> None:
        self._turn_to(event.view)

    def on_matrix_moved(self) -> None:
        self._show()

    def on_paged_table_highlighted(self) -> None:
        if (row := self.row) is not None:
            case = case_document(row.case)
            self._pane.show(replace(case, blocks=[Paragraph(row.remark, "verdict"), *case.blocks]))

    def on_paged_table_selected(self) -> None:
        self.action_revise()

    def action_turn(self, step: int) -> None:
        self._turn_to(_VIEWS[(_VIEWS.index(self._view) + step) % len(_VIEWS)])

    def action_revise(self) -> None:
        if (row := self.row) is not None:
            revise_again(self, self.session, row.case)

    def action_method(self) -> None:
        current = self._board.ranking.scoring.method if self._board else self._options.method
        choose_method(self, current, lambda m: self._rank(replace(self._options, method=m)))

    def action_weights(self) -> None:
        if self._plant is not None:
            dialog = WeightsDialog(self._plant.ratings, self._options, self.session.workspace)
            self.app.push_screen(dialog, self._weigh)

    def action_overview(self) -> None:
        if self._board is not None:
            ranking = replace(self._board.ranking, warnings=self._warnings())
            document = ranking_document(ranking, _ROWS_IN_OVERVIEW, with_flags=False)
            self.app.push_screen(DocumentDialog(replace(document, title="Overview")))

    def action_test(self) -> None:
        if (board := self._board) is None:
            return

        def test(progress: Progress) -> Document:
            ranking = rank_failures(
                board.plant.ratings,
                board.options,
                self.session.workspace,
                sensitivity=board.ranking.scoring.method.weighted,
                compare=True,
                progress=progress,
            )
            return sureness_document(ranking, _ROWS_TESTED)

        self._testing.start(test, lambda document: self.app.push_screen(DocumentDialog(document)))

    def action_report(self) -> None:
        board, review = self._board, self._review
        if self._view == "review" and review is not None:
            cautions = [Paragraph(warning, "warning") for warning in review.warnings]
            blocks = [*review_document(review.concerns).blocks, *cautions]
            dialog = ReportDialog("review", lambda _: Document("Cases to review", blocks))
            self.app.push_screen(dialog)
        elif board is not None:
            dialog = ReportDialog(
                "risk", lambda _: ranking_document(board.ranking, _ROWS_IN_REPORT, with_flags=False)
            )
            self.app.push_screen(dialog)

    def _weigh(self, choice: WeightChoice | None) -> None:
        if choice is None or (plant := self._plant) is None:
            return
        options = replace(self._options, weighting=choice.weighting)
        if choice.save:
            casebase = self.session.workspace.casebase
            self._saving.start(
                lambda _: keep_weights(plant.ratings, options, casebase), self._saved
            )
            self._saving.hold_keys()
        else:
            self._rank(options)

    def _saved(self, _: object) -> None:
        self.notify("The weights are saved.", timeout=3)
        self._rank(replace(self._options, weighting=None))

    def _rank(self, options: RankOptions, cursor: int = 0) -> None:
        session, self._options = self.session, options

        def rank(_: Progress) -> tuple[Plant, Board | Exception]:
            plant = session.remembered(rated_plant)
            try:
                if options == RankOptions():
                    board = session.remembered(usual_board)
                    return board.plant, board
                return plant, rank_plant(plant, options, session.workspace)
            except RcmcbrError as error:
                return plant, error

        self._testing.cancel()
        self._ranking.start(
            rank, lambda found: self._ranked(*found, cursor), lambda e: self._ranked(None, e, 0)
        )
        if self._board is not None:
            self._ranking.hold_keys()

    def _ranked(self, plant: Plant | None, outcome: Board | Exception, cursor: int) -> None:
        if plant is not self._plant:
            self._plant, self._review, self._review_problem = plant, None, ""
            self._reviewing.cancel()
        if isinstance(outcome, Board):
            self._board, self._problem = outcome, ""
            self._matrix.show(outcome)
        else:
            self._board, self._problem = None, error_message(outcome)
        self._basis.update(_basis(self._board) if self._board else "")
        self._look_for_concerns(cursor if self._view == "review" else 0)
        self._show(cursor)

    def _look_for_concerns(self, cursor: int = 0) -> None:
        if (plant := self._plant) is None or self._review or self._reviewing.busy:
            return

        def found(review: Review | None, problem: str = "") -> None:
            self._review, self._review_problem = review, problem
            self._show(cursor if self._view == "review" else self.table.cursor)

        @collector_paused()  # each full collection would stop the screen
        def review(progress: Progress) -> Review:
            sources = self.session.remembered(review_sources)
            return review_cases(self.session.workspace, plant.cases, None, progress, sources)

        self._reviewing.start(review, found, lambda error: found(None, error_message(error)))

    def _turn_to(self, view: str) -> None:
        self._view, self._matrix.display = view, view == "matrix"
        if view == "review":
            self._look_for_concerns()
            self._reviewing.hold_keys()
        self._show()
        self.enter()

    def _warnings(self) -> tuple[str, ...]:
        results = (self._board.ranking if self._board else None, self._review)
        every = [text for result in results if result is not None for text in result.warnings]
        return tuple(dict.fromkeys([*every, *filter(None, [self._review_problem])]))

    def _show(self, cursor: int = 0) -> None:
        self._show_counts()
        self._caution.show(self._warnings())
        self._listing = listing = self._list()
        self.table.columns = listing.columns if listing else ()
        self.table.border_title = listing.title if listing else ""
        if listing and listing.count:
            self.table.show(listing.count, lambda index: listing.row(index).cells, cursor)
        else:
            self.table.show(0, lambda _: ())
            problem = self._problem or self._review_problem
            waiting = "Not worked out yet. If you stop it, it starts again when you turn here."
            self._pane.say(listing.empty if listing else problem or waiting)
        self.refresh_bindings()

    def _show_counts(self) -> None:
        board, review = self._board, self._review
        labels = {view: view.capitalize() for view in _VIEWS} | {"review": "To review"}
        counts = {"review": len({concern.id for concern in review.concerns})} if review else {}
        if board is not None:
            counts |= {"ranking": len(board.ranking), "unrated": len(board.ranking.unrated)}
        labels |= {view: f"{labels[view]} {count:,}" for view, count in counts.items()}
        self._strip.show(labels, self._view, [view for view in _VIEWS[3:] if counts.get(view)])

    def _list(self) -> Listing | None:
        plant, board, review = self._plant, self._board, self._review
        if self._view == "review":
            return listings.to_review(plant, review.concerns) if plant and review else None
        if board is None:
            return None
        if self._view == "matrix":
            return listings.in_square(board, self._matrix.square)
        lists = {"ranking": listings.ranked, "pareto": listings.by_share}
        return lists.get(self._view, listings.unrated)(board)


def _basis(board: Board) -> Content:
    scoring = board.ranking.scoring
    weights = "play no part"
    if scoring.method.weighted:
        origin = _WEIGHT_ORIGINS.get(scoring.weights.origin)
        weights = (
            origin + weights_text(scoring.ratings.names, scoring.weights) if origin else "equal"
        )
    return Content.assemble(
        ("By ", MUTED), literal(scoring.method.title, "bold"), (" · weights ", MUTED), weights
    )
