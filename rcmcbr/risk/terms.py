"""The words in which a planner rates occurrence, severity and detection, and weighs them."""

from dataclasses import dataclass
from pathlib import Path

from rcmcbr.cases.workspace import Workspace
from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.tables.text import name_key
from rcmcbr.tables.toml_fields import Fields, Range, read_fields
from rcmcbr.tables.values import parse_number

FACTORS = ("occurrence", "severity", "detection")
TOP_RATING = 10
_SCALES = (*FACTORS, "weight")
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
    scales: Terms = {}
    own = workspace.override(_SHIPPED.name) if workspace else None
    for path in filter(None, (_SHIPPED, own)):
        file = read_fields(path, _SCALES)
        scales |= {name: _scale(name, file.table(name)) for name in _SCALES if name in file}
    return scales


def _scale(name: str, table: Fields) -> TermScale:
    table.allow(("question", "terms"))
    terms = [_term(row, 1 if name == "weight" else TOP_RATING) for row in table.rows("terms")]
    if len({name_key(term.name) for term in terms}) < len(terms):
        raise table.refuse("two terms have the same name. Give each a name of its own.")
    terms.sort(key=lambda term: term.triangle[1], reverse=True)
    return TermScale(name, table.text("question", name.capitalize()), tuple(terms))


def _term(row: Fields, top: int) -> Term:
    row.allow(("name", "triangle", "meaning"))
    if not name_key(row.text("name")):
        raise row.wrong("name", "a name with a letter or digit")
    match row.numbers("triangle", Range(0, top, f"a number from 0 to {top}")):
        case (low, peak, high) if low <= peak <= high and high > 0:
            return Term(row.text("name"), (low, peak, high), row.text("meaning", ""))
    raise row.wrong("triangle", "three rising numbers, like [0, 0, 1]")
