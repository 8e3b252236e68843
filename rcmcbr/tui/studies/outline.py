"""The lines of a tree whose branches open and close. No size or depth troubles it."""

from collections import deque
from dataclasses import dataclass

from rcmcbr.faulttree.model import SystemModel

_LINES_AT_FIRST = 200
_LEVELS_DRAWN = 8


@dataclass(frozen=True, slots=True)
class Line:
    """A gate that feeds several others opens under one of them. Elsewhere it is an echo."""

    name: str
    depth: int
    guides: str
    is_echo: bool

    @property
    def indent(self) -> str:
        """Past a few levels, the depth is written instead of drawn."""
        return f"⋯{self.depth} {self.guides[6:]}" if self.depth > _LEVELS_DRAWN else self.guides


class Outline:
    def __init__(self, model: SystemModel) -> None:
        self.model = model
        self._homes: dict[str, str | None] = {model.top: None}
        self.opened: set[str] = set()
        queue, room = deque([model.top]), _LINES_AT_FIRST
        while queue:
            name = queue.popleft()
            inputs, home = self._inputs(name), self._homes[name]
            if inputs and (home is None or (home in self.opened and len(inputs) <= room)):
                self.opened.add(name)
                room -= len(inputs)
            fresh = [child for child in inputs if child not in self._homes]
            self._homes.update(dict.fromkeys(fresh, name))
            queue.extend(fresh)
        self._lay_out()

    @property
    def names(self) -> list[str]:
        """Everything under the top, the upper levels first."""
        return list(self._homes)

    def toggle(self, name: str) -> None:
        self.opened ^= {name}
        self._lay_out()

    def toggle_all(self) -> None:
        gates = self._homes.keys() & self.model.gates.keys()
        self.opened = {self.model.top} if gates <= self.opened else gates
        self._lay_out()

    def reveal(self, name: str) -> int:
        """Open the way to a name, and give its line."""
        home = self._homes.get(name)
        while home is not None:
            self.opened.add(home)
            home = self._homes[home]
        self._lay_out()
        return self.nearest(name)

    def nearest(self, name: str) -> int:
        """The line of a name or, if that is hidden, of the branch that holds it."""
        shown = {line.name: at for at, line in enumerate(self.lines) if not line.is_echo}
        while name not in shown:
            name = self._homes.get(name) or self.model.top
        return shown[name]

    def _inputs(self, name: str) -> list[str]:
        gate = self.model.gates.get(name)
        return list(dict.fromkeys(gate.inputs)) if gate else []

    def _lay_out(self) -> None:
        self.lines: list[Line] = []
        pending: list[tuple[str, str | None, int, str, bool]] = [
            (self.model.top, None, 0, "", True)
        ]
        while pending:
            name, parent, depth, above, is_last = pending.pop()
            is_echo = name in self.model.gates and self._homes[name] != parent
            branch = ("└ " if is_last else "├ ") * bool(depth)
            self.lines.append(Line(name, depth, above + branch, is_echo))
            if name in self.opened and not is_echo:
                below = (above + ("  " if is_last else "│ ") * bool(depth))[2 - 2 * _LEVELS_DRAWN :]
                inputs = self._inputs(name)
                pending += [(n, name, depth + 1, below, n == inputs[-1]) for n in reversed(inputs)]
