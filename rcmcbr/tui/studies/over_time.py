"""The whole system over time: its reliability, replacements, RAM and repairs.

The calculations load on first use, in the background, since they are slow to import.
"""

from typing import ClassVar

from textual.binding import Binding, BindingType

from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.analysis import TreeAnalysis
from rcmcbr.progress import Progress
from rcmcbr.reports.document import Document
from rcmcbr.tables.values import parse_number
from rcmcbr.tui.studies.curves import reliability_document
from rcmcbr.tui.studies.page import DocumentPage
from rcmcbr.tui.widgets.ask import Ask


class ReliabilityPage(DocumentPage):
    heading = "Reliability"

    def show(self, analysis: TreeAnalysis) -> None:
        self.make(lambda progress: reliability_document(analysis, progress))


class SchedulePage(DocumentPage):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("t,T", "target", "Target")]
    heading = "Schedule"
    _target = 0.9

    def show(self, analysis: TreeAnalysis) -> None:
        target = self._target

        def work(progress: Progress) -> Document:
            from rcmcbr.reliability.system.schedule import plan_replacements
            from rcmcbr.reports.views.schedule import schedule_document

            return schedule_document(
                plan_replacements(analysis.study, analysis.hours, target, progress=progress)
            )

        self.make(work)

    def action_target(self) -> None:
        question = "Parts are replaced so that the chance of the system working stays above this."
        dialog = Ask("Target reliability", question, f"{100 * self._target:.10g}%", _read_target)
        self.app.push_screen(dialog, self._aim_at)

    def _aim_at(self, target: float | None) -> None:
        if target is not None and self.analysis is not None:
            self._target = target
            self.show(self.analysis)


class RamPage(DocumentPage):
    heading = "RAM"

    def show(self, analysis: TreeAnalysis) -> None:
        def work(progress: Progress) -> Document:
            from rcmcbr.reliability.system.ram.analysis import analyse_ram
            from rcmcbr.reports.views.ram import ram_document

            return ram_document(analyse_ram(analysis.study, analysis.hours, progress=progress))

        self.make(work)


class AvailabilityPage(DocumentPage):
    heading = "Uptime"

    def show(self, analysis: TreeAnalysis) -> None:
        def work(progress: Progress) -> Document:
            from rcmcbr.reliability.system.markov.analysis import analyse_markov
            from rcmcbr.reports.views.markov import markov_document

            return markov_document(
                analyse_markov(analysis.study, analysis.hours, progress=progress)
            )

        self.make(work)


def _read_target(text: str) -> float:
    number = parse_number(text) or 0
    target = number / 100 if number > 1 and "%" not in text else number
    if not 0 < target < 1:
        raise RcmcbrError("Give a share above 0% and below 100%, such as 90%.")
    return target
