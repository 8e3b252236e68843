"""Retrieval beside cbrkit, and alone on a million cases with --full.

Run as: python -m tests.bench.retrieval [--full] [--cbrkit-python PATH]
"""

import argparse
import json
import os
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from rcmcbr.cases.case import COLUMNS
from rcmcbr.cases.store import CaseStore
from rcmcbr.cases.workspace import Workspace
from rcmcbr.retrieval.cache import cache_path
from rcmcbr.retrieval.search import Query, Retriever
from tests.bench.measure import RCMCBR, best_seconds, print_table, run_process
from tests.bench.retrieval_plant import plant_queries, write_plant

SIZES = (1_000, 10_000, 100_000)
RETAINED = dict.fromkeys(COLUMNS[1:22], "1") | {"functional_failure": "slew ring grease starved"}


def peer_seconds(python, path, queries):
    script = Path(__file__).with_name("retrieval_peer.py")
    finished = run_process([python, script, path, json.dumps(queries[:3])])
    return float(finished.stdout) if finished.exit_code == 0 else None


def command(workspace, *words):
    finished = run_process([*RCMCBR, *words, "--casebase", workspace.casebase], timeout=1800)
    assert finished.exit_code == 0, words
    return finished


def query_seconds(workspace, queries):
    """The median over distinct queries, starting with nothing remembered."""
    retriever = Retriever(workspace)
    return median(best_seconds(lambda q=q: retriever.search(q), repeats=1) for q in queries)


def change_seconds(retriever, change):
    start = time.perf_counter()
    change()
    retriever.refresh()
    found = retriever.search(Query(RETAINED["functional_failure"]))
    assert found[0].similarity == 1
    return time.perf_counter() - start


def measure(folder, size, queries, python):
    workspace = Workspace(folder / str(size) / "cases.csv")
    workspace.folder.mkdir()
    write_plant(workspace.casebase, size)
    peer = peer_seconds(python, workspace.casebase, queries) if size in SIZES else None
    ask = ("retrieve", queries[0][0], "--equipment", queries[0][3])
    cold = command(workspace, *ask)
    cached = min(command(workspace, *ask).seconds for _ in range(3))
    duplicates = command(workspace, "cases", "duplicates", "--format", "json")
    four = query_seconds(workspace, [Query(*query) for query in queries])
    text = query_seconds(workspace, [Query(query[0]) for query in queries])
    cache_path(workspace).unlink()
    build = best_seconds(lambda: Retriever(workspace), repeats=1)
    retriever, store = Retriever(workspace), CaseStore(workspace)
    first, *later = (change_seconds(retriever, lambda: store.add(RETAINED)) for _ in range(4))

    def beside_peer(text):
        return text() if peer else ""

    return {
        "cbrkit query, four fields": beside_peer(lambda: f"{peer * 1000:,.0f} ms"),
        "Query, four fields": f"{four * 1000:.1f} ms",
        "Times faster than cbrkit": beside_peer(lambda: f"{peer / four:,.0f}"),
        "Query, failure text alone": f"{text * 1000:.1f} ms",
        "Index build": f"{build:.2f} s",
        "`retrieve`, no index yet": f"{cold.seconds:.2f} s, {cold.peak_mb:,.0f} MB",
        "`retrieve`, index cached": f"{cached:.2f} s",
        "The same, in cbrkit queries": beside_peer(lambda: f"{cached / peer:.2f}"),
        "Retain, then query": f"{median(later):.3f} s, {median(later) / build:.0%} of a build",
        "The same when it adds columns": f"{first:.2f} s, {first / build:.0%} of a build",
        "`cases duplicates`": f"{duplicates.seconds:.1f} s, {duplicates.peak_mb:,.0f} MB",
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--full", action="store_true", help="also a million cases")
    parser.add_argument("--cbrkit-python", default=sys.executable, metavar="PATH")
    options = parser.parse_args()
    sizes, queries = (*SIZES, *[1_000_000] * options.full), plant_queries(200)
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["RCMCBR_CACHE_DIR"] = str(Path(scratch) / "cache")
        columns = [measure(Path(scratch), n, queries, options.cbrkit_python) for n in sizes]
    rows = [(name, *(column[name] for column in columns)) for name in columns[0]]
    print_table(("Cases", *(f"{size:,}" for size in sizes)), rows)
    if not columns[0]["Times faster than cbrkit"]:
        print("\ncbrkit did not run. Give --cbrkit-python, a Python that has it.")


if __name__ == "__main__":
    main()
