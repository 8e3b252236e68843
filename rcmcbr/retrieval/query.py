"""What is asked of a search, and what comes back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import overload

from rcmcbr.cases.case import LOCATION, Case
from rcmcbr.errors import RcmcbrError
from rcmcbr.tables.text import fold

FIELDS = ("failure", *LOCATION)
LONGEST_QUERY = 10_000


class BadQuery(RcmcbrError):
    """The fault is in this one query, so the rest of a batch can go on."""


@dataclass(frozen=True)
class Query:
    """What went wrong, and where. Any of the four may be blank."""

    failure: str = ""
    section: str = ""
    installation: str = ""
    equipment: str = ""

    def as_dict(self) -> dict[str, str]:
        return {name: getattr(self, name) for name in FIELDS}

    @property
    def filled(self) -> dict[str, str]:
        """The fields that hold something to search for."""
        return {name: text for name, text in self.as_dict().items() if fold(text)}

    def check(self) -> None:
        length = sum(map(len, self.as_dict().values()))
        if length > LONGEST_QUERY:
            raise BadQuery(
                f"The query has {length:,} characters and the limit is {LONGEST_QUERY:,}. "
                "Keep the words that say what failed and how.",
                title="Query too long",
            )
        if not self.filled:
            raise BadQuery(
                "The query is empty. Say what went wrong, or give a section, installation or "
                "equipment.",
                title="Empty query",
            )


@dataclass(frozen=True)
class Match:
    """A case, and why it was found.

    `fields` holds the score of each query field and `parts` its share of `similarity`.
    `words` are the case's words that matched; `expansions` say how shorthand was read.
    `identical` lists the other cases that this one stands for in a grouped search.
    """

    case: Case
    similarity: float
    fields: Mapping[str, float]
    parts: Mapping[str, float]
    words: tuple[str, ...]
    expansions: Mapping[str, str]
    poor: bool
    identical: tuple[int, ...] = ()

    @property
    def count(self) -> int:
        return 1 + len(self.identical)

    def as_dict(self) -> dict[str, object]:
        return {
            "id": self.case.id,
            "similarity": self.similarity,
            "poor": self.poor,
            "fields": dict(self.fields),
            "parts": dict(self.parts),
            "words": list(self.words),
            "expansions": dict(self.expansions),
            "identical": list(self.identical),
            "case": self.case.as_dict(),
        }


@dataclass(frozen=True)
class Matches(Sequence[Match]):
    """The answer to one query, best first. `searched` cases passed the filters."""

    query: Query
    matches: tuple[Match, ...]
    searched: int

    def __len__(self) -> int:
        return len(self.matches)

    @overload
    def __getitem__(self, index: int) -> Match: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Match]: ...
    def __getitem__(self, index: int | slice) -> Match | Sequence[Match]:
        return self.matches[index]

    def as_dict(self) -> dict[str, object]:
        return {"query": self.query.as_dict(), "matches": [match.as_dict() for match in self]}
