"""Indexes in the user's cache folder. One that cannot be read or written is simply not used."""

import io
import os
import unicodedata
import zipfile
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path

import numpy as np
import Stemmer

from rcmcbr.cases.workspace import Workspace, cache_folder
from rcmcbr.retrieval.arrays import Arrays
from rcmcbr.tables.decoding import read_bytes
from rcmcbr.version import __version__

_FILES_KEPT = 24
_LARGEST_LEXICON = 20_000_000


def recipe(lexicon_files: Sequence[Path]) -> str:
    """Names everything but the cases that an index depends on."""
    digest = sha256(_code_digest())
    for path in lexicon_files:
        digest.update(sha256(read_bytes(path, _LARGEST_LEXICON)).digest())
    return digest.hexdigest()


def cache_path(workspace: Workspace) -> Path:
    name = sha256(os.fsencode(workspace.casebase.absolute())).hexdigest()[:24]
    return cache_folder() / "indexes" / f"{name}.npz"


def read_arrays(path: Path) -> Arrays | None:
    """Each array is read whole, so that the archive's checksums cover all of it."""
    try:
        with zipfile.ZipFile(path) as archive:
            return {
                name.removesuffix(".npy"): np.load(
                    io.BytesIO(archive.read(name)), allow_pickle=False
                )
                for name in archive.namelist()
            }
    except Exception:  # damage shows as any of a dozen errors, and all mean "build it again"
        return None


def write_arrays(path: Path, arrays: Arrays) -> None:
    """Not synced to disk, unlike the user's own files: a torn copy fails its checksums."""
    scratch = path.with_suffix(f".{os.urandom(4).hex()}.tmp")
    with suppress(OSError):
        try:
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            with scratch.open("xb") as file:
                np.savez(file, **arrays)  # type: ignore[arg-type]
            scratch.replace(path)
        finally:
            scratch.unlink(missing_ok=True)
        ours = (file for file in path.parent.iterdir() if file.suffix in (".npz", ".tmp"))
        for old in sorted(ours, key=lambda file: file.stat().st_mtime)[:-_FILES_KEPT]:
            old.unlink()


@cache
def _code_digest() -> bytes:
    """Of the source itself, so that an index never outlives the code that made it."""
    package = Path(__file__).parent.parent
    sources = [*package.glob("retrieval/*.py"), *package.glob("tables/*.py")]
    sources += [package / "cases" / name for name in ("sheet.py", "case.py", "padding.py")]
    digest = sha256(f"{__version__} {Stemmer.version()} {unicodedata.unidata_version}".encode())
    for path in sorted(sources):
        digest.update(path.read_bytes())
    return digest.digest()
