"""How long work says how far it has got."""

from collections.abc import Callable

# Called with the share that is done, from 0 to 1. It may raise, to cancel the work.
Progress = Callable[[float], None]
