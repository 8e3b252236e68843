"""Which work orders are failures, and which are routine or cancelled."""

import re
from collections.abc import Iterable

from rcmcbr.cases.importing.vocabulary import Vocabulary
from rcmcbr.tables.text import name_key

# Where fewer of a type's texts than this name a fault, the type stands for planned work.
_FAULT_SHARE = 0.3


class Triage:
    """Tells failures from routine work, by an order's type and then by its text."""

    def __init__(self, words: Vocabulary, orders: Iterable[tuple[str, str]]) -> None:
        lists = ("routine_types", "corrective_types", "routine_texts", "fault_texts")
        self._routine_type, self._corrective_type, self._routine, self._fault = (
            _any_of(words.phrases("orders", name)) for name in lists
        )
        self._equipment = _any_of(words.phrases("orders", "equipment_names"))
        self._repair = _any_of(words.phrases("orders", "repair_texts"))
        self._search = _any_of(words.phrases("orders", "searches"))
        self._occasion = _any_of(words.phrases("orders", "occasions"))
        self._cancelled = _any_of(words.phrases("orders", "cancelled"))
        code = _any_of(words.phrases("orders", "planned_codes"))
        texts: dict[str, list[str]] = {}
        for kind, text in orders:
            texts.setdefault(kind, []).append(text)
        self._kinds = {}
        for kind, typed in texts.items():
            name, sample = _spaced(kind), typed[:500]
            if self._corrective_type.search(name):
                continue
            if self._routine_type.search(name) and not re.search(r"pm \d", name):
                self._kinds[kind] = "routine"
            elif code.search(name):
                faults = sum(self._names_fault(_spaced(text)) for text in sample)
                self._kinds[kind] = "planned" if faults < _FAULT_SHARE * len(sample) else ""

    def routine(self, kind: str, text: str) -> str:
        """Why this order is no failure; blank if it is one."""
        nature, typed = self._kinds.get(kind), _spaced(text)
        if nature == "routine":
            return f"routine work: its type is {kind}"
        if nature == "planned" and not self._names_fault(typed):
            return f"planned work: its type is {kind} and it names no fault"
        subject = self._occasion.split(typed, maxsplit=1)[0]
        is_service = self._routine.search(self._equipment.sub("", subject))
        if is_service and not (self._names_fault(typed) or self._repair.search(typed)):
            return "routine work, by its text"
        return ""

    def is_cancelled(self, status: str) -> bool:
        return bool(self._cancelled.search(_spaced(status)))

    def _names_fault(self, typed: str) -> bool:
        return bool(self._fault.search(self._search.sub("", typed)))


def type_pattern(words: Vocabulary) -> re.Pattern[str]:
    """Any name of a type of order."""
    lists = ("routine_types", "corrective_types", "planned_codes")
    return _any_of(phrase for name in lists for phrase in words.phrases("orders", name))


def _spaced(text: str) -> str:
    return name_key(text[:400]).replace("_", " ")


def _any_of(phrases: Iterable[str]) -> re.Pattern[str]:
    patterns = (re.escape(p).replace(r"\*", r"\w*").replace(r"\?", r"\w") for p in phrases)
    return re.compile(rf"\b(?:{'|'.join(patterns)})\b")
