"""Turning text into terms: shorthand expanded, phrases joined and negation attached."""

import re
from collections.abc import Iterable
from functools import cache

from rcmcbr.retrieval.lexicon import TOKEN, UNSPACED, Lexicon, stem_term, tokens
from rcmcbr.tables.text import fold

NOT = "not"
_UNSPACED = re.compile(f"[{UNSPACED}]")

# Some words, with the first token that they came from and the one after the last.
Span = tuple[str, int, int]


class Reader:
    def __init__(self, lexicon: Lexicon) -> None:
        self.lexicon = lexicon
        self.fillers = frozenset(lexicon.fillers)
        nouns = frozenset(lexicon.nouns)
        self.stem = cache(lambda term: stem_term(term, nouns))
        self._shorthand_lengths = _lengths(lexicon.shorthand)
        self._phrase_lengths = _lengths(lexicon.phrases)

    def terms(self, folded: str) -> list[str]:
        """The distinct terms of a folded text. One made only of signs is a term as it stands."""
        found = [term for term, _, _ in self._join(self._expand(tokens(folded)))]
        return list(dict.fromkeys(found or folded.split()))

    def plain(self, text: str) -> str:
        """The text with its shorthand written out."""
        folded = fold(text)
        return " ".join(word for word, _, _ in self._expand(tokens(folded))) or folded

    def sources(self, text: str) -> list[tuple[str, str, str]]:
        """Each term, the piece of `text` that it came from, and how shorthand in that was read."""
        if text.isascii():
            folded, origins = text.lower(), list(range(len(text)))
        else:
            letters = [" " if letter.isspace() else fold(letter) for letter in text]
            folded = "".join(letters)
            origins = [at for at, letter in enumerate(letters) for _ in letter]
        places = [found.span() for found in TOKEN.finditer(folded)]
        typed = tokens(folded)
        words = self._expand(typed)
        read: dict[int, list[str]] = {}
        for word, start, _ in words:
            read.setdefault(start, []).append(word)
        sources = []
        for term, start, end in self._join(words):
            piece = text[origins[places[start][0]] : origins[places[end - 1][1] - 1] + 1]
            written_out = [word for at in range(start, end) for word in read.get(at, ())]
            changed = written_out != typed[start:end] and NOT not in written_out
            sources.append((term, piece, " ".join(written_out) if changed else ""))
        return sources

    def _expand(self, typed: list[str]) -> list[Span]:
        shorthand, lengths = self.lexicon.shorthand, self._shorthand_lengths
        words: list[Span] = []
        end = 0
        for at, token in enumerate(typed):
            if at < end:
                continue
            for length in lengths.get(token, ()):
                meaning = shorthand.get(" ".join(typed[at : at + length]))
                if meaning and at + length <= len(typed):
                    end = at + length
                    words += [(word, at, end) for word in meaning.split()]
                    break
            else:
                if token != "no":
                    words.append((token, at, at + 1))
                elif not "".join(typed[at + 1 : at + 2]).isdigit():  # "no 2" is a number
                    words.append((NOT, at, at + 1))
        return words

    def _join(self, words: list[Span]) -> list[Span]:
        phrases, lengths, stem = self.lexicon.phrases, self._phrase_lengths, self.stem
        terms: list[Span] = []
        negation: int | None = None
        after = 0
        for at, (term, start, end) in enumerate(words):
            if at < after:
                continue
            if term == NOT:
                negation = start
                continue
            if term == "or" and terms and terms[-1][0].startswith(f"{NOT} "):
                negation = start  # "fails to open or close"
                continue
            for length in lengths.get(stem(term), ()):
                following = words[at : at + length]
                phrase = phrases.get(" ".join([stem(word) for word, _, _ in following]))
                if phrase:
                    term, end, after = phrase, following[-1][2], at + length
                    break
            if negation is not None and term not in self.fillers:
                term, start, negation = f"{NOT} {term}", negation, None
            terms.append((term, start, end))
            if term >= "\u0e00" and at and _is_pair(words[at - 1][0], term):
                terms.append((words[at - 1][0] + term, words[at - 1][1], end))
        if negation is not None:
            terms.append((NOT, negation, words[-1][2]))
        return terms


def _is_pair(first: str, second: str) -> bool:
    """In a script without spaces, two characters in a row stand in for a word."""
    return bool(_UNSPACED.fullmatch(first) and _UNSPACED.fullmatch(second))


def _lengths(entries: Iterable[str]) -> dict[str, list[int]]:
    """For each first word, how many words its entries have, longest first."""
    lengths: dict[str, set[int]] = {}
    for entry in entries:
        words = entry.split()
        lengths.setdefault(words[0], set()).add(len(words))
    return {word: sorted(found, reverse=True) for word, found in lengths.items()}
