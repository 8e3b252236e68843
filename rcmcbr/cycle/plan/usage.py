"""How much the plant and its machines are used in a year, from the workspace's settings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from rcmcbr.cases.case import LOCATION, Cases
from rcmcbr.cases.intervals import RUNNING_HOURS
from rcmcbr.cases.workspace import Workspace
from rcmcbr.tables.text import fold, name_key
from rcmcbr.tables.toml_fields import Fields, Range

_ANY = Range(1e-3, 1e12, "a number above 0")
_RANGES = {
    RUNNING_HOURS: Range(1e-3, 8784, "a number above 0, and at most the 8784 hours of a year"),
    **dict.fromkeys(("shifts", "cycles", "starts", "km", "miles"), _ANY),
}

# A section, installation and equipment, folded. A blank one stands for all.
Scope = tuple[str, ...]


def usage_key(unit: str) -> str:
    return f"{name_key(unit)}_per_year"


@dataclass(frozen=True)
class Usage:
    amounts: dict[tuple[Scope, str], float]
    entries: dict[Scope, str]  # where in the settings each scope is

    def per_year(self, location: Sequence[str], unit: str) -> float | None:
        """The entry for the equipment comes before the installation's, and so on up."""
        known = (self.amounts.get((scope, unit)) for scope in _scopes(location))
        return next(filter(None, known), None)

    def unmatched(self, cases: Cases) -> list[str]:
        """A misspelt name would leave its machine on the plant's figure without a word."""
        unseen = {scope: place for scope, place in self.entries.items() if any(scope)}
        for location in set(zip(*map(cases.column, LOCATION), strict=True)) if unseen else ():
            for scope in _scopes(location):
                unseen.pop(scope, None)
        return [f"{place}: no case has this location. Check its name." for place in unseen.values()]


def load_usage(workspace: Workspace) -> Usage:
    settings = Fields(workspace.settings("plan"), str(workspace.settings_path), "plan")
    settings.allow(("usage",))
    usage = Usage({}, {})
    for entry in settings.rows("usage") if "usage" in settings else ():
        entry.allow((*LOCATION, *map(usage_key, _RANGES)))
        scope = tuple(fold(entry.text(column, "")) for column in LOCATION)
        usage.entries[scope] = entry.place()
        for unit, within in _RANGES.items():
            amount = entry.optional_number(usage_key(unit), within)
            if amount and usage.amounts.setdefault((scope, unit), amount) != amount:
                raise entry.refuse("it is given twice for one place. Keep one.", usage_key(unit))
    return usage


def _scopes(location: Sequence[str]) -> Iterator[Scope]:
    """Those that cover a location, the narrowest first."""
    return (scope[::-1] for scope in product(*((fold(name), "") for name in location[::-1])))
