"""The history and studies of a workspace, read once, and a failure's links to them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TypeVar

from rcmcbr.cases.history import History, read_history
from rcmcbr.cases.workspace import Workspace
from rcmcbr.cycle.evidence.history_link import HistoryLink, HistoryLinks
from rcmcbr.cycle.evidence.likeness import Likeness
from rcmcbr.cycle.evidence.observed import Observed
from rcmcbr.cycle.evidence.study_link import StudyLink, study_links, system_studies
from rcmcbr.cycle.evidence.subject import NO_LINK, Subject
from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.faulttree.study.record import Study

Link = TypeVar("Link", HistoryLink, StudyLink)


@dataclass(frozen=True)
class Choice:
    """`key` goes into the revision's inputs, under "history" or "study"."""

    key: str
    label: str


class Sources:
    """A broken file costs only its own evidence: `problems` says which."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self._likeness = Likeness(workspace)
        self.observed = lru_cache(64)(self._observed)
        self.study_links = lru_cache(64)(self._study_links)

    @property
    def history(self) -> History:
        return self._history[0]

    @property
    def studies(self) -> list[Study]:
        return self._studies[0]

    @property
    def problems(self) -> list[str]:
        return [*self._history[1], *self._studies[1]]

    def read(self) -> None:
        """Read the files now, rather than at their first use."""
        _ = self._history, self._studies

    def history_choices(self, subject: Subject) -> list[HistoryLink]:
        return self._history_links.choices(subject)

    def study_link(self, subject: Subject, key: str = "") -> StudyLink | None:
        """The chosen one, as "crane" or "crane:F1", or else the best automatic one."""
        if key in ("", NO_LINK):
            return None if key else _first_automatic(self.study_links(subject))
        name, _, node = key.partition(":")
        studies = {study.name: study for study in self.studies}
        if name not in studies:
            raise unknown_choice("readable study", name, [*studies, NO_LINK])
        model = studies[name].model
        if node and node not in model.gates and node not in model.events:
            raise unknown_choice("gate or event", node, [*model.gates, *model.events], model.source)
        return StudyLink(studies[name], node or model.top)

    def cause_link(self, subject: Subject, key: str = "") -> StudyLink | None:
        """The gate whose causes to list. Choosing one of them must not make the list vanish."""
        link = self.study_link(subject, key)
        if link is None or link.event is None:
            return link
        gates = [g for g in self.study_links(subject) if g.event is None and g.study is link.study]
        return _first_automatic(gates)

    @cached_property
    def _history(self) -> tuple[History, list[str]]:
        try:
            history = read_history(self.workspace)
        except RcmcbrError as error:
            return History(""), [f"The history gives no evidence. {error}"]
        return history, list(history.warnings)

    @cached_property
    def _studies(self) -> tuple[list[Study], list[str]]:
        return system_studies(self.workspace)

    @cached_property
    def _history_links(self) -> HistoryLinks:
        return HistoryLinks(self.history, self._likeness)

    def _study_links(self, subject: Subject) -> list[StudyLink]:
        return study_links(self.studies, subject, self._likeness)

    def _observed(self, subject: Subject, key: str = "") -> Observed | None:
        if key == NO_LINK:
            return None
        if not key:
            link = _first_automatic(self._history_links.likely(subject))
        else:
            links = {link.key: link for link in self.history_choices(subject)}
            if key not in links:
                raise unknown_choice("match in the history", key, [*links, NO_LINK])
            link = links[key]
        return Observed(link, self.history) if link else None


def _first_automatic(links: Sequence[Link]) -> Link | None:
    return next((link for link in links if link.automatic), None)
