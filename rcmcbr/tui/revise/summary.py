"""The running summary of a revision: beside the step on a wide screen, under it on a narrow."""

from textual.content import Content
from textual.widgets import Static

from rcmcbr.cases.case import Case
from rcmcbr.risk.terms import FACTORS
from rcmcbr.tui.revise.work import Work
from rcmcbr.tui.widgets.text import MUTED, lines, literal, one_line

_SHORTEST, _LONGEST = 28, 150


class Summary(Static):
    SCOPED_CSS = False
    DEFAULT_CSS = """
    Summary { height: 3; padding: 0 1; border-top: solid $border-blurred; }
    Summary { border-title-color: $text; border-title-style: bold; }
    .-narrow Summary { text-wrap: nowrap; text-overflow: ellipsis; }
    .-narrow.-short Summary.squeezed { height: 2; }
    .-wide Summary { width: 36; height: 100%; border: round $border-blurred; }
    """

    def __init__(self, work: Work) -> None:
        super().__init__()
        self._work = work

    def show(self) -> None:
        self.border_title = self._work.title
        self.refresh()

    def render(self) -> Content:
        work, case = self._work, Case(0, self._work.revision.cells)
        risk, outcome = work.risk, work.walk.outcome
        rpns = f"Fuzzy RPN {risk.fuzzy_rpn:.1f}, classic {risk.rpn}" if risk else ""
        ratings = [f"{f.capitalize()}: {work[f]}" for f in FACTORS if work[f]]
        if not self.screen.has_class("-wide"):
            decision = (outcome.policy.code if outcome else "", work["interval"], work["task"])
            failure = _joined(case["equipment"], case.failure)
            verdict = _joined(rpns or ("Partly rated" if ratings else "Not rated yet"), *decision)
            if self.size.height == 1:
                room = max(_SHORTEST, self.size.width - len(verdict) - 3)
                brief = one_line(failure if len(failure) <= room else case.failure)
                return brief.truncate(room, ellipsis=True) + one_line(f" · {verdict}", MUTED)
            return lines(one_line(failure), one_line(verdict, MUTED))
        sections = {
            "Where": [case.location],
            "Failure": [case.failure, case["failure_mode"] if case["functional_failure"] else ""],
            "Risk": [rpns, *ratings],
            "Policy": [f"{outcome.label} ({outcome.policy.code})" if outcome else ""],
            "Task": [work["task"], _joined(work["interval"], work["responsible"])],
        }
        return Content("\n\n").join(_section(*section) for section in sections.items())


def _section(title: str, texts: list[str]) -> Content:
    filled = [one_line(text).truncate(_LONGEST, ellipsis=True) for text in texts if text]
    return lines(literal(title, MUTED), *filled or [literal("–", MUTED)])


def _joined(*parts: str) -> str:
    return " · ".join(filter(None, parts))
