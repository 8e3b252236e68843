import math
import threading
import time
from itertools import pairwise, product

import pytest
from pytest import approx

from rcmcbr.cases.workspace import starter_folder
from rcmcbr.faulttree.study.loading import load_study
from rcmcbr.reliability.system import schedule
from rcmcbr.reports.document import Chart
from rcmcbr.tui.studies.outline import Outline
from tests.tui.planning import HOSTILE, HOSTILE_START

CHANCES = {"a": 0.1, "b": 0.2, "c": 0.3, "d": 0.05}
GATES = {
    "top": ("or", ["both", "d"]),
    "both": ("and", ["left", "right"]),
    "left": ("or", ["a", "b"]),
    "right": ("or", ["a", "c"]),
}


def write_study(workspace, name, gates, events, head=""):
    """`events` gives each one's lines, or its probability."""
    lines = ["format = 1", head]
    for gate, (kind, inputs) in gates.items():
        lines += [f"[gates.{gate}]", f'type = "{kind}"', f"inputs = {inputs}"]
    for event, law in events.items():
        lines += [f"[events.{event}]", law if isinstance(law, str) else f"probability = {law}"]
    workspace.studies_folder.mkdir(exist_ok=True)
    path = workspace.studies_folder / f"{name}.toml"
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


def enumerated(**found):
    """The chance of each name, by going through every state of the events."""
    weights = []
    for states in product((False, True), repeat=len(CHANCES)):
        world = dict(zip(CHANCES, states, strict=True))
        weight = math.prod(p if world[name] else 1 - p for name, p in CHANCES.items())
        for gate, (kind, inputs) in reversed(GATES.items()):
            world[gate] = (any if kind == "or" else all)(world[name] for name in inputs)
        if all(world[name] == state for name, state in found.items()):
            weights.append((world, weight))
    total = sum(weight for _, weight in weights)
    return {n: sum(w for world, w in weights if world[n]) / total for n in (*CHANCES, *GATES)}


def open_study(open_app, workspace, name, size=(80, 24)):
    planner = open_app(workspace, size=size)
    planner.press("f5")
    table = planner.app.screen.tab.table
    at = next(at for at in range(table.count) if table.row(at)[-1] == f"{name}.toml")
    planner.press(*["down"] * at, "enter")
    return planner


def page(planner):
    return planner.app.screen.tab.opened.page


def column(planner, position):
    """Each line's percentage as a fraction, by id, once the gates have been worked out."""
    table = page(planner).table
    while True:
        rows = planner.call(lambda: [table.row(at) for at in range(table.count)])
        if all(row[1] != "…" for row in rows):
            return {row[-1]: float(row[position].split("%")[0]) / 100 for row in rows}
        planner.settle()


def answer(planner, key, text):
    planner.press(key)
    planner.paste(text)
    planner.press("enter")


@pytest.fixture
def shared(empty):
    write_study(empty, "shared", GATES, CHANCES)
    return empty


def test_findings_on_events_and_gates_move_every_line(open_app, shared):
    planner = open_study(open_app, shared, "shared")
    assert column(planner, 1) == approx(enumerated(), rel=5e-3)
    planner.press("f")
    assert column(planner, 2) == approx(enumerated(top=True), rel=5e-3)
    planner.press("down", "down", "f", "down", "w")
    assert column(planner, 2) == approx(enumerated(top=True, left=True, a=False), rel=5e-3)
    planner.sees("Happened: top; left. Ruled out: a.", "▲", "▼")
    planner.press("w")
    assert column(planner, 2) == approx(enumerated(top=True, left=True), rel=5e-3)
    planner.press("c")
    assert "Happened" not in planner.text


def test_impossible_findings_are_undone(open_app, shared):
    planner = open_study(open_app, shared, "shared")
    planner.press("w", "end", "f")
    planner.sees("That cannot happen", "The last change is undone")
    planner.press("enter")
    assert column(planner, 2) == approx(enumerated(top=False), rel=5e-3)


def test_checking_the_causes_one_by_one(open_app, shared):
    planner = open_study(open_app, shared, "shared")
    planner.press("right")
    planner.sees('Supposing that "top" has happened', 'Check "a" first')
    planner.press("w")
    expected = enumerated(top=True, a=False)
    shown = column(planner, 1)
    assert shown == approx({name: expected[name] for name in CHANCES}, rel=5e-3)
    assert list(shown) == sorted(CHANCES, key=lambda name: -expected[name])
    planner.press("w", "w")
    planner.sees("No cause in this study is left")


