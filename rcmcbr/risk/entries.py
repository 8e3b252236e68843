"""Settings for each criterion, whether typed in a flag, written in TOML or passed from Python."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from rcmcbr.errors import RcmcbrError
from rcmcbr.tables.text import name_key
from rcmcbr.tables.values import has_doubtful_comma, is_number, parse_number

# Squares of larger numbers would lose the small ones beside them, or overflow.
_LARGEST = 1e15

# A comma parts two entries only if a name follows, so that 0,4 stays a number.
_BETWEEN_ENTRIES = re.compile(r"\s*;\s*|\s*,\s*(?=[^,;=]*=)")
_DASHED_SPAN = re.compile(r"\s*(\d[\d.,]*)\s*[-–]\s*(\d[\d.,]*)\s*")


@dataclass(frozen=True)
class Entries:
    """Values by name, and the flag or file that they came from."""

    place: str
    values: Mapping[str, object]

    @classmethod
    def parse(cls, place: str, given: object, example: str) -> "Entries":
        """From a mapping, from "a=1,b=2", or from several such texts."""
        if hasattr(given, "items"):
            pairs = [(str(name), value) for name, value in given.items()]
        else:
            texts = given if isinstance(given, list | tuple) else [given]
            pairs = [pair for text in texts for pair in _split(place, text, example)]
        if not pairs:
            raise RcmcbrError(f"{place} is empty. Write it like {example}.")
        seen: set[str] = set()
        for name, _ in pairs:
            if (key := name_key(name) or name) in seen:
                raise RcmcbrError(f'{place}: "{name}" is given twice. Keep one.')
            seen.add(key)
        return cls(place, dict(pairs))

    def numbers(self, name: str) -> list[float]:
        """An entry as one number, a list, or "2:4:2"."""
        value = self.values[name]
        if isinstance(value, str):
            dashed = _DASHED_SPAN.fullmatch(value)
            parts: list[object] = [*(dashed.groups() if dashed else value.split(":"))]
        else:
            is_list = isinstance(value, Iterable) and not isinstance(value, Mapping)
            parts = list(value) if is_list else [value]  # type: ignore[call-overload]
        numbers = [number for part in parts if (number := as_number(part)) is not None]
        if not parts or len(numbers) < len(parts):
            raise self.refusal(name, "is not a usable number. Write one, or several like 2:4")
        if any(map(has_doubtful_comma, parts)):
            raise self.refusal(name, "is ambiguous. Write thousands as 1000 and decimals as 1.5")
        return numbers

    def span(self, name: str) -> tuple[float, float]:
        """An entry as low:high. One number is both ends."""
        numbers = self.numbers(name)
        if len(numbers) > 2 or numbers[0] > numbers[-1]:
            raise self.refusal(name, "is not an interval. Write the low end first, like 1:10")
        return numbers[0], numbers[-1]

    def refusal(self, name: str, problem: str) -> RcmcbrError:
        shown = str(self.values[name])[:80]
        return RcmcbrError(f"{self.place}: {name}={shown} {problem}.", title="Cannot rank")


def as_number(value: object) -> float | None:
    if isinstance(value, str):
        value = parse_number(value)
    return float(value) if is_number(value) and -_LARGEST < value < _LARGEST else None


def _split(place: str, text: object, example: str) -> list[tuple[str, object]]:
    pairs: list[tuple[str, object]] = []
    for entry in filter(None, _BETWEEN_ENTRIES.split(str(text).strip(" ,"))):
        name, sign, value = entry.partition("=")
        if not (sign and name.strip() and value.strip()):
            raise RcmcbrError(f'{place}: cannot read "{entry[:80]}". Write it like {example}.')
        pairs.append((name.strip(), value.strip()))
    return pairs
