"""How soon each tab opens, and the app's memory, on 100,000 cases and as many history rows.

Run as: python -m tests.bench.app [--cases N]
"""

import argparse
import asyncio
import csv
import json
import os
import random
import re
import sys
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path

from textual import events

from rcmcbr.cases.case import COLUMNS
from rcmcbr.cases.creation import create_workspace
from rcmcbr.cases.history import HISTORY_COLUMNS
from rcmcbr.cases.workspace import Workspace
from rcmcbr.tui.app import PlannerApp
from rcmcbr.tui.widgets.job import Job
from tests.bench.measure import best_seconds, print_table, run_process
from tests.bench.retrieval_plant import COLUMNS as PLACED
from tests.bench.retrieval_plant import plant_rows

TABS = {"Cases": "f3", "Risk": "f4", "Studies": "f5", "Plan": "f6"}
START = "Starting the app, on Find"
LIMIT_MB = 1500
TASKS = ("Inspect", "Grease", "Replace", "Test", "Clean", "Measure the vibration of")
INTERVALS = (("7", "days"), ("23", "days"), ("3", "months"), ("1", "years"), ("500", "hours"))


def write_workspace(folder, count):
    """Nine cases in ten are rated, seven have a task, and one in 100 was retained in the app."""
    workspace, rng = create_workspace(folder / "cases.csv"), random.Random(0)
    cases = [dict(zip(PLACED, row, strict=True)) for row in plant_rows(count)]
    for case in cases:
        if rng.random() < 0.9:
            severity, occurrence, detection = (rng.randint(1, 10) for _ in range(3))
            case.update(severity=severity, occurrence=occurrence, detection=detection)
            case.update(rating_scale=10, rpn=severity * occurrence * detection)
        if rng.random() < 0.7:
            case["interval"], case["interval_unit"] = rng.choice(INTERVALS)
            case["task"] = f"{rng.choice(TASKS)} the {case['equipment'].lower()}"
            case.update(policy=rng.choice(("TBM", "CBM", "PFF")), responsible=rng.choice("ABCD"))
            case["retained_at"] = "2022-01-01" * (rng.random() < 0.01 / 0.7)
    failures = [
        case
        | {"date": date(2016, 1, 1) + timedelta(rng.randrange(3650)), "cost": rng.randrange(5000)}
        | {"description": case["functional_failure"], "case_id": case["id"]}
        for case in rng.choices(cases, k=count)
    ]
    for path, columns, rows in (
        (workspace.casebase, COLUMNS, cases),
        (workspace.history_path, HISTORY_COLUMNS, failures),
    ):
        with path.open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, columns, extrasaction="ignore")
            writer.writeheader()
            writer.writerows(rows)
    return workspace


async def until(condition):
    while not condition():
        await asyncio.sleep(0.01)


async def press(app, *keys):
    """Returns when the app is ready for the next key."""
    for key in keys:
        app.waiting_keys.put_nowait(events.Key(key, key if len(key) == 1 else None))
    await app.waiting_keys.join()


def drawn(app):
    return "\n".join(strip.text for strip in app.screen._compositor.render_strips())


def is_idle(app):
    return not any(job.busy for job in app.screen.query(Job))


async def open_tab(app, key):
    start = time.perf_counter()
    await press(app, key)
    keys, tab = time.perf_counter() - start, app.screen.tab
    await until(lambda: tab.table.count and f"1 of {tab.table.count:,}" in drawn(app))
    return keys, time.perf_counter() - start


async def return_to_find(app):
    start = time.perf_counter()
    await press(app, "f2")
    keys = time.perf_counter() - start
    await until(lambda: "What went wrong?" in drawn(app))
    return keys, time.perf_counter() - start


async def use_app(casebase, hurried):
    """Unless `hurried`, the planner stays on Find until the background work is done."""
    start, app = time.perf_counter(), PlannerApp(casebase)
    async with app.run_test(size=(120, 40)):
        await until(lambda: getattr(app.screen, "tab", None))
        await press(app, "left")
        keys = time.perf_counter() - start
        await until(lambda: app.screen.session.locations)
        times = {START: (keys, time.perf_counter() - start)}
        await until(lambda: hurried or is_idle(app))
        times["prepared"] = time.perf_counter() - start - times[START][1]
        for name, key in TABS.items():
            times[name] = await open_tab(app, key)
        times["Find"] = await return_to_find(app)
        if not hurried:
            reviewing = time.perf_counter()
            await press(app, TABS["Risk"])
            await until(lambda: re.search(r"To review \d", drawn(app)))
            times["review"] = time.perf_counter() - reviewing
            # What else fills memory: a study's life plots, a search, and a revision's evidence.
            for step in (["f5"], ["enter"], ["left"], ["f2", *"leak"], ["enter"], ["f3"]):
                await press(app, *step)
                await asyncio.sleep(0.3)
                await until(lambda: is_idle(app))
    return times


def run_part(part, casebase):
    if part == "build":
        from rcmcbr.retrieval.search import Retriever

        return best_seconds(lambda: Retriever(Workspace(casebase)), repeats=1)
    return asyncio.run(use_app(casebase, hurried=part == "hurried"))


def in_own_process(part, workspace, cache):
    command = [sys.executable, "-m", "tests.bench.app", "--part", part, workspace.casebase]
    finished = run_process(command, env={**os.environ, "RCMCBR_CACHE_DIR": str(cache)})
    assert finished.exit_code == 0, (command, finished)
    return json.loads(finished.stdout), finished.peak_mb


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=100_000)
    parser.add_argument("--part", nargs=2, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.part:
        print(json.dumps(run_part(options.part[0], Path(options.part[1]))))
        return
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        workspace = write_workspace(folder / "plant", options.cases)
        build, _ = in_own_process("build", workspace, folder / "cache")
        usual, usual_mb = in_own_process("usual", workspace, folder / "cache")
        # With no index yet, and no time to prepare: the most that memory is asked to hold at once.
        hurried, hurried_mb = in_own_process("hurried", workspace, folder / "no-cache")

    def beside_build(seconds):
        return f"{seconds:.2f} s, {seconds / build:.1%}"

    print(f"{options.cases:,} cases and history rows. The index takes {build:.1f} s to build,")
    print(f"so the target is {build / 10:.2f} s (10%).\n")
    rows = [
        (name, *map(beside_build, (*usual[name], *hurried[name])))
        for name in (START, "Find", *TABS)
    ]
    header = ("Tab", "Answers keys", "Content is there", "Keys, unprepared", "Content, unprepared")
    print_table(header, rows)
    print("\nUnprepared: no index on disk, and each tab is opened the moment the last has filled.")
    print("A tab may then hold keys for up to 2 s, so that they act on what it goes on to show.\n")
    rows = [
        ("Preparing the tabs in the background", f"{usual['prepared']:.1f} s"),
        ("Finding the cases to review, in the background", f"{usual['review']:.1f} s"),
        (f"Peak memory, of {LIMIT_MB:,} MB allowed", f"{usual_mb:,.0f} MB"),
        ("Peak memory, unprepared", f"{hurried_mb:,.0f} MB"),
    ]
    print_table(("Also", "Figure"), rows)


if __name__ == "__main__":
    main()
