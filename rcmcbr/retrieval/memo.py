"""Remembering what a method returned, without keeping its object alive."""

from collections.abc import Callable, Hashable
from functools import lru_cache
from typing import Any, TypeVar
from weakref import proxy

T = TypeVar("T")


def remembered(owner: object, method: Callable[..., T], size: int) -> Callable[..., T]:
    """A cache on a bound method is a cycle, which would keep each outdated index in memory."""
    weak: Any = proxy(owner)

    def call(*arguments: Hashable) -> T:
        return method(weak, *arguments)

    return lru_cache(maxsize=size)(call)
