"""The footer. Textual's own runs off a narrow screen, and is slow to follow the focus."""

from textual import events
from textual.content import Content
from textual.style import Style
from textual.widget import Widget

from rcmcbr.tui.widgets.text import KEY

_GAP = Content("  ")
_SPELLINGS = {"escape": "Esc", "pagedown": "PgDn", "pageup": "PgUp", "slash": "/"}


def key_hint(key: str, description: str, shown_as: str | None = None) -> Content:
    """A click on it carries the key, as the "key" of its style's meta."""
    name = shown_as or _SPELLINGS.get(key, key.title())
    return Content.assemble((name, KEY), " ", description).stylize(Style.from_meta({"key": key}))


class Keys(Widget):
    """The keys that work now, nearest the cursor first, as far as they fit. Help always does."""

    ALLOW_SELECT = False
    DEFAULT_CSS = "Keys { dock: bottom; height: 1; padding: 0 1; background: $panel; }"

    def on_mount(self) -> None:
        self.screen.bindings_updated_signal.subscribe(self, lambda _: self.refresh())

    def render(self) -> Content:
        chain = (self.screen.focused or self.screen).ancestors_with_self
        entries: dict[str, Content] = {}
        for _, binding, enabled, _ in sorted(
            self.screen.active_bindings.values(), key=lambda active: chain.index(active.node)
        ):
            if binding.show and enabled:
                hint = key_hint(binding.key, binding.description, binding.key_display)
                entries.setdefault(binding.description, hint)
        last = [entries.pop("Help")] if "Help" in entries else []
        shown = list(entries.values())
        while shown and _GAP.join(shown + last).cell_length > self.size.width:
            shown.pop()
        return _GAP.join(shown + last)

    def on_click(self, event: events.Click) -> None:
        if key := event.style.meta.get("key"):
            self.app.simulate_key(key)
