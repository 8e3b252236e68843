"""Reading a study's experts, method and opinions into a Panel."""

from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path

from rcmcbr.cases.workspace import Workspace
from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.laws import Probability
from rcmcbr.faulttree.study.judgement import Judgement, Panel, judge, judged_event
from rcmcbr.faulttree.study.opinions import (
    RESERVED_NAMES,
    About,
    event_questions,
    sheet_questions,
)
from rcmcbr.faulttree.study.sheets import read_sheet
from rcmcbr.fuzzy.aggregation import AGGREGATIONS, Method
from rcmcbr.fuzzy.defuzzifiers import DEFUZZIFIERS
from rcmcbr.fuzzy.experts import RATINGS_FILE, Expert, load_rating_tables, read_experts
from rcmcbr.fuzzy.numbers import SHAPES
from rcmcbr.fuzzy.scales import SCALES_FILE, Scale, load_scales
from rcmcbr.tables.text import name_key
from rcmcbr.tables.toml_fields import FRACTION, POSITIVE, Fields
from rcmcbr.wording import some

MAX_EXPERTS = 100
# For each thing judged: the key that names its scale, the usual scale, and the units it may have.
_SCALE_KEYS: dict[About, tuple[str, str, tuple[str, ...]]] = {
    "probability": ("scale", "7-term", ("possibility", "probability")),
    "mttf": ("mttf_scale", "mttf-hours", ("hours",)),
    "repair_hours": ("repair_scale", "repair-hours", ("hours",)),
}
_METHOD_KEYS = ("shape", "aggregation", "gamma", "defuzzifier", "hours", "rating")
_POOR_FIT = 0.8


def read_panel(
    study: Fields, events: Mapping[str, Fields], sheet: Path | None, workspace: Workspace
) -> tuple[Panel, dict[str, dict[str, str]], list[str]]:
    """The panel, what the table of opinions says to describe each event, and warnings."""
    settings = study.table("opinions")
    settings.allow((*(key for key, _, _ in _SCALE_KEYS.values()), *_METHOD_KEYS))
    scales = load_scales(workspace.override(SCALES_FILE), study.table("scales"))
    methods = {about: _method(settings, scales, *keys) for about, keys in _SCALE_KEYS.items()}
    experts = _experts(study, workspace)
    period = settings.optional_number("hours", POSITIVE)

    questions = [q for e in events.items() for q in event_questions(*e, experts, period)]
    described: dict[str, dict[str, str]] = defaultdict(dict)
    warnings: list[str] = []
    if sheet is not None:
        table = read_sheet(sheet, ("event", "hours", *experts))
        warnings += table.warnings
        for question, texts in sheet_questions(table, experts, period):
            questions.append(question)
            described[question.event] = texts | described[question.event]
    experts = experts or {name: Expert(name, 1.0) for q in questions for name in q.answers}
    if len(experts) > MAX_EXPERTS:
        raise study.refuse(f"it has {len(experts)} experts. The most is {MAX_EXPERTS}.")

    scores = {name: expert.score for name, expert in experts.items()}
    lives: dict[str, list[Judgement]] = defaultdict(list)
    repairs: dict[str, Judgement] = {}
    for question in questions:
        judgement = judge(question, scores, methods[question.about])
        if question.about != "repair_hours":
            lives[question.event].append(judgement)
        elif repairs.setdefault(question.event, judgement) is not judgement:
            raise RcmcbrError(f"{question.place}: {question.event} has two repair times. Keep one.")
    judged = {name: judged_event(judgements) for name, judgements in lives.items()}
    panel = Panel(experts, methods, scales, judged, repairs)
    return panel, dict(described), [*warnings, *_doubts(panel)]


def _method(
    settings: Fields, scales: Mapping[str, Scale], key: str, usual: str, units: tuple[str, ...]
) -> Method:
    fitting = [name for name, scale in scales.items() if scale.unit in units]
    scale = scales[settings.choice(key, fitting, usual)]
    return Method(
        scale,
        settings.choice("shape", SHAPES, scale.shape),
        settings.choice("defuzzifier", DEFUZZIFIERS, scale.defuzzifier),
        settings.choice("aggregation", AGGREGATIONS, AGGREGATIONS[0]),
        settings.number("gamma", FRACTION, 0.5),
    )


def _experts(study: Fields, workspace: Workspace) -> dict[str, Expert]:
    tables = load_rating_tables(workspace.override(RATINGS_FILE), study.table("ratings"))
    rating = tables[study.table("opinions").choice("rating", tables, "plant")]
    listed = study.table("experts")
    for name in listed.values:
        if not name.strip() or name_key(name) in RESERVED_NAMES:
            raise listed.refuse(f'"{name}" cannot be the name of an expert. Rename it.')
    return read_experts(listed, rating)


def _doubts(panel: Panel) -> list[str]:
    doubts = []
    for expert in panel.experts:
        silent = [j.question.event for j in panel.judgements if expert not in j.question.answers]
        if silent:
            doubts.append(
                f"{expert} gave no opinion on {some(silent)}; the others' weights make up for it."
            )
    events = panel.events.items()
    if level := [n for n, e in events if len(e.times) > 1 and isinstance(e.law, Probability)]:
        doubts.append(
            f"The opinions of {some(level)} do not rise with the hours, so the highest of them is "
            "taken as a fixed probability."
        )
    if poor := [n for n, e in events if e.r_squared is not None and e.r_squared < _POOR_FIT]:
        doubts.append(f"A Weibull life fits the opinions of {some(poor)} poorly (R² under 0.8).")
    return doubts
