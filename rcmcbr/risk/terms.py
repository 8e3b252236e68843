"""The words in which a planner rates occurrence, severity and detection, and weighs them."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rcmcbr.cases.workspace import Workspace
from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.tables.text import name_key
from rcmcbr.tables.toml_file import read_toml
from rcmcbr.tables.values import parse_number

FACTORS = ("occurrence", "severity", "detection")
TOP_RATING = 10
_MIDDLE_WORDS = ("medium", "average", "moderate")
_SHIPPED = Path(__file__).parent / "data" / "terms.toml"


@dataclass(frozen=True)
class Term:
    name: str
    triangle: tuple[float, float, float]
    meaning: str = ""

    @property
    def score(self) -> float:
        """The paper's left-right defuzzification."""
        low, peak, high = self.triangle
        return (high / (1 + high - peak) + peak / (1 + peak - low)) / 2

    @property
    def rating(self) -> int:
        """The classic 1-10 rating that the term stands for."""
        return max(1, round(self.triangle[1]))


@dataclass(frozen=True)
class Rating:
    """A term and its classic rating. They differ when a number between two terms was given."""

    term: Term
    number: int


@dataclass(frozen=True)
class TermScale:
    """Terms from the riskiest, or weightiest, down."""

    name: str
    question: str
    terms: tuple[Term, ...]

    def find(self, text: str) -> Term | None:
        wanted = name_key(text).replace("_", "")
        return next((t for t in self.terms if name_key(t.name).replace("_", "") == wanted), None)

    def term(self, text: str) -> Term:
        """The term with this name, or nearest to this 1-10 number."""
        return self.rating(text).term

    def nearest(self, number: float) -> Term:
        """Halfway between two terms, the riskier one is taken."""
        if self.name == "weight":
            return min(self.terms, key=lambda term: abs(term.triangle[1] * TOP_RATING - number))
        return min(self.terms, key=lambda term: abs(term.rating - number))

    def spelling(self, number: int) -> str:
        """The term that stands for exactly this rating, or else the number itself."""
        term = self.nearest(number)
        return term.name if term.rating == number else str(number)

    def rating(self, text: str) -> Rating:
        if term := self.find(text):
            return Rating(term, term.rating)
        number = parse_number(text)
        names = [term.name for term in self.terms]
        middle = next(filter(None, map(self.find, _MIDDLE_WORDS)), None)
        if middle and name_key(text) in _MIDDLE_WORDS:
            # By its letters alone, "Medium" is nearest to "Very High".
            raise RcmcbrError(
                f'"{text}" is not a known {self.name} term. The nearest is "{middle.name}". '
                f"Use one of: {', '.join(names)}.",
                title=f"Unknown {self.name} term",
            )
        if number is None:
            raise unknown_choice(f"{self.name} term", text, names)
        if not (number.is_integer() and 1 <= number <= TOP_RATING):
            raise RcmcbrError(
                f'"{text}" is not a valid {self.name}. Give a whole number from 1 to 10, '
                f"or one of: {', '.join(names)}.",
                title="Rating out of range",
            )
        return Rating(self.nearest(number), int(number))


Terms = dict[str, TermScale]


def load_terms(workspace: Workspace | None = None) -> Terms:
    """The scales by name: the three FACTORS and "weight"."""
    scales = {name: _scale(name, table, _SHIPPED) for name, table in read_toml(_SHIPPED).items()}
    if workspace and (path := workspace.override("terms.toml")):
        for name, table in read_toml(path).items():
            if name not in scales:
                raise unknown_choice("scale", name, scales, str(path))
            scales[name] = _scale(name, table, path)
    return scales


def _scale(name: str, table: Any, path: Path) -> TermScale:
    top = 1 if name == "weight" else TOP_RATING
    try:
        terms = [_term(entry, top) for entry in table["terms"]]
        if not terms or len({name_key(term.name) for term in terms}) < len(terms):
            raise ValueError
    except (KeyError, TypeError, ValueError):
        raise RcmcbrError(
            f"{path}, [{name}]: each of its terms needs a name of its own and a triangle of three "
            f'rising numbers from 0 to {top}, like {{ name = "Low", triangle = [0, 0, 1] }}.'
        ) from None
    terms.sort(key=lambda term: term.triangle[1], reverse=True)
    return TermScale(name, str(table.get("question", name.capitalize())), tuple(terms))


def _term(entry: Any, top: float) -> Term:
    low, peak, high = map(float, entry["triangle"])
    if not (0 <= low <= peak <= high <= top and high > 0 and name_key(entry["name"] + "")):
        raise ValueError
    return Term(entry["name"], (low, peak, high), str(entry.get("meaning", "")))
