"""Keys take effect in the order in which they were pressed, however fast they come.

Textual hands each key to the focused widget at once, but runs a binding only after its key has
bubbled up to the app. Letters typed just after Tab or Backspace would overtake it.
"""

import asyncio
from collections.abc import Callable
from functools import partial
from time import monotonic

from textual import events
from textual.app import App
from textual.message_pump import MessagePump

# A key bubbles up, its binding posts a message, and that message moves the focus.
_ROUNDS = 3
_PATIENCE_SECONDS = 5
_HOLD_SECONDS = 2


class OrderedKeysApp(App[None]):
    def __init__(self) -> None:
        super().__init__()
        self.waiting_keys: asyncio.Queue[events.Event] = asyncio.Queue()
        self._holds: list[Callable[[], bool]] = []

    def hold_keys_while(self, busy: Callable[[], bool]) -> None:
        """For a moment at most: the keys typed ahead are meant for the screen that comes next."""
        self._holds.append(busy)

    def on_load(self) -> None:
        self.run_worker(self._feed_keys(), group="keys")

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key | events.Paste) and not event.is_forwarded:
            self.waiting_keys.put_nowait(event)
        else:
            await super().on_event(event)

    async def _feed_keys(self) -> None:
        while True:
            event = await self.waiting_keys.get()
            self.call_later(partial(super().on_event, event))
            await caught_up(self)
            await self._take_effect()
            deadline = monotonic() + _HOLD_SECONDS
            while self._holds:
                busy = self._holds.pop()
                while busy() and monotonic() < deadline:
                    await asyncio.sleep(0.01)
                await self._take_effect()
            self.waiting_keys.task_done()

    async def _take_effect(self) -> None:
        for _ in range(_ROUNDS):
            if self.screen_stack:
                for node in (self.focused or self.screen).ancestors_with_self:
                    await caught_up(node)


async def caught_up(node: MessagePump) -> None:
    """Wait until the node has handled the messages that it has now, or has closed."""
    reached = asyncio.get_running_loop().create_future()
    if node.call_later(lambda: reached.set_result(None)):
        # The app has no task of its own, and ends whatever waits here when it closes.
        ends = [node.task] if node.is_running and not isinstance(node, App) else []
        await asyncio.wait(
            (reached, *ends), timeout=_PATIENCE_SECONDS, return_when=asyncio.FIRST_COMPLETED
        )
