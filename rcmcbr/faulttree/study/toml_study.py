"""A study in TOML, with the tables beside it, as a Study."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rcmcbr.cases.workspace import Workspace
from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.laws import Probability
from rcmcbr.faulttree.model import Event, SystemModel
from rcmcbr.faulttree.study import entries, sheets
from rcmcbr.faulttree.study.record import Study
from rcmcbr.faulttree.validation import find_top, gates_bottom_up, validate
from rcmcbr.tables.toml_fields import NOT_NEGATIVE, POSITIVE, Fields
from rcmcbr.wording import some

if TYPE_CHECKING:
    from rcmcbr.faulttree.study.judgement import Panel

FORMAT = 1
_OPINION_KEYS = ("opinions", "experts", "scales", "ratings")
_KEYS = (
    *("format", "kind", "title", "credit", "note", "equipment", "failure"),
    *("top", "horizon", "crews", "ram_weights", "gates", "events", "houses", "tables"),
    *_OPINION_KEYS,
)
_RAM_PARTS = ("reliability", "availability", "maintainability")


def build_study(
    values: Mapping[str, Any],
    path: Path,
    workspace: Workspace,
    top: str | None = None,
) -> Study:
    """`values` are those of the TOML file at `path`, which need not be saved yet."""
    study = Fields(values, str(path))
    _check_heading(study)
    paths = sheets.sheet_paths(study, path.parent)
    warnings: list[str] = []
    gate_fields = _entries(study, "gates", paths, sheets.GATE_COLUMNS, warnings)
    gates = {name: entries.read_gate(name, gate) for name, gate in gate_fields.items()}
    if not gates:
        raise study.refuse("it has no gates. See an example with rcmcbr tree --template FILE.toml.")
    event_fields = _entries(study, "events", paths, sheets.EVENT_COLUMNS, warnings)

    panel = None
    if "opinions" in paths or _has_opinions(study, event_fields):
        from rcmcbr.faulttree.study.panel import read_panel

        panel, described, doubts = read_panel(study, event_fields, paths.get("opinions"), workspace)
        warnings += doubts
        for name, texts in described.items():
            known = event_fields.get(name, Fields({}, f"{paths['opinions']}, {name}"))
            event_fields[name] = replace(known, values={**texts, **known.values})
    events = {name: _event(name, e, panel) for name, e in event_fields.items()}

    root = find_top(gates, study.source, top or study.text("top", "") or None)
    model = SystemModel(path.stem, study.source, root, gates, events, _houses(study))
    validate(model)
    return Study(
        model,
        (path, *paths.values()),
        study.text("title", "") or study.text("failure", "") or path.stem,
        credit=study.text("credit", ""),
        note=study.text("note", ""),
        equipment=study.text("equipment", ""),
        failure=study.text("failure", ""),
        horizon=study.optional_number("horizon", POSITIVE),
        period=_period(model, panel),
        crews=study.count("crews") if "crews" in study else None,
        ram_weights=_ram_weights(study),
        panel=panel if panel and panel.judgements else None,
        warnings=(*warnings, *(() if top else _unused(model))),
    )


def _check_heading(study: Fields) -> None:
    if study.choice("kind", ("system", "ranking"), "system") == "ranking":
        raise study.refuse("this is a ranking study, with no fault tree. Read it with rcmcbr rank.")
    if "format" not in study:
        raise study.refuse(f"it does not say its format. Put format = {FORMAT} on its first line.")
    if study.count("format") != FORMAT:
        raise study.refuse(f"this release reads format {FORMAT} only. Upgrade rcmcbr.", "format")
    study.allow(_KEYS)


def _entries(
    study: Fields, key: str, paths: Mapping[str, Path], columns: tuple[str, ...], notes: list[str]
) -> dict[str, Fields]:
    """The gates or the events, from the study and from its table of them."""
    listed = [(name.strip(), fields) for name, fields in study.table(key).tables()]
    if key in paths:
        table = sheets.read_sheet(paths[key], columns)
        notes += table.warnings
        listed += sheets.sheet_rows(table, columns)
    found: dict[str, Fields] = {}
    for name, fields in listed:
        if not name:
            raise fields.refuse("it has no name. Give it one.")
        if found.setdefault(name, fields) is not fields:
            raise fields.refuse(f'"{name}" is already defined at {found[name].place()}. Keep one.')
    return found


def _has_opinions(study: Fields, events: Mapping[str, Fields]) -> bool:
    return any(key in study for key in _OPINION_KEYS) or any(
        "opinions" in e or entries.in_words(e, "mttf") or entries.in_words(e, "repair_hours")
        for e in events.values()
    )


def _event(name: str, event: Fields, panel: "Panel | None") -> Event:
    law, repair_hours = entries.stated_law(event), entries.stated_repair_hours(event)
    if panel and name in panel.events:
        if law is not None:
            raise event.refuse("the event has both opinions and a law in numbers. Keep one.")
        law = panel.events[name].law
    if panel and name in panel.repairs:
        if repair_hours is not None:
            place = panel.repairs[name].question.place
            raise RcmcbrError(f"{place}: {name} has a repair time in hours too. Keep one.")
        repair_hours = panel.repairs[name].value
    if law is None:
        raise event.refuse(
            f"the event has no data. Give {', '.join(entries.LAW_KEYS)} or opinions."
        )
    return Event(
        name, law, event.text("description", ""), event.text("equipment", ""), repair_hours
    )


def _houses(study: Fields) -> dict[str, bool]:
    houses = study.table("houses")
    for name, state in houses.values.items():
        if not isinstance(state, bool):
            raise houses.wrong(name, "true or false, without quotes")
    return dict(houses.values)


def _ram_weights(study: Fields) -> dict[str, float] | None:
    if "ram_weights" not in study:
        return None
    table = study.table("ram_weights")
    table.allow(_RAM_PARTS)
    weights = {part: table.number(part, NOT_NEGATIVE) for part in _RAM_PARTS}
    if not any(weights.values()):
        raise table.refuse("all three weights are 0. Raise one.")
    return weights


def _period(model: SystemModel, panel: "Panel | None") -> float | None:
    periods: set[float] = set()
    for name, event in model.events.items():
        judged = panel.events.get(name) if panel else None
        if judged and len(judged.times) == 1:
            periods.update(judged.times)
        elif not isinstance(event.law, Probability):
            return None
    return periods.pop() if len(periods) == 1 else None


def _unused(model: SystemModel) -> list[str]:
    """A forgotten input or a misspelt id would otherwise lower the answer without a word."""
    below = gates_bottom_up(model, [model.top])
    used = {name for gate in below for name in model.gates[gate].inputs}
    unused = [name for name in model.events if name not in used]
    if not unused:
        return []
    return [f"{model.source}: no gate under {model.top} takes {some(unused)} as an input."]
