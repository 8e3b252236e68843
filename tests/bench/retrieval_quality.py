"""How well retrieval ranks, and how often "poor match" is wrong.

Run as: python -m tests.bench.retrieval_quality [--semantic] [--full]
--full adds the figures for settings chosen with each task left out.
"""

import argparse
from dataclasses import replace
from functools import cache
from pathlib import Path
from statistics import fmean

import numpy as np

from rcmcbr.cases.filters import CaseFilter
from rcmcbr.cases.store import CaseStore
from rcmcbr.cases.workspace import Workspace
from rcmcbr.retrieval.embeddings import MeaningScorer, shared_encoder
from rcmcbr.retrieval.index import build_index
from rcmcbr.retrieval.lexicon import lexicon_files, load_lexicon
from rcmcbr.retrieval.query import Query
from rcmcbr.retrieval.ranking import Ranker
from rcmcbr.retrieval.scoring import first_hit, reciprocals
from rcmcbr.retrieval.search import POOR_BY_WORDS, POOR_WITH_MEANING
from rcmcbr.retrieval.settings import DEFAULT_WEIGHTS
from rcmcbr.retrieval.similarity import WordScorer
from rcmcbr.retrieval.trials import Sampler, labelled_trials
from rcmcbr.retrieval.tuning import Tuning
from tests.bench.measure import print_table, reference_data

TASKS = ("excavator", "failure-modes", "shorthand", "truck")
# The search starts from the first value of each, which is neutral rather than the shipped one.
CHOICES = {
    "precision": (0.5, 0.25, 0.4, 0.6),
    "idf_power": (1.0, 0.5, 0.7),
    "state": (1.0, 1.3, 1.6),
    "relative": (0.5, 0.3, 0.45),
    "synonym": (0.9, 0.7, 0.8),
    "least_nearness": (0.2, 0.3, 0.4),
    "position": (1.0, 0.5),
    "action": (1.0, 0.6),
    "tag": (1.0, 0.3),
    "order": (0.0, 0.04),
}
MEANING_CHOICES = (0.5, 0.2, 0.35, 0.45, 0.7)


@cache
def load(task, with_lexicon=True):
    folder = reference_data() / "retrieval" / task
    workspace = Workspace(folder / "cases.csv")
    lexicon = load_lexicon(lexicon_files(workspace) if with_lexicon else [])
    index = build_index(CaseStore(workspace).load(), lexicon)
    files = (folder / "queries.csv", folder / "relevant.csv")
    return index, labelled_trials(index.table, *files, None, Sampler(10_000, 0)).chosen


@cache
def meaning(task):
    return cache(MeaningScorer(ranker(task, Tuning()).words, shared_encoder(None), None).failure)


def ranker(task, tuning, semantic=False, with_lexicon=True):
    index, _ = load(task, with_lexicon)
    words = WordScorer(index.table, index.postings, index.reader, tuning)
    return Ranker(words, meaning(task) if semantic else None)


@cache
def mrr(task, tuning, semantic=False, with_lexicon=True):
    chosen = ranker(task, tuning, semantic, with_lexicon)
    return fmean(reciprocals([first_hit(chosen, t, DEFAULT_WEIGHTS) for t in load(task)[1]]))


def best_of(tunings, held_out, semantic=False):
    others = [task for task in TASKS if task != held_out]
    return max(tunings, key=lambda tuning: fmean(mrr(task, tuning, semantic) for task in others))


def held_out_mrr(task, semantic):
    """One pass over the settings, each chosen on the other three tasks."""
    tuning = replace(Tuning(), **{name: values[0] for name, values in CHOICES.items()})
    for name, values in CHOICES.items():
        tuning = best_of([replace(tuning, **{name: value}) for value in values], task)
    if semantic:
        tuning = best_of([replace(tuning, meaning=value) for value in MEANING_CHOICES], task, True)
    return mrr(task, tuning, semantic)


def best_scores(task, queries, semantic):
    chosen = ranker(task, Tuning(), semantic)
    allowed = chosen.passing(CaseFilter())
    found = (chosen.best(q, chosen.ceilings(q), {"failure": 1.0}, allowed, 1) for q in queries)
    return np.array([ranking.similarities[0] for ranking in found])


def poor_match_row(semantic):
    """Each task counts equally. The best threshold makes the two kinds of error least in sum."""
    lines = Path(__file__).with_name("retrieval_unrelated.txt").read_text("utf-8").splitlines()
    strangers = [Query(line) for line in lines if not line.startswith("#")]
    unrelated = np.array([best_scores(task, strangers, semantic) for task in TASKS])
    answered = []
    for task in TASKS:
        chosen = ranker(task, Tuning(), semantic)
        right = [t.query for t in load(task)[1] if first_hit(chosen, t, DEFAULT_WEIGHTS) == 1]
        answered.append(best_scores(task, right, semantic))

    def errors(threshold):
        wrongly_poor = fmean(np.mean(scores < threshold) for scores in answered)
        return wrongly_poor, *(np.mean(half >= threshold) for half in np.hsplit(unrelated, 2))

    best = min(np.arange(0.1, 0.8, 0.01), key=lambda at: np.dot(errors(at), (1, 0.5, 0.5)))
    shipped = POOR_WITH_MEANING if semantic else POOR_BY_WORDS
    rates = (f"{rate:.1%}" for rate in errors(shipped))
    return "--semantic" if semantic else "default", f"{best:.2f}", shipped, *rates


def row(label, scores):
    return label, *(f"{score:.3f}" for score in (*scores, fmean(scores)))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--semantic", action="store_true")
    parser.add_argument("--full", action="store_true")
    options = parser.parse_args()
    modes = [False, True] if options.semantic else [False]
    rows = [row("No lexicon", [mrr(task, Tuning(), with_lexicon=False) for task in TASKS])]
    for semantic in modes:
        label = "--semantic" if semantic else "Default"
        rows.append(row(label, [mrr(task, Tuning(), semantic) for task in TASKS]))
        if options.full:
            rows.append(row(f"{label}, task left out", [held_out_mrr(t, semantic) for t in TASKS]))
    print_table(("MRR@10", *TASKS, "mean"), rows)
    print()
    header = ("Poor match", "Best threshold", "Shipped", "Right match called poor")
    header += ("Off-topic query passed", "Foreign equipment passed")
    print_table(header, [poor_match_row(semantic) for semantic in modes])


if __name__ == "__main__":
    main()
