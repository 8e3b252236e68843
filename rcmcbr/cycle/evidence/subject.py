"""The failure that evidence is wanted for."""

from dataclasses import dataclass, replace

from rcmcbr.cases.case import LOCATION, Case
from rcmcbr.cycle.revision import Revision

NO_LINK = "none"


@dataclass(frozen=True)
class Subject:
    """`former_failure` is the wording of the case that was reused, which records may share."""

    section: str = ""
    installation: str = ""
    equipment: str = ""
    failure: str = ""
    mode: str = ""
    cause: str = ""
    former_failure: str = ""

    @classmethod
    def of(cls, source: Revision | Case, reused: Case | None = None) -> "Subject":
        still_about_it = reused is not None and reused["failure_mode"] == source["failure_mode"]
        former = reused["functional_failure"] if reused and still_about_it else ""
        columns = (*LOCATION, "functional_failure", "failure_mode", "failure_cause")
        subject = cls(*(source[column].strip() for column in columns))
        if not (subject.failure or subject.mode):
            # Left blank, it would be given every failure of its equipment as its own.
            subject = replace(subject, failure=subject.cause or source["failure_effect"].strip())
        return replace(subject, former_failure=former)

    @property
    def places(self) -> tuple[str, ...]:
        return (self.section, self.installation, self.equipment)

    @property
    def failures(self) -> tuple[str, ...]:
        return tuple(filter(None, (self.failure, self.former_failure)))
