"""The abbreviations and the thesaurus: those shipped, extended by a workspace's own."""

import re
import threading
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

import Stemmer

from rcmcbr.cases.workspace import Workspace
from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.tables.text import fold
from rcmcbr.tables.toml_file import read_toml

ABBREVIATIONS, THESAURUS = "abbreviations.toml", "thesaurus.toml"
FAMILIES = ("states", "items", "positions", "actions")
_DATA = Path(__file__).parent / "data"
_WORD_LISTS = ("fillers", "vague", "nouns", "ordinary")
_FORMAT = 1

# Thai, Lao, Myanmar, Khmer, kana and Han are written without spaces: each character is a token.
UNSPACED = "\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3041-\u30ff\u3400-\u9fff"
TOKEN = re.compile(
    rf"[{UNSPACED}]|[a-z]+n['’]t\b|(?:[^\W\d_{UNSPACED}]+|[\u0900-\u0963\u0971-\u0dff])+"
    r"|\d+(?:\.\d+)?"
)

# Spelt -ise, the ending survives stemming: a palletizer is not a pallet.
_IZE = re.compile(r"(?<=...)iz(?=(?:e|es|ed|er|ers|ing|ation)$)")
_stemmer = Stemmer.Stemmer("english", 0)
_stemmer_lock = threading.Lock()


@lru_cache(maxsize=100_000)
def stem_word(word: str) -> str:
    if not word.isascii():
        return word
    with _stemmer_lock:
        return str(_stemmer.stemWord(_IZE.sub("is", word)))


def tokens(folded: str) -> list[str]:
    found = TOKEN.findall(folded)
    if "'" in folded or "’" in folded:
        return [token.replace("'", "").replace("’", "") for token in found]
    return found


@dataclass(frozen=True)
class Lexicon:
    """Plain values only, so that it can be cached as JSON. Words are joined by single spaces."""

    shorthand: dict[str, str]  # tokens -> the words that replace them
    readings: dict[str, list[str]]  # shorthand that stays as typed -> stems of its readings
    phrases: dict[str, str]  # stems of several words -> the one term they make
    families: list[list[list[str]]]  # groups of synonyms, as stems
    kinds: dict[str, str]  # stem -> the list it first stands in
    spellings: list[str]  # every term and ordinary word, as written
    fillers: list[str]
    vague: list[str]
    nouns: list[str]


def lexicon_files(workspace: Workspace) -> list[Path]:
    """In order of reading: the workspace's own come last, and win."""
    names = (ABBREVIATIONS, THESAURUS)
    own = (workspace.override(name) for name in names)
    return [*(_DATA / name for name in names), *filter(None, own)]


def stem_term(term: str, nouns: frozenset[str]) -> str:
    return " ".join(
        word.removesuffix("s") if word.removesuffix("s") in nouns else stem_word(word)
        for word in term.split(" ")
    )


def load_lexicon(files: Sequence[Path]) -> Lexicon:
    entries: dict[str, str | list[str]] = {}
    lists: dict[str, list[str]] = {name: [] for name in (*FAMILIES, *_WORD_LISTS)}
    for path in files:
        if path.name == ABBREVIATIONS:
            entries.update(_abbreviations(path))
        else:
            for name, lines in _thesaurus(path, tuple(lists)):
                lists[name] += lines
    fillers, vague, listed, ordinary = (
        _words(" ".join(lists[name])).split() for name in _WORD_LISTS
    )
    nouns = frozenset(noun.removesuffix("s") for noun in listed)

    stems: dict[str, str] = {}
    kinds: dict[str, str] = {}
    families = []
    for kind in FAMILIES:
        for line in lists[kind]:
            groups = [list(filter(None, map(_words, part.split(",")))) for part in line.split("|")]
            for term in (term for group in groups for term in group):
                kinds.setdefault(stems.setdefault(term, stem_term(term, nouns)), kind)
            families.append([[stems[term] for term in group] for group in groups])

    shorthand = {key: words for key, words in entries.items() if isinstance(words, str) and words}
    for key, words in list(shorthand.items()):
        plural = f"{key}s"
        countable = len(key) > 2 and len(words) > 3 and words[-1] != "s"
        if countable and plural not in entries and plural not in stems:
            shorthand[plural] = f"{words}s"
    readings = {}
    for key, terms in entries.items():
        if isinstance(terms, list):
            term = shorthand[key] = key.replace(" ", "/")
            readings[term] = [stems.setdefault(t, stem_term(t, nouns)) for t in terms]
    phrases = {stem: term for term, stem in stems.items() if " " in term}
    written_out = (word for words in shorthand.values() for word in words.split())
    spellings = sorted({*stems, *written_out, *ordinary})
    vague = [stem_term(word, nouns) for word in vague]
    return Lexicon(
        shorthand, readings, phrases, families, kinds, spellings, fillers, vague, sorted(nouns)
    )


def _words(text: str) -> str:
    return " ".join(tokens(fold(text)))


def _read(path: Path, known: Sequence[str]) -> dict[str, Any]:
    content = read_toml(path)
    if content.pop("format", _FORMAT) != _FORMAT:
        raise RcmcbrError(f"{path}: this version reads format = {_FORMAT}. Update rcmcbr.")
    for name in content:
        if name not in known:
            raise unknown_choice("table or list", name, known, str(path))
    return content


def _abbreviations(path: Path) -> Iterator[tuple[str, str | list[str]]]:
    table = _read(path, ["abbreviations"]).get("abbreviations", {})
    if not isinstance(table, Mapping):
        raise RcmcbrError(f"{path}: put the entries under the line [abbreviations].")
    for key, value in table.items():
        if not _words(key) or not (isinstance(value, str) or _is_texts(value)):
            raise RcmcbrError(
                f'{path}: cannot read the entry "{key}". Write it like "l/h" = "left" or, '
                'for several readings, "comp" = ["compressor", "component"].'
            )
        if isinstance(value, str):
            yield _words(key), _words(value)
        else:
            yield _words(key), list(filter(None, map(_words, value)))


def _thesaurus(path: Path, known: Sequence[str]) -> Iterator[tuple[str, list[str]]]:
    for name, value in _read(path, known).items():
        if not (isinstance(value, str) or _is_texts(value)):
            raise RcmcbrError(f'{path}: write {name} as a list of lines, like ["leak, weep"].')
        yield name, [value] if isinstance(value, str) else value


def _is_texts(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(item, str) for item in value)
