"""A planner at the keyboard. Tests are plain functions; the app's loop runs while they wait."""

import asyncio
import gc
import time

import pytest
from textual import events
from textual.keys import _character_to_key
from textual.screen import Screen

from rcmcbr.tui.app import PlannerApp
from rcmcbr.tui.ordered_keys import caught_up
from rcmcbr.tui.widgets.job import Job

PATIENCE_SECONDS = 60


class Planner:
    def __init__(self, casebase, size, wait=True):
        self.app = PlannerApp(casebase)
        self.presses = 0
        self._runner = asyncio.Runner()
        self._orders = asyncio.Queue()
        self._life = self._runner.get_loop().create_task(self._live(size))
        self.settle(jobs=wait)

    async def _live(self, size):
        async with self.app.run_test(size=size, notifications=True) as self.pilot:
            while order := await self._orders.get():
                action, result = order
                try:
                    outcome = action()
                    result.set_result(await outcome if asyncio.iscoroutine(outcome) else outcome)
                except Exception as error:
                    result.set_exception(error)

    def call(self, action):
        """Run a function or a coroutine function inside the app. A crash of the app is raised."""

        async def wait():
            result = asyncio.get_running_loop().create_future()
            self._orders.put_nowait((action, result))
            while not result.done():
                await asyncio.wait((result, self._life), timeout=0.5, return_when="FIRST_COMPLETED")
                if self.app._exception is not None:
                    raise self.app._exception
                if self._life.done():
                    self._life.result()
            return result.result()

        return self._runner.run(wait())

    def quit(self):
        if not self._life.done():
            self._orders.put_nowait(None)
            try:
                self._runner.get_loop().run_until_complete(self._life)
            finally:
                self._runner.close()

    def press(self, *keys, wait=True):
        """All at once, as fast as a terminal could send them. `wait=False` waits for no Job."""
        self.presses += len(keys)
        self._send([events.Key(key, key if len(key) == 1 else None) for key in keys], wait)

    def type(self, text, wait=True):
        keys = [("ctrl+j", None) if c == "\n" else (_character_to_key(c), c) for c in text]
        self._send([events.Key(*key) for key in keys], wait)

    def paste(self, text, wait=True):
        self._send([events.Paste(text)], wait)

    def click(self, text, times=1):
        """With the mouse, on the first place where the screen shows this text."""
        rows = self.sees(text).splitlines()
        y, line = next((y, row) for y, row in enumerate(rows) if text in row)
        self.call(lambda: self.pilot.click(offset=(line.index(text), y), times=times))
        self.settle()

    def _send(self, inputs, wait):
        async def send():
            with self.app.batch_update():
                for event in inputs:
                    self.app.post_message(event)
                await asyncio.wait_for(self._settle(jobs=False), PATIENCE_SECONDS)

        self.call(send)
        self.settle(jobs=wait)

    def settle(self, jobs=True):
        self.call(lambda: asyncio.wait_for(self._settle(jobs), PATIENCE_SECONDS))

    async def _settle(self, jobs):
        app, quiet = self.app, 0
        while quiet < 2 and app.is_running and not app._exit:
            await caught_up(app)
            await app.waiting_keys.join()
            nodes = [node for screen in app.screen_stack for node in screen.walk_children()]
            waiting = [n for n in (*nodes, *app.screen_stack, app) if n.message_queue_size]
            busy = jobs and any(isinstance(node, Job) and node.busy for node in nodes)
            for node in (*waiting, app.screen):
                await caught_up(node)
            quiet = 0 if waiting or busy else quiet + 1
            await asyncio.sleep(0.005 if busy else 0)

    @property
    def text(self):
        """What is on the screen, line by line."""

        async def read():
            for _ in range(2):
                await self.pilot._wait_for_screen()
                self.app.screen._on_timer_update()
            strips = self.app.screen._compositor.render_strips()
            return "\n".join(strip.text.rstrip() for strip in strips)

        return self.call(read)

    def sees(self, *texts):
        """Waits until the screen shows each of these, and gives it. Fails if it never does."""
        deadline = time.monotonic() + PATIENCE_SECONDS / 4
        while True:
            screen = self.text
            missing = [text for text in texts if text not in screen]
            if not missing:
                return screen
            assert time.monotonic() < deadline, f"{missing} not on the screen:\n{screen}"
            self.call(lambda: asyncio.sleep(0.05))
            self.settle(jobs=False)

    def notice_changes(self):
        """As the app does by itself every few seconds."""
        self.call(self.app.screen.look_for_changes)
        self.settle()


@pytest.fixture
def open_app(monkeypatch):
    """open_app(workspace, size=(80, 24)) gives a Planner. With None it is the first run."""
    planners = []
    # Most of the time would go on frames that nobody sees. `text` draws the screen in full.
    monkeypatch.setattr(Screen, "_compositor_refresh", lambda self: self._dirty_widgets.clear())

    def start(workspace=None, size=(80, 24), wait=True):
        planners.append(Planner(workspace and workspace.casebase, size, wait))
        return planners[-1]

    thresholds = gc.get_threshold()
    gc.set_threshold(100_000)  # widgets make many small objects, and few cycles
    yield start
    gc.set_threshold(*thresholds)
    for planner in planners:
        planner.quit()