def test_the_crane_as_the_thesis_prints_it(open_app, starter):
    planner = open_study(open_app, starter, "crane-printed")
    planner.sees(f"{1 - 0.872324394:.1%} within 10,000 hours")
    for faulty in ("nan", "-5", "0", "1e400", "2,500", "3 km", "[/"):
        answer(planner, "h", faulty)
        planner.sees("Over how long?")
        planner.press("escape")
    answer(planner, "h", "2500")
    planner.sees(f"{1 - 0.988228409:.2%} within 2,500 hours")
    answer(planner, "h", "10000 h")
    planner.press("right", "right")
    (chart,) = (block for block in page(planner).view.document.blocks if isinstance(block, Chart))
    printed = [1, 0.988228409, 0.961098764, 0.921916181, 0.872324394]
    assert chart.series[0].y[::10] == approx(printed, abs=1e-8)
    planner.press("right")
    planner.sees("takes 1 replacement", "(F2)")
    answer(planner, "t", "85")
    planner.sees("No replacement is needed to keep reliability at 0.85")


def test_ram_of_the_screening_unit_and_its_report(open_app, starter, tmp_path):
    planner = open_study(open_app, starter, "screening-unit")
    answer(planner, "h", "10")
    planner.click("RAM")
    planner.sees("0.982516", "0.993679", "0.952616", "0.975699")  # Garg, Rani and Sharma (2012)
    answer(planner, "x", str(tmp_path / "ram.html"))
    report = (tmp_path / "ram.html").read_text(encoding="utf-8")
    assert "0.975699" in report
    assert "<svg" in report


def test_a_ranking_study_with_the_settings_of_its_thesis(open_app, starter):
    planner = open_study(open_app, starter, "water-plant")
    planner.press("p", "down", "enter")
    planner.sees("Work first on F6", "0.4821", 'preset "paper"')
    planner.press("escape")
    planner.sees("Studies: why a machine fails")


def test_changing_an_opinion_saves_it_in_a_copy_of_the_example(open_app, empty):
    shipped = (starter_folder() / "studies" / "smart-factory.toml").read_bytes()
    planner = open_study(open_app, empty, "smart-factory")
    planner.press("right", "right")
    planner.sees("4,676 h")  # Das (2025): (13 × 5000 + 11 × 4000 + 10 × 5000) / 34
    planner.press("enter", "down", "enter", "down", "enter")
    planner.sees("E2: Good", "that is 5,000 h")
    planner.notice_changes()
    planner.sees("that is 5,000 h")
    saved = load_study(empty.studies_folder / "smart-factory.toml", empty)
    assert 1 / saved.model.events["physical"].law.per_hour == approx(5000)
    assert (starter_folder() / "studies" / "smart-factory.toml").read_bytes() == shipped


def test_an_opinion_that_would_break_the_study_is_refused(open_app, empty):
    events = {"a": 'opinions = [{ Fitter = "High" }]', "b": 0.1}
    path = write_study(empty, "alone", {"top": ("or", ["a", "b"])}, events)
    before, planner = path.read_bytes(), open_study(open_app, empty, "alone")
    planner.press("right", "right", "enter", "enter", "end", "enter")
    planner.sees("Nothing was changed")
    assert path.read_bytes() == before


def test_life_by_the_study_and_by_the_history(open_app, starter, run):
    life = 'equipment = "Glue"\nweibull = { shape = 2, scale = 1000 }'
    write_study(starter, "glue", {"top": ("or", ["a", "b"])}, {"a": life, "b": 0.1})
    planner = open_study(open_app, starter, "glue")
    planner.press("left")
    planner.sees("wears out (shape 2)", "886 h")  # 1000 Γ(1.5)
    curve, plot = (b for b in page(planner).view.document.blocks if isinstance(b, Chart))
    times, percents = curve.series[0].x, curve.series[0].y
    assert percents == approx([100 - 100 * math.exp(-((time / 1000) ** 2)) for time in times])
    assert plot.title == "Probability plot"
    planner.press("down")
    planner.sees("10% at any age")


