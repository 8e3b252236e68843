"""Sentence vectors, cached by text, and the score of every case by meaning."""

import sqlite3
import zlib
from collections.abc import Sequence
from contextlib import closing, suppress
from functools import lru_cache
from hashlib import blake2b
from pathlib import Path

import numpy as np

from rcmcbr.cases.case import FAILURE_TEXTS, LOCATION
from rcmcbr.cases.workspace import cache_folder
from rcmcbr.progress import Progress
from rcmcbr.retrieval.arrays import Floats
from rcmcbr.retrieval.cells import SEARCHED
from rcmcbr.retrieval.encoder import Encoder
from rcmcbr.retrieval.similarity import INEXACT, WordScorer

# Each step is saved as it ends, so a cancelled run resumes where it stopped.
_TEXTS_PER_STEP = 512
_PLACE_SHARE = 0.5


class VectorStore:
    """Vectors of the texts of case bases. A damaged or unwritable store only costs time."""

    def __init__(self, encoder: Encoder) -> None:
        self.encoder = encoder
        self.path = cache_folder() / "embeddings" / f"{encoder.name}.sqlite"

    def vectors(self, texts: Sequence[str], progress: Progress | None = None) -> Floats:
        vectors = np.zeros((len(texts), self.encoder.width), np.float32)
        missing = self._fill(vectors, texts)
        missing.sort(key=lambda at: len(texts[at]))
        for start in range(0, len(missing), _TEXTS_PER_STEP):
            if progress and len(missing) > _TEXTS_PER_STEP:
                progress(start / len(missing))
            step = missing[start : start + _TEXTS_PER_STEP]
            # Rounded now as they will be stored, so that a cached answer is the same answer.
            fresh = self.encoder.encode([texts[at] for at in step]).astype("<f2")
            vectors[step] = fresh
            self._save(
                {_key(texts[at]): row.tobytes() for at, row in zip(step, fresh, strict=True)}
            )
        if progress and len(missing) > _TEXTS_PER_STEP:
            progress(1.0)
        return vectors

    def _fill(self, vectors: Floats, texts: Sequence[str]) -> list[int]:
        """Returns the positions of the texts that have no stored vector."""
        wanted = {_key(text): at for at, text in enumerate(texts)}
        keys = sorted(wanted)
        try:
            with closing(self._connect()) as database:
                for start in range(0, len(keys), _TEXTS_PER_STEP):
                    step = keys[start : start + _TEXTS_PER_STEP]
                    select = f"SELECT * FROM vectors WHERE key IN ({','.join('?' * len(step))})"
                    for key, vector, checksum in database.execute(select, step):
                        if key in wanted and zlib.crc32(key + vector) == checksum:
                            vectors[wanted.pop(key)] = np.frombuffer(vector, "<f2")
        except (OSError, sqlite3.OperationalError):  # unwritable, or in use
            pass
        except (sqlite3.Error, TypeError):
            with suppress(OSError):
                self.path.unlink()
        return list(wanted.values())

    def _save(self, vectors: dict[bytes, bytes]) -> None:
        rows = [(key, vector, zlib.crc32(key + vector)) for key, vector in vectors.items()]
        with suppress(OSError, sqlite3.Error), closing(self._connect()) as database, database:
            database.executemany("INSERT OR REPLACE INTO vectors VALUES (?, ?, ?)", rows)

    def _connect(self) -> sqlite3.Connection:
        self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        database = sqlite3.connect(self.path)
        try:
            database.execute(
                "CREATE TABLE IF NOT EXISTS vectors (key BLOB PRIMARY KEY, vector, crc)"
            )
        except sqlite3.Error:
            database.close()
            raise
        return database


def _key(text: str) -> bytes:
    return blake2b(text.encode("utf-8", "surrogatepass"), digest_size=16).digest()


@lru_cache(maxsize=1)
def shared_encoder(folder: Path | None) -> Encoder:
    return Encoder(folder)


class MeaningScorer:
    """Each text is embedded alone, so that filling in a field can only raise a case's score."""

    def __init__(self, words: WordScorer, encoder: Encoder, progress: Progress | None) -> None:
        self._words, self._encoder = words, encoder
        rows: dict[str, int] = {}
        self._rows = {}
        for name, column in words.table.used((*FAILURE_TEXTS, *LOCATION)).items():
            plain = map(words.reader.plain, column.values())
            found = np.array([rows.setdefault(text, len(rows)) for text in plain])
            self._rows[name] = found[column.codes]
        self._vectors = VectorStore(encoder).vectors(list(rows), progress)
        if "" in rows:
            self._vectors[rows[""]] = 0.0

    def failure(self, text: str) -> Floats:
        """The cosine with the nearest failure text, raised by that with the nearest place."""
        query = self._encoder.encode([self._words.reader.plain(text)])[0]
        # Not BLAS, whose sums depend on where a row stands, and so on the order of the cases.
        cosines = np.clip(np.einsum("ij,j->i", self._vectors, query), 0.0, 1.0).astype(float)
        failure, place = np.zeros((2, len(self._words.table)))
        for name, rows in self._rows.items():
            best = place if name in LOCATION else failure
            weight = self._words.column_weights[SEARCHED.index(name)]
            np.maximum(best, weight * cosines.take(rows), out=best)
        scores: Floats = INEXACT * (1 - (1 - failure) * (1 - _PLACE_SHARE * place))
        return scores
