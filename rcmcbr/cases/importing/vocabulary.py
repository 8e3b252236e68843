"""The words of headers.toml, and what a header may mean by them."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from rapidfuzz import process
from rapidfuzz.distance import OSA

from rcmcbr.cases.importing.shipped import SHIPPED_HEADERS, listed
from rcmcbr.cases.workspace import Workspace
from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.tables.text import fold
from rcmcbr.tables.toml_file import read_toml

PLACES = (
    *("site", "area", "system", "subsystem", "location"),
    *("machine", "assembly", "component", "subcomponent", "lower_level"),
)
VAGUE = ("any_failure", "any_text", "original_id")
# A workspace may list its headers under the case's own names for places.
_PLACE_OF_FIELD = {"section": "area", "installation": "system", "equipment": "component"}
_CAMEL = re.compile(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})")
_ASIDE = re.compile(r"\([^)]*\)|\[[^\]]*\]")
_AND = re.compile(r"[/&.,]| (?:and|y|et|e|und|or|o|ou|oder) ", re.IGNORECASE)
_CURRENCY = re.compile(r"[$€£]")
_WORD = re.compile(r"[^\W\d_]+")
# Initial, revised, final and predicted ratings: Si, RPNr, Of, pSEV.
_MARKED = re.compile(r"(p)?(SEV|OCC|DET|RPN|[SOD])(?(1)|([irf]))")
_LONGEST_HEADER = 160

Words = tuple[str, ...]


@dataclass(frozen=True)
class Meaning:
    """`score` is 1 for the name itself, less among other words. `rank` is its place in a list."""

    field: str
    score: float
    rank: int = 0


class Vocabulary:
    def __init__(self, shipped: Mapping[str, Any], own: Mapping[str, Any]) -> None:
        self._tables = (shipped, own)
        self._filler = {word for text in self.phrases("words", "filler") for word in _split(text)}
        self._priority = {field: position for position, field in enumerate(shipped["headers"])}
        self._exact: dict[str, dict[str, int]] = {}
        self._by_word: dict[str, list[tuple[frozenset[str], str, int]]] = {}
        for field, names in shipped["headers"].items():
            for rank, name in enumerate(listed(names)):
                self._learn(name, field, rank)
        for field, names in own.get("headers", {}).items():
            for name in listed(names):
                self._exact.pop("".join(self._bare(name)), None)
                self._learn(name, _PLACE_OF_FIELD.get(field, field), -1)
        self._after = {word for text in self.phrases("words", "after") for word in _split(text)}
        before = (word for text in self.phrases("words", "before") for word in _split(text))
        self._stages = {*self._after, *before}
        self._broad = set(map(self._bare, self.phrases("words", "broad")))
        self._nothing = frozenset(self.phrases("words", "nothing"))
        self._known = {*self._by_word, *self._after}
        self._spellings = sorted(word for word in self._known if len(word) > 4)
        own_words = (
            word for text in self.phrases("words", "not_misspelt") for word in _split(text)
        )
        self._meanings: dict[str, list[Meaning]] = {}
        self._corrected: dict[str, Words] = {word: (word,) for word in own_words}

    def phrases(self, table: str, key: str) -> list[str]:
        """One list, folded, with the workspace's additions."""
        lists = (source.get(table, {}).get(key, "") for source in self._tables)
        return [fold(phrase) for names in lists for phrase in listed(names)]

    def ladder(self, key: str) -> dict[str, int]:
        """Rating words and their steps from 1 to 5."""
        return {
            fold(word): step
            for source in self._tables
            for step, words in enumerate(source.get("ratings", {}).get(key, ()), 1)
            for word in listed(words)
        }

    def meanings(self, header: str) -> list[Meaning]:
        """The likeliest first. An aside in brackets or on a later line is a last resort."""
        if header not in self._meanings:
            marked = _MARKED.fullmatch(header)
            main = marked[2] if marked else _ASIDE.sub(" ", header)
            first_line = re.split(r"\n|: | - | = ", main.strip())[0]
            texts = [main, first_line, header] if "?" not in main else [first_line, main]
            found = [self._match(text) for text in dict.fromkeys(texts)]
            clear = [options for options in found if options and options[0].field not in VAGUE]
            exact = [options for options in clear[:2] if options[0].score == 1]
            self._meanings[header] = self._of_two_names(main, (exact or clear or found)[0])
        return self._meanings[header]

    def is_header_talk(self, text: str) -> bool:
        """Whether a cell is made only of the words that headers use."""
        words = _split(_ASIDE.sub(" ", text[:_LONGEST_HEADER]))
        usual = all(word in self._known or word in self._filler for word in words)
        is_code = len(words) == 1 and len(words[0]) == 1 and not text.isalpha()
        return bool(words) and not is_code and (usual or "".join(words) in self._exact)

    def has_word(self, text: str, key: str) -> bool:
        """Whether a header or a name has a word or phrase of this list under [words]."""
        spaced = f" {' '.join(_split(text))} "
        return any(f" {' '.join(_split(p))} " in spaced for p in self.phrases("words", key))

    def says_nothing(self, text: str) -> bool:
        return len(text) < 8 and text.lower().replace("…", "...") in self._nothing

    def is_broad(self, header: str) -> bool:
        return self._bare(_ASIDE.sub(" ", header)) in self._broad

    def says_after(self, header: str) -> bool:
        if marked := _MARKED.fullmatch(header.strip()):
            return marked[3] != "i"
        return not self._after.isdisjoint(_split(header)) or header.rstrip().endswith(("'", "’"))

    def _of_two_names(self, header: str, meanings: list[Meaning]) -> list[Meaning]:
        """People write the item under "Item / Function", and the mode under "Mode and cause"."""
        if meanings and meanings[0].field == "keep" and meanings[0].score < 1:
            first = self._match(_AND.split(header)[0])[:1]  # "Owner / due date"
            return [
                m for m in first if m.score == 1 and m.field in ("responsible", "task")
            ] + meanings
        if not meanings or meanings[0].field not in ("function", "failure_cause", "failure_effect"):
            return meanings
        parts = [m for part in _AND.split(header) for m in self._match(part)[:1] if m.score == 1]
        if meanings[0].field == "function":
            # The AIAG-VDA form's "Function of the item, system or process" is a function.
            is_pair = len(_split(header)) < 7
            return [part for part in parts if is_pair and part.field in PLACES] + meanings
        is_mode = (
            len(parts) > 1
            and parts[0].field == "any_failure"
            and not self.is_broad(_AND.split(header)[0])
        )
        modes = [Meaning("failure_mode", 0.9)] if is_mode else parts[:1]
        return [part for part in modes if part.field == "failure_mode"] + meanings

    def _learn(self, name: str, field: str, rank: int) -> None:
        words = self._bare(name)
        self._exact.setdefault("".join(words), {}).setdefault(field, rank)
        # A letter among other words means nothing, and "Equipment type" is no type of order.
        if len("".join(words)) > 1 and (field != "order_type" or len(words) > 1 or len(name) > 4):
            for word in words:
                self._by_word.setdefault(word, []).append((frozenset(words), field, rank))

    def _bare(self, text: str) -> Words:
        words = _split(text)
        kept = tuple(word for word in words if word not in self._filler)
        return tuple(word for word in kept if len(word) > 1) or kept or words

    def _match(self, text: str) -> list[Meaning]:
        if len(text) > _LONGEST_HEADER:
            return []
        if text.strip() in ("#", "№"):
            return [Meaning("original_id", 1)]
        typed = self._bare(text)
        words = tuple(part for word in typed for part in self._correct(word))
        plain = tuple(word for word in typed if word not in self._after)
        letter = tuple(word for word in _split(text) if word not in self._stages)  # "Initial S"
        # Joined up, a rotated "S e v" or a hyphenated "Occur-rence" is a word again.
        spellings = (_split(text), typed, words, plain, letter)
        for spelling in (letter,) if len("".join(letter)) == 1 else spellings:
            if fields := self._exact.get(_stem("".join(spelling))) or self._exact.get(
                "".join(spelling)
            ):
                return self._in_order(Meaning(field, 1, rank) for field, rank in fields.items())
        present = set(words)
        found = {
            name for word in present for name in self._by_word.get(word, ()) if name[0] <= present
        }
        fullest = [name for name in found if not any(name[0] < other[0] for other in found)]
        return self._in_order(
            Meaning(field, 0.4 + 0.5 * len(name) / len(present), rank)
            for name, field, rank in fullest
        )

    def _in_order(self, meanings: Iterable[Meaning]) -> list[Meaning]:
        def order(meaning: Meaning) -> tuple[int, float, int]:
            priority = self._priority[meaning.field]
            if meaning.field in PLACES:  # "Component / subsystem" names the smaller.
                priority = self._priority[PLACES[0]]
                return priority, -meaning.score, -PLACES.index(meaning.field)
            return priority, -meaning.score, meaning.rank

        return sorted(meanings, key=order)

    def _correct(self, word: str) -> Words:
        """The known words in a misspelt word, or in one run together such as "assetnum"."""
        if word in self._known or len(word) < 5:
            return (word,)
        if word not in self._corrected:
            # Short words are too near others: "pause" is no "cause", nor "original" an "origin".
            alike = [known for known in self._spellings if known[0] == word[0]]
            near = process.extractOne(word, alike, scorer=OSA.distance, score_cutoff=2)
            if near and near[1] > 1 and min(len(word), len(near[0])) < 8:
                near = None
            cuts = range(3, len(word) - 1)
            halves = ((_stem(word[:at]), word[at:] + end) for at in cuts for end in ("", "e"))
            compound = next((pair for pair in halves if self._known.issuperset(pair)), None)
            # A German compound is a kind of its last part.
            ends = (at for at in cuts if len(word) - at > 7 and word[at:] in self._known)
            compound = compound or next(((word[:at], word[at:]) for at in ends), None)
            if near and (len(word) + len(near[0]) > 10 or sorted(word) == sorted(near[0])):
                self._corrected[word] = (near[0],)
            else:
                self._corrected[word] = compound or (word,)
        return self._corrected[word]


