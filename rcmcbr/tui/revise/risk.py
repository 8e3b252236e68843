"""Step 2: three ratings and their weights, with both RPNs live."""

from typing import ClassVar

from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.style import Style
from textual.widgets import OptionList, Static

from rcmcbr.cycle.evidence.advisor import Offers
from rcmcbr.cycle.evidence.needs import RATERS
from rcmcbr.cycle.evidence.ratings import combined
from rcmcbr.cycle.evidence.study_link import StudyLink
from rcmcbr.cycle.evidence.suggestion import Suggestion
from rcmcbr.cycle.revision import WEIGHTS
from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.study.record import Study
from rcmcbr.risk.rpn import equal_weights
from rcmcbr.risk.terms import FACTORS, TOP_RATING, Rating, TermScale
from rcmcbr.tui.revise.evidence.raters import RatersDialog
from rcmcbr.tui.revise.evidence.sketch import SketchDialog
from rcmcbr.tui.revise.step import Step
from rcmcbr.tui.revise.work import Work
from rcmcbr.tui.widgets.dialogs import show_error
from rcmcbr.tui.widgets.text import MUTED, WARNING, lines, literal, one_line

_RATING_WIDTH, _WEIGHT_WIDTH = 30, 11


class RiskStep(Step):
    """One list of terms serves whichever of the six cells above it has the cursor."""

    NAME = "Risk"
    COLUMNS = (*FACTORS, *WEIGHTS)
    EVIDENCE = ("risk",)
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "confirm", "Next", priority=True),
        Binding("right,tab", "shift(1)", show=False, priority=True),
        Binding("left,shift+tab", "shift(-1)", show=False, priority=True),
        Binding("down", "choose(1)", "Choose", key_display="↑↓", priority=True),
        Binding("up", "choose(-1)", show=False, priority=True),
        Binding("r,R", "raters", "Several raters"),
        Binding("e,E", "sketch", "No data? Estimate"),
    ]
    SCOPED_CSS = False
    DEFAULT_CSS = """
    RiskStep > #cells, RiskStep > OptionList { text-wrap: nowrap; text-overflow: ellipsis; }
    RiskStep > OptionList { height: 1fr; min-height: 5; }
    .-tall RiskStep > #cells { margin-bottom: 1; }
    .-short RiskStep > .lead { margin: 0; }
    """

    def __init__(self, work: Work) -> None:
        super().__init__(work)
        self.column, self._rank = self.COLUMNS[0], ""
        self._lead, self._cells = Static(classes="lead"), Static(id="cells")
        self._terms = OptionList(classes="pane")

    def compose(self) -> ComposeResult:
        yield from (self._lead, self._cells, self._terms)

    def enter(self, column: str = "") -> None:
        self.action_point(column or self.column)

    def action_point(self, column: str) -> None:
        self.column = column
        self.screen.set_focus(self._terms)
        self.show()
        self.refresh_bindings()
        self.post_message(self.Moved())

    def action_shift(self, cells: int) -> None:
        self.action_point(self.COLUMNS[(self.COLUMNS.index(self.column) + cells) % 6])

    def action_choose(self, rows: int) -> None:
        terms, rating = self._scale(self.column).terms, self._rating(self.column)
        index = terms.index(rating.term) + rows if rating else len(terms) // 2
        self.work.set({self.column: terms[max(0, min(index, len(terms) - 1))].name})

    def action_confirm(self) -> None:
        if self._rating(self.column) is None:
            self.notify(f"Rate the {self.column} first: use ↑ and ↓, or type 1 to 10.")
        elif self.column == self.COLUMNS[-1]:
            self.post_message(self.Finished())
        else:
            self.action_shift(1)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        columns = {"raters": FACTORS, "sketch": ("occurrence",)}
        return self.column in columns.get(action, self.COLUMNS)

    def action_raters(self) -> None:
        name, scale = RATERS[self.column], self._scale(self.column)

        def rated(typed: str | None) -> None:
            if typed is not None:
                self.work.set_inputs({name: typed})
                if typed.strip():
                    self.take(combined(typed, scale))

        self.app.push_screen(RatersDialog(scale, self.work.revision.inputs.get(name, "")), rated)

    def action_sketch(self) -> None:
        def saved(study: Study | None) -> None:
            if study is not None:
                self.work.set_inputs({"study": StudyLink(study, study.model.top).key})

        try:
            if not self.work["functional_failure"].strip():
                raise RcmcbrError("Say what went wrong first, in the Describe step (F2).")
            self.app.push_screen(SketchDialog(self.work), saved)
        except RcmcbrError as error:
            show_error(self, error)

    def wants(self, suggestion: Suggestion) -> bool:
        """A short screen needs its rows for the terms, and has the rank beside the RPNs."""
        if suggestion.kind == "rank":
            return self.screen.has_class("-tall")
        return self.column in suggestion.cells

    def consider(self, offers: Offers) -> None:
        ranks = (found.figures for found in offers.suggestions if found.kind == "rank")
        self._rank = next((f"Risk rank {r['rank']:,} of {r['of']:,}" for r in ranks), "")
        self._cells.update(self._table())

    def on_key(self, event: events.Key) -> None:
        if self.column in FACTORS and event.key in tuple("0123456789"):
            event.stop()
            self.work.set({self.column: event.key if event.key != "0" else str(TOP_RATING)})

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.work.set({self.column: self._scale(self.column).terms[event.option_index].name})
        self.action_confirm()

    def on_option_list_option_highlighted(self) -> None:
        """Home and End move the list's own cursor, which must never differ from the rating."""
        terms, rating = self._scale(self.column).terms, self._rating(self.column)
        index = self._terms.highlighted
        if index is not None and (rating is None or terms[index] != rating.term):
            self.work.set({self.column: terms[index].name})

    def show(self) -> None:
        work, scale, rating = self.work, self._scale(self.column), self._rating(self.column)
        lead = "Rate the failure. Change a weight if one factor matters more here."
        if any(map(work.is_old, FACTORS)):
            lead = f"* as in {work.source_name}. Check that each holds here."
        self._lead.update(one_line(lead))
        self._cells.update(self._table())
        factor = self.column.removeprefix("weight_").capitalize()
        question = scale.question if self.column in FACTORS else f"{factor}: {scale.question}"
        self._terms.border_title = one_line(question)
        self._terms.border_subtitle = "or type 1 to 10" if self.column in FACTORS else ""
        width = max(len(term.name) for term in scale.terms)
        self._terms.set_options(
            Content.assemble(
                "● " if rating and rating.term == term else "○ ",
                f"{term.rating:>2} " if self.column in FACTORS else "",
                one_line(f"{term.name:<{width}}  "),
                one_line(term.meaning, f"not bold {MUTED}"),
            )
            for term in scale.terms
        )
        self._terms.styles.max_height = len(scale.terms) + 2
        self._terms.highlighted = scale.terms.index(rating.term) if rating else None

    def _scale(self, column: str) -> TermScale:
        return self.work.rules.terms[column if column in FACTORS else "weight"]

    def _rating(self, column: str) -> Rating | None:
        usual = "" if column in FACTORS else equal_weights(self.work.rules.terms)[0]
        try:
            return self._scale(column).rating(self.work[column] or usual)
        except RcmcbrError:
            return None

    def _table(self) -> Content:
        risk = self.work.risk
        totals = (
            f" Fuzzy RPN   {f'{risk.fuzzy_rpn:.1f}' if risk else '–'}",
            f" Classic RPN {risk.rpn if risk else '–'}",
            f" {self._rank if risk else ''}",
        )
        rows = (
            Content.assemble(
                f"{factor.capitalize():<11}",
                self._cell(factor, _RATING_WIDTH),
                self._cell(weight, _WEIGHT_WIDTH),
                (total, "bold"),
            )
            for factor, weight, total in zip(FACTORS, WEIGHTS, totals, strict=True)
        )
        return lines(literal(f"{'':12}{'Rating':<{_RATING_WIDTH}}Weight", MUTED), *rows)

    def _cell(self, column: str, width: int) -> Content:
        rating = self._rating(column)
        text = literal("not rated", WARNING)
        if rating is not None:
            number = f"{rating.number:>2} " if column in FACTORS else ""
            text = one_line(f"{number}{rating.term.name}{'*' if self.work.is_old(column) else ''}")
        here = column == self.column
        cell = (Content("▸" if here else " ") + text).truncate(width, ellipsis=True, pad=True)
        cell = cell.stylize("bold on $primary 30%") if here else cell
        return cell.stylize(Style.from_meta({"column": column}))

    def on_click(self, event: events.Click) -> None:
        if column := event.style.meta.get("column"):
            self.action_point(column)
