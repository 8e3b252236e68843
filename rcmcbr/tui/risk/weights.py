"""How much severity, occurrence and detection count in the ranking."""

from dataclasses import dataclass
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import Static

from rcmcbr.cases.workspace import Workspace
from rcmcbr.errors import RcmcbrError
from rcmcbr.risk.options import RankOptions
from rcmcbr.risk.rank import choose_weights
from rcmcbr.risk.ratings import Ratings
from rcmcbr.risk.weights import EQUAL, Weighting, Weights
from rcmcbr.tui.widgets.dialogs import Dialog, button
from rcmcbr.tui.widgets.field import Field, FieldRow
from rcmcbr.tui.widgets.text import MUTED, literal


@dataclass(frozen=True)
class WeightChoice:
    weighting: Weighting | None
    save: bool


def weights_text(names: tuple[str, ...], weights: Weights) -> str:
    pairs = zip(names, weights.crisp.tolist(), strict=True)
    return ", ".join(f"{name} {share:.0%}" for name, share in pairs)


class WeightsDialog(Dialog[WeightChoice]):
    AUTO_FOCUS = "Field"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+s", "use(True)", priority=True)]
    DEFAULT_CSS = "WeightsDialog .note { margin-bottom: 1; } WeightsDialog #sum { margin-top: 1; }"

    def __init__(self, ratings: Ratings, options: RankOptions, workspace: Workspace) -> None:
        super().__init__("How much does each rating count?")
        self._ratings, self._workspace = ratings, workspace
        try:
            shares = choose_weights(ratings, options, workspace)[0].crisp
        except RcmcbrError:  # faulty saved weights, which saving here replaces
            shares = Weights.equal(len(ratings.names)).crisp
        values = shares / shares[shares > 0].min()
        self._boxes = [
            Field(f"{value:.4g}", name=name)
            for name, value in zip(ratings.names, values.tolist(), strict=True)
        ]
        self._outcome = Static(id="sum")

    def body(self) -> ComposeResult:
        yield Static(
            "Numbers, where 2 counts twice as much as 1, or words from Very Low to Very High. "
            "Saved weights hold for every later ranking of this case base.",
            classes="note",
        )
        yield from (FieldRow(str(box.name).capitalize(), box) for box in self._boxes)
        yield self._outcome

    def buttons(self) -> ComposeResult:
        yield button("Try (Enter)", "screen.use(False)", primary=True)
        yield button("Save (Ctrl+S)", "screen.use(True)")
        yield button("Equal", "screen.equal")
        yield button("Cancel (Esc)", "screen.close")

    def on_mount(self) -> None:
        for box in self._boxes:
            box.select_all()
        self.on_field_edited()

    def on_field_edited(self) -> None:
        self._read()

    def on_field_submitted(self) -> None:
        self.action_use(False)

    def action_equal(self) -> None:
        for box in self._boxes:
            box.value = "1"
        self._boxes[0].focus()
        self._read()

    def action_use(self, save: bool) -> None:
        if (weighting := self._read()) is not None:
            self.dismiss(WeightChoice(weighting, save))

    def _read(self) -> Weighting | None:
        typed = {box.name: box.value.strip() for box in self._boxes}
        try:
            if blank := [str(name) for name, text in typed.items() if not text]:
                raise RcmcbrError(f"Give {blank[0]} a weight, or 0 to leave it out.")
            weighting = Weighting.parse("The ", typed)
            assert weighting is not None
            weights = weighting.weigh(self._ratings.criteria, self._workspace)
        except RcmcbrError as error:
            self._outcome.update(literal(str(error), "bold $text-error"))
            return None
        self._outcome.update(literal(f"So: {weights_text(self._ratings.names, weights)}", MUTED))
        is_equal = len({*weights.lower.tolist(), *weights.upper.tolist()}) == 1
        return Weighting.parse("", EQUAL) if is_equal else weighting
