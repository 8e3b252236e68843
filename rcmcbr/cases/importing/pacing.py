"""Telling a caller how far a long import has come. A short one tells nothing."""

from collections.abc import Iterator, Sequence
from typing import TypeVar

from rcmcbr.progress import Progress

_Item = TypeVar("_Item")
_STRIDE = 2000


def stage(progress: Progress | None, start: float, end: float) -> Progress | None:
    """The progress of one part of the work."""
    if progress is None:
        return None
    return lambda fraction: progress(start + (end - start) * fraction)


def watched(items: Sequence[_Item], progress: Progress | None) -> Iterator[_Item]:
    for start in range(0, len(items), _STRIDE):
        yield from items[start : start + _STRIDE]
        if progress and len(items) > _STRIDE:
            progress(min(1, (start + _STRIDE) / len(items)))
