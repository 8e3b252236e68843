"""How much memory and time an exact analysis may take, and the watch that holds it to that."""

import os
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from rcmcbr.errors import RcmcbrError
from rcmcbr.progress import Progress

Result = TypeVar("Result")

MOST_VARIABLES = 100_000
_BYTES_PER_NODE = 70
_STACK_BYTES, _STACK_BYTES_PER_VARIABLE = 2**21, 2**11
_LARGEST_WINDOWS_STACK = 2**28 - 1  # Python refuses more
_POLL_SECONDS = 0.1
_starting = threading.Lock()


@dataclass(frozen=True)
class Budget:
    """`seconds` is allowed for each step: the diagram, the cut sets, a diagnosis."""

    memory_mb: float = 3500
    seconds: float = 300

    @property
    def nodes(self) -> int:
        """Nodes that the library may hold, with their share of its tables and cache."""
        return max(int(self.memory_mb * 2**20 / _BYTES_PER_NODE), 128)

    @property
    def diagram_nodes(self) -> int:
        """Nodes of finished diagrams, each of which may need a few decimals in a pass."""
        return self.nodes // 5


class AbandonedError(Exception):
    """Ends work that nobody is waiting for any more."""


class Watch:
    """Runs one step on a thread of its own.

    The caller can then give up in the middle of a long library call, and the library, which
    recurses once for each variable, gets a stack to match: Windows gives a program only 1 MB.
    """

    def __init__(self, budget: Budget, source: str, progress: Progress | None) -> None:
        self.budget = budget
        self._source = source
        self._progress = progress
        self._done = 0.0
        self._abandoned = False

    def tick(self, done: float) -> None:
        """The work calls this often, with the share of it that is done."""
        if self._abandoned:
            raise AbandonedError
        self._done = max(done, self._done)

    def run(self, work: Callable[[], Result], variables: int) -> Result:
        if variables > MOST_VARIABLES:
            raise self._refusal(f"{MOST_VARIABLES:,} events")
        results: list[Result] = []
        errors: list[BaseException] = []

        def attempt() -> None:
            try:
                results.append(work())
            except MemoryError:
                errors.append(self._refusal(f"{self.budget.memory_mb:,g} MB of memory"))
            except BaseException as error:
                errors.append(error)

        worker = threading.Thread(target=attempt, daemon=True)
        deadline = time.monotonic() + self.budget.seconds
        try:
            self._report()
            _start(worker, _STACK_BYTES + _STACK_BYTES_PER_VARIABLE * variables)
            while worker.is_alive():
                if (left := deadline - time.monotonic()) <= 0:
                    raise self._refusal(f"{self.budget.seconds:g} seconds")
                worker.join(min(left, _POLL_SECONDS))
                self._report()
        finally:
            self._abandoned = True
        if errors:
            raise errors.pop()
        return results[0]

    def _report(self) -> None:
        if self._progress:
            self._progress(self._done)

    def _refusal(self, limit: str) -> RcmcbrError:
        return RcmcbrError(
            f"{self._source}: the tree is too large to solve exactly within the limit of {limit}. "
            "Analyse its subsystems one at a time with --top, or replace a branch that shares no "
            "events with the rest by one event of the same probability.",
            title="Tree too large",
        )


def _start(worker: threading.Thread, stack_bytes: int) -> None:
    if os.name == "nt":
        stack_bytes = min(stack_bytes, _LARGEST_WINDOWS_STACK)
    with _starting:
        # Some systems take only whole pages.
        usual = threading.stack_size(stack_bytes - stack_bytes % 2**16)
        try:
            worker.start()
        finally:
            threading.stack_size(usual)
