"""Keeping an index true to the bytes of the case base, with as little work as each change needs."""

import codecs
import json
from dataclasses import asdict, dataclass, replace
from hashlib import sha256

import numpy as np

from rcmcbr.cases.case import Cases
from rcmcbr.cases.padding import unpadded
from rcmcbr.cases.safeguards import Safeguards
from rcmcbr.cases.sheet import Sheet
from rcmcbr.cases.store import CaseStore
from rcmcbr.cases.workspace import Workspace
from rcmcbr.errors import RcmcbrError
from rcmcbr.progress import Progress
from rcmcbr.retrieval.arrays import Arrays, pack_text, unpack_text
from rcmcbr.retrieval.cache import cache_path, read_arrays, recipe, write_arrays
from rcmcbr.retrieval.cells import SEARCHED, CaseTable, Column
from rcmcbr.retrieval.lexicon import Lexicon, lexicon_files, load_lexicon
from rcmcbr.retrieval.postings import Postings
from rcmcbr.retrieval.reading import Reader
from rcmcbr.tables.delimited import collector_paused

# Catching up on a few added rows is quicker than writing a large index again.
_UNSAVED_SHARE = 0.002
_SLOW_BYTES = 5_000_000


@dataclass(frozen=True)
class Source:
    """What an index was made from. The size and digest leave out a byte-order mark.

    If the file is not `regular`, it is never read in part, and its ids may rest on `last_id`.
    """

    recipe: str
    size: int = 0
    digest: str = ""
    regular: bool = False
    last_id: int = 0
    delimiter: str = ","
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Index:
    table: CaseTable
    postings: Postings
    reader: Reader
    source: Source
    unsaved: int = 0  # cases that the cached copy lacks


def build_index(cases: Cases, lexicon: Lexicon) -> Index:
    """For cases that are in no file."""
    table, reader = CaseTable.pack(cases), Reader(lexicon)
    postings = Postings.empty().extended(table, np.arange(len(table)), reader)
    return Index(table, postings, reader, Source(""))


def current_index(
    workspace: Workspace, known: Index | None = None, progress: Progress | None = None
) -> Index:
    """The index of the case base as it is now: `known` itself if nothing has changed."""
    store, files = CaseStore(workspace), lexicon_files(workspace)
    data, wanted, last_id = store.read_bytes(), recipe(files), Safeguards(workspace).last_id()
    if known is None or known.source.recipe != wanted:
        known = _from_arrays(read_arrays(cache_path(workspace)), wanted)
    if known is None:
        known = replace(build_index(Cases((), [], []), load_lexicon(files)), source=Source(wanted))

    old = known.source
    body = memoryview(data)[3 if data.startswith(codecs.BOM_UTF8) else 0 :]
    digest = sha256(body[: old.size])
    begins_as_before = digest.hexdigest() == old.digest
    if begins_as_before and len(body) == old.size and (old.regular or old.last_id == last_id):
        return known
    digest.update(body[old.size :])
    source = replace(old, size=len(body), digest=digest.hexdigest(), last_id=last_id)

    with collector_paused():
        index = None
        if begins_as_before and old.regular:
            index = _with_added_rows(known, store, data, len(data) - len(body) + old.size, source)
        elif old.regular:
            index = _with_added_columns(known, store, data[len(data) - len(body) :], source)
        if index is None:
            shown = progress if len(data) > _SLOW_BYTES else None
            index = _reread(known, store, data, source, shown)
    if index.unsaved >= _UNSAVED_SHARE * len(index.table):
        write_arrays(cache_path(workspace), _as_arrays(index))
        return replace(index, unsaved=0)
    return index


def _is_regular(sheet: Sheet) -> bool:
    return sheet.appendable and sheet.is_plain and not sheet.problems and not sheet.notes


def _with_added_rows(
    known: Index, store: CaseStore, data: bytes, end: int, source: Source
) -> Index | None:
    """Reads only the bytes from `end`. None unless they are plainly more rows of the same."""
    added = data[end:]
    if data[end - 1 : end] != b"\n":
        if not added.startswith((b"\r\n", b"\n")):
            return None
        added = added.partition(b"\n")[2]
    try:
        sheet = store.sheet(data[: data.find(b"\n") + 1] + added)
    except RcmcbrError:  # reading the whole file will name the right row
        return None
    if not _is_regular(sheet) or sheet.delimiter != source.delimiter:
        return None
    rows = CaseTable.pack(sheet.cases())
    if list(rows.columns) != list(known.table.columns) or np.isin(known.table.ids, rows.ids).any():
        return None
    table = known.table + rows
    postings = known.postings.extended(table, np.arange(len(known.table), len(table)), known.reader)
    return Index(table, postings, known.reader, source, known.unsaved + len(rows))


def _with_added_columns(
    known: Index, store: CaseStore, data: bytes, source: Source
) -> Index | None:
    """None unless the old rows are as they were, but for blank cells under new headers."""
    old, table = known.source, known.table
    try:
        names = store.sheet(data[: data.find(b"\n") + 1]).columns[len(table.columns) + 1 :]
    except RcmcbrError:
        return None
    if not names:
        return None
    earlier, end = unpadded(data, len(table), len(names), old.delimiter.encode(), old.size)
    if sha256(earlier).hexdigest() != old.digest:
        return None
    blank = Column.pack([""] * len(table), printed=False)
    wider = CaseTable(table.ids, table.columns | dict.fromkeys(names, blank))
    return _with_added_rows(
        replace(known, table=wider, unsaved=len(table)), store, data, end, source
    )


def _reread(
    known: Index, store: CaseStore, data: bytes, source: Source, progress: Progress | None
) -> Index:
    """Parses the whole file, but analyses only the cases whose words have changed."""
    report = progress or (lambda _: None)
    report(0.0)
    sheet = store.sheet(data)
    report(0.15)
    cases = sheet.cases()
    table = CaseTable.pack(cases)
    source = replace(
        source, regular=_is_regular(sheet), delimiter=sheet.delimiter, warnings=cases.warnings
    )
    del sheet, cases
    report(0.3)
    old = known.table
    _, before, now = np.intersect1d(old.ids, table.ids, assume_unique=True, return_indices=True)
    same = old.prints(SEARCHED)[before] == table.prints(SEARCHED)[now]
    positions, changed = np.full(len(old), -1), np.ones(len(table), bool)
    positions[before[same]], changed[now[same]] = now[same], False
    postings = known.postings.moved(positions).extended(
        table, np.flatnonzero(changed), known.reader, lambda done: report(0.3 + 0.65 * done)
    )
    report(1.0)
    return Index(table, postings, known.reader, source, len(table))


def _as_arrays(index: Index) -> Arrays:
    about = {"source": asdict(index.source), "lexicon": vars(index.reader.lexicon)}
    arrays = index.table.as_arrays() | index.postings.as_arrays()
    return arrays | {"about": pack_text(json.dumps(about))}


def _from_arrays(arrays: Arrays | None, wanted: str) -> Index | None:
    if arrays is None:
        return None
    try:
        about = json.loads(unpack_text(arrays["about"]))
        source = Source(**about["source"])
        if source.recipe != wanted:
            return None
        table, postings = CaseTable.from_arrays(arrays), Postings.from_arrays(arrays)
        source = replace(source, warnings=tuple(source.warnings))
        return Index(table, postings, Reader(Lexicon(**about["lexicon"])), source)
    except (KeyError, TypeError, ValueError):  # another release's layout
        return None
