"""Times cbrkit on a case base. It imports nothing of ours, so any Python with cbrkit can run it.

Run as: python retrieval_peer.py CASES.csv QUERIES_JSON. Prints the median seconds of a query.
"""

import csv
import json
import sys
import time
from pathlib import Path
from statistics import median

import cbrkit

FIELDS = ("functional_failure", "section", "installation", "equipment")


def main(path, queries):
    with Path(path).open(encoding="utf-8", newline="") as file:
        cases = {row["id"]: {name: row[name] for name in FIELDS} for row in csv.DictReader(file)}
    measure = cbrkit.sim.attribute_value(
        attributes={name: cbrkit.sim.strings.levenshtein() for name in FIELDS},
        aggregator=cbrkit.sim.aggregator("mean"),
    )
    if hasattr(cbrkit.retrieval, "dropout"):  # from cbrkit 0.15
        retriever = cbrkit.retrieval.dropout(cbrkit.retrieval.build(measure), limit=3)
        ask = cbrkit.retrieval.apply_query
    else:
        retriever, ask = cbrkit.retrieval.build(measure, limit=3), cbrkit.retrieval.apply
    seconds = []
    for query in json.loads(queries):
        start = time.perf_counter()
        ask(cases, dict(zip(FIELDS, query, strict=True)), retriever)
        seconds.append(time.perf_counter() - start)
    print(median(seconds))


if __name__ == "__main__":
    main(*sys.argv[1:])
