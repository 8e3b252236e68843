"""A list whose cursor is a mark as well as a colour."""

from collections.abc import Sequence

from textual import events
from textual.content import Content
from textual.widgets import OptionList


class MarkedList(OptionList):
    def __init__(
        self, prompts: Sequence[Content] = (), start: int = 0, *, classes: str = ""
    ) -> None:
        super().__init__(classes=classes, compact="pane" not in classes)
        self.fill(prompts, start)

    def fill(self, prompts: Sequence[Content], start: int = 0, *, ruled: int = 0) -> None:
        """A line is drawn under each of the first `ruled` prompts."""
        self._prompts = prompts
        self._marked = min(start, len(prompts) - 1) if prompts else None
        options: list[Content | None] = []
        for index in range(len(prompts)):
            options += [self._prompt(index), None] if index < ruled else [self._prompt(index)]
        self.set_options(options)
        self.highlighted = self._marked

    def on_option_list_option_highlighted(self) -> None:
        before, self._marked = self._marked, self.highlighted
        for index in (before, self._marked) if before != self._marked else ():
            if index is not None:
                self.replace_option_prompt_at_index(index, self._prompt(index))

    def _prompt(self, index: int) -> Content:
        mark = Content("▸ " if index == self._marked else "  ")
        return mark + Content("\n  ").join(self._prompts[index].split("\n"))


class PreviewList(MarkedList, can_focus=False):
    """Its owner moves the cursor. The first click on a row shows it, and a second takes it."""

    def needs_preview(self, index: int) -> bool:
        return True

    def on_click(self, event: events.Click) -> None:
        index = event.style.meta.get("option")
        if index is not None and index != self.highlighted and self.needs_preview(index):
            event.prevent_default()
            self.highlighted = index
