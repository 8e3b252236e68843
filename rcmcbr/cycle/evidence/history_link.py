"""Which of the history's failures are this one."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from rcmcbr.cases.history import History
from rcmcbr.cycle.evidence.likeness import SAME_FAILURE, Likeness, same_name
from rcmcbr.cycle.evidence.subject import Subject
from rcmcbr.tables.text import fold
from rcmcbr.wording import counted

# With fewer failures of its own, a machine borrows those of the same equipment elsewhere.
_ENOUGH_ALONE = 5
_OTHER_CHOICES = 8


@dataclass(frozen=True)
class HistoryLink:
    """`key` is what the planner's choice is stored as. `automatic` ones may be taken unasked."""

    key: str
    about: str
    positions: frozenset[int]
    automatic: bool = False

    @property
    def label(self) -> str:
        return f"{self.about} ({counted(len(self.positions), 'failure')})"


class HistoryLinks:
    def __init__(self, history: History, likeness: Likeness) -> None:
        self._history, self._likeness = history, likeness

    def likely(self, subject: Subject) -> list[HistoryLink]:
        """The same failure of the same equipment, best first."""
        if not subject.equipment:
            same = self._same_failure(subject, self._here(subject, range(len(self._history))))
            about = f"Like failures in {subject.installation or 'the plant'}"
            # With no place at all, "leak" would pool the leaks of unrelated machines.
            return [HistoryLink("here", about, same, bool(subject.installation))] if same else []
        anywhere = self._of_equipment(subject.equipment)
        fleet = self._same_failure(subject, anywhere)
        here = frozenset(self._here(subject, fleet))
        about = f"{subject.equipment}: {subject.mode or subject.failure or 'any failure'}"
        links = [HistoryLink("here", about, here, True)] if here else []
        if fleet != here:
            wider = HistoryLink("fleet", f"{about}, on every machine", fleet, True)
            links.insert(len(links) if len(here) >= _ENOUGH_ALONE else 0, wider)
        return links

    def choices(self, subject: Subject) -> list[HistoryLink]:
        """The likely ones, then others that the planner may know to be right."""
        return [*self.likely(subject), *(link for link in self._others(subject) if link.positions)]

    def _others(self, subject: Subject) -> Iterator[HistoryLink]:
        history = self._history
        own = frozenset(self._here(subject, self._of_equipment(subject.equipment)))
        yield HistoryLink("equipment", f"{subject.equipment}: any failure", own)
        for key, name, rows in self._commonest("failure_mode", own):
            yield HistoryLink(f"mode:{key}", f"{subject.equipment}: {name}", rows)
        alike = self._same_failure(subject, range(len(history)))
        for key, name, rows in self._commonest("equipment", alike):
            if not same_name(name, subject.equipment):
                yield HistoryLink(f"equipment:{key}", f"{name}: like failures", rows)

    def _commonest(
        self, column: str, rows: frozenset[int]
    ) -> list[tuple[str, str, frozenset[int]]]:
        names, groups = self._history.column(column), self._history.groups(column)
        shared = [(key, rows.intersection(group)) for key, group in groups.items() if key]
        shared.sort(key=lambda pair: -len(pair[1]))
        return [(key, names[min(held)], held) for key, held in shared[:_OTHER_CHOICES] if held]

    def _of_equipment(self, name: str) -> Sequence[int]:
        for column in ("equipment", "asset"):
            groups = self._history.groups(column)
            if name and fold(name) in groups:
                return groups[fold(name)]
        groups = self._history.groups("equipment")
        return [row for key, rows in groups.items() if same_name(key, name) for row in rows]

    def _here(self, subject: Subject, rows: Iterable[int]) -> list[int]:
        """A level that either side leaves blank does not count against a row."""
        chosen = list(rows)
        for column, name in (("section", subject.section), ("installation", subject.installation)):
            if name:
                cells = self._history.column(column)
                fitting = {c for c in {cells[row] for row in chosen} if fold(c) in ("", fold(name))}
                chosen = [row for row in chosen if cells[row] in fitting]
        return chosen

    def _same_failure(self, subject: Subject, rows: Sequence[int]) -> frozenset[int]:
        modes, texts = self._history.column("failure_mode"), self._history.column("description")
        kinds = {(modes[row], texts[row]) for row in rows}
        if kinds == {("", "")} or not (subject.mode or subject.failures):
            return frozenset(rows)
        # Where the history codes its modes as the case does, the code decides.
        coded = bool(subject.mode) and fold(subject.mode) in {fold(mode) for mode, _ in kinds}
        # One functional failure has many modes, so it stands in only for a mode that is a code.
        wanted = [subject.mode] if subject.mode and not coded else [subject.mode, *subject.failures]
        same = {
            (mode, text)
            for mode, text in kinds
            if (
                fold(mode) == fold(subject.mode)
                if coded and mode
                else self._likeness.best(wanted, (mode, text), subject.places) >= SAME_FAILURE
            )
        }
        return frozenset(row for row in rows if (modes[row], texts[row]) in same)