def test_a_broken_study_is_listed_and_an_open_one_follows_its_file(open_app, shared):
    write_study(shared, "a-broken", {"top": ("or", ["a", "nothing"])}, {"a": 0.1})
    planner = open_app(shared)
    planner.press("f5")
    planner.sees("Broken", "nothing")
    planner.press("enter")
    planner.sees("Cannot open this study")
    planner.press("enter", "down", "enter", "end", "f")
    write_study(shared, "shared", GATES, CHANCES | {"d": 1.0})
    planner.notice_changes()
    planner.sees("100%: top", "Happened: d.")
    write_study(shared, "shared", GATES, CHANCES | {"d": 0})
    planner.notice_changes()
    planner.sees("the findings are cleared")
    planner.press("enter")
    assert "Happened" not in planner.text
    write_study(shared, "shared", GATES, CHANCES | {"d": 7})
    planner.notice_changes()
    planner.sees("The open study has changed")
    planner.press("enter")
    assert planner.app.screen.tab.opened is None


def test_a_deep_tree(open_app, empty):
    depth, chance = 1200, 1e-4
    gates = {f"g{n}": ("or", [f"e{n}", f"g{n + 1}"]) for n in range(depth)}
    events = dict.fromkeys([*(f"e{n}" for n in range(depth)), f"g{depth}"], chance)
    write_study(empty, "deep", gates, events)
    planner = open_study(open_app, empty, "deep")
    planner.sees(f"{1 - (1 - chance) ** (depth + 1):.1%}: g0")
    answer(planner, "slash", "g1195")
    planner.sees("⋯1195", f"{1 - (1 - chance) ** 6:.2%}")
    assert page(planner).marked == "g1195"


def test_a_gate_that_is_used_twice_is_opened_once(empty):
    names = [f"g{n}" for n in range(60)]
    gates = {top: ("and", [f"l{top}", f"r{top}"]) for top in names[:-1]}
    for top, below in pairwise(names):
        gates |= {f"l{top}": ("or", [below, "a"]), f"r{top}": ("or", [below, "b"])}
    path = write_study(empty, "ladder", gates, {"a": 0.1, "b": 0.1, names[-1]: 0.1})
    outline = Outline(load_study(path, empty).model)
    outline.toggle_all()
    assert len(outline.lines) == 1 + sum(len(inputs) for _, inputs in gates.values())
    assert sum(line.is_echo for line in outline.lines) == len(names) - 2


def test_slow_work_shows_its_progress_and_can_be_stopped(open_app, starter, monkeypatch):
    stopped = threading.Event()

    def endless(*_, progress):
        try:
            while True:
                progress(0.5)
                time.sleep(0.01)
        finally:
            stopped.set()

    planner = open_study(open_app, starter, "crane-printed")
    with monkeypatch.context() as patch:
        patch.setattr(schedule, "plan_replacements", endless)
        planner.press("right", "right", "right", wait=False)
        planner.sees("50%", "Cancel")
        planner.press("escape")
        assert stopped.wait(5)
    planner.press("enter")
    planner.sees("takes 1 replacement")


def test_hostile_text_stays_text_in_every_view(open_app, empty, tmp_path):
    named = f"'''{HOSTILE} <b>'''"
    event = f"description = {named}\nequipment = {named}\nrepair_hours = 2\n"
    event += 'opinions = [{ hours = 100, "[/b]" = "High" }]'
    head = f"title = {named}\nfailure = {named}"
    write_study(empty, "odd", {"top": ("or", ["a", "b"])}, {"a": event, "b": event}, head)
    planner = open_study(open_app, empty, "odd", size=(120, 40))
    planner.press("down", "f")
    for _ in range(8):
        planner.sees(HOSTILE_START)
        assert "fault in rcmcbr" not in planner.text
        planner.press("right")
    answer(planner, "x", str(tmp_path / "odd.html"))
    assert "&lt;b&gt;" in (tmp_path / "odd.html").read_text(encoding="utf-8")
    planner.press("right", "right", "enter")
    planner.sees("[/b]: High")


def test_an_open_psa_model_in_two_files(open_app, empty, tmp_path):
    event = '<define-basic-event name="{}"><float value="0.5"/></define-basic-event>'
    parts = {
        tmp_path / "tree.xml": '<define-fault-tree name="two"><define-gate name="top"><and>'
        '<event name="a"/><event name="b"/></and></define-gate></define-fault-tree>',
        tmp_path / "data.xml": f"<model-data>{event.format('a')}{event.format('b')}</model-data>",
    }
    for path, text in parts.items():
        path.write_text(f"<opsa-mef>{text}</opsa-mef>", encoding="utf-8")
    planner = open_app(empty)
    planner.press("f5")
    answer(planner, "o", "nowhere.xml")
    planner.sees("There is no file")
    planner.paste("\n".join(f'"{path}"' for path in parts))
    planner.press("enter")
    planner.sees("25%: top")
