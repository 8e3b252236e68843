"""Work in the background, with progress, that can be cancelled and cannot end the app."""

import contextvars
import threading
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from time import monotonic
from typing import Any, TypeVar

from textual.content import Content
from textual.widgets import Static

from rcmcbr.progress import Progress
from rcmcbr.tui.ordered_keys import OrderedKeysApp
from rcmcbr.tui.widgets.dialogs import show_error
from rcmcbr.tui.widgets.text import KEY, literal

T = TypeVar("T")

_QUIET_SECONDS = 0.3
_BAR_CELLS = 20


class _Cancelled(BaseException):
    """Not an Exception, so that no handler inside the work swallows it."""


@dataclass
class _Run:
    work: Callable[[Progress], Any]
    done: Callable[[Any], object]
    failed: Callable[[Exception], object] | None
    label: str
    started: float
    fraction: float | None = None


class Job(Static):
    """A line that appears while its work is slow. Starting new work replaces the old."""

    DEFAULT_CSS = """
    Job { display: none; height: 1; padding: 0 1; background: $panel; text-wrap: nowrap; }
    """

    def __init__(self, label: str = "", *, cancellable: bool = False) -> None:
        """With no label it never shows."""
        super().__init__()
        self.cancellable = cancellable
        self._label = label
        self._wanted: _Run | None = None
        self._thread_busy = False

    def on_mount(self) -> None:
        self._ticker = self.set_interval(0.15, self._show_progress, pause=not self.busy)

    def on_unmount(self) -> None:
        self._wanted = None

    @property
    def busy(self) -> bool:
        return self._wanted is not None

    def start(
        self,
        work: Callable[[Progress], T],
        done: Callable[[T], object],
        failed: Callable[[Exception], object] | None = None,
        *,
        label: str = "",
    ) -> None:
        """`work(progress)` runs in a thread and must touch no widget; `done` and `failed` may.

        Without `failed`, an error is shown in the error dialog.
        """
        self._wanted = _Run(work, done, failed, label or self._label, monotonic())
        if self.is_mounted:
            self._ticker.resume()
        self._launch()

    def cancel(self) -> None:
        """The work stops at its next report of progress, and its result is dropped."""
        self._wanted = None
        self.display = False

    def hold_keys(self) -> None:
        """Keys typed ahead wait a moment for this work, whose result decides where they go."""
        if isinstance(self.app, OrderedKeysApp):
            self.app.hold_keys_while(lambda: self.busy)

    def on_click(self) -> None:
        if self.cancellable:
            self.cancel()

    def _launch(self) -> None:
        if self._wanted is not None and not self._thread_busy:
            self._thread_busy = True
            # Unlike Textual's workers, a daemon thread cannot hold up quitting.
            run = partial(contextvars.copy_context().run, self._work, self._wanted)
            threading.Thread(target=run, daemon=True).start()

    def _work(self, run: _Run) -> None:
        def progress(fraction: float) -> None:
            if run is not self._wanted:
                raise _Cancelled
            run.fraction = fraction

        report: Callable[[], object] | None
        try:
            report = partial(run.done, run.work(progress))
        except _Cancelled:
            report = None
        except Exception as error:
            report = partial(run.failed or partial(show_error, self), error)
        try:
            self.call_later(self._finish, run, report)
        except RuntimeError:  # the app has closed
            return

    def _finish(self, run: _Run, report: Callable[[], object] | None) -> None:
        self._thread_busy = False
        if run is self._wanted and report is not None:
            self.cancel()
            try:
                report()
            except Exception as error:
                show_error(self, error)
        self._launch()

    def _show_progress(self) -> None:
        run = self._wanted
        if run is None:
            self._ticker.pause()
        elif run.label and monotonic() - run.started > _QUIET_SECONDS:
            if run.fraction is None:
                measure = f"{monotonic() - run.started:.0f} s"
            else:
                filled = round(_BAR_CELLS * run.fraction)
                measure = f"{'█' * filled}{'░' * (_BAR_CELLS - filled)} {run.fraction:.0%}"
            way_out = Content.assemble(("  esc", KEY), " Cancel") if self.cancellable else ""
            self.update(Content.assemble(literal(f"{run.label}… {measure}"), way_out))
            self.display = True