def load_vocabulary(workspace: Workspace) -> Vocabulary:
    shipped = read_toml(SHIPPED_HEADERS)
    path = workspace.override("headers.toml")
    own = read_toml(path) if path else {}
    if own.pop("format", 1) != 1:
        raise RcmcbrError(f"{path} is in a later format than 1. Update rcmcbr.")
    for table, lists in own.items():
        if table not in shipped or not isinstance(lists, dict):
            raise unknown_choice("table", table, shipped.keys() - {"format"}, str(path))
        for key, names in lists.items():
            valid = [*shipped[table], *(_PLACE_OF_FIELD if table == "headers" else ())]
            if key not in valid:
                raise unknown_choice("list", key, valid, f"{path}, [{table}]")
            texts = isinstance(names, list) and all(isinstance(name, str) for name in names)
            if table == "ratings" and not (texts and len(names) == 5):
                raise RcmcbrError(f"{path}: [ratings] {key} must be a list of five texts.")
            if not texts and not isinstance(names, str):
                raise RcmcbrError(f'{path}: write [{table}] {key} like "one name, another".')
    return Vocabulary(shipped, own)


def _split(text: str) -> Words:
    plain = _CURRENCY.sub(" cost ", text.replace("º", "").replace("(s)", ""))
    spaced = fold(_CAMEL.sub(" ", plain))
    return tuple(map(_stem, _WORD.findall(spaced)))


def _stem(word: str) -> str:
    """Enough to make a plural equal its singular in the five languages."""
    if len(word) > 3 and word.endswith("s") and not word.endswith("ss"):
        word = word[:-1]
    if len(word) > 5:
        word = word.removesuffix("en").removesuffix("e")
    return word[:-2] + "ao" if word.endswith("coe") else word
