"""Where a part's life comes from: figures typed in, a study's event, or a fit."""

import os
from dataclasses import dataclass
from pathlib import Path

from rcmcbr.cases.workspace import find_study
from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.faulttree.laws import Rate, Weibull
from rcmcbr.faulttree.study.record import Study
from rcmcbr.reliability.intervals.advice import PartLife
from rcmcbr.reliability.intervals.ageing import SystemLife
from rcmcbr.reliability.life.analysis import analyse_life
from rcmcbr.reliability.life.inputs import conversion, duration, duration_in, positive, unit_name
from rcmcbr.reliability.life.source import Selection, load_evidence
from rcmcbr.tables.sources import TableSource
from rcmcbr.wording import some

_SHAPES = (0.01, 1000.0)


@dataclass(frozen=True)
class StatedLife:
    """A life that is not fitted. Each field is the flag of that name."""

    shape: float | None = None
    scale: float | str | None = None
    mtbf: float | str | None = None
    event: str | None = None


def find_part(
    source: "TableSource | None",
    stated: StatedLife,
    selection: Selection,
    confidence: float | str = 0.9,
) -> PartLife:
    by_weibull = stated.shape is not None or stated.scale is not None
    by_records = source is not None or bool(selection.wanted)
    ways = by_weibull + (stated.mtbf is not None) + by_records
    if ways != 1 or (stated.shape is None) != (stated.scale is None):
        raise RcmcbrError(
            "Give the part's life in one way: a table of failure times, --equipment for the "
            "history, a study with --event, both --shape and --scale, or --mtbf.",
            title="Which life?",
        )
    if isinstance(source, str | os.PathLike) and _names_a_study(source, stated, selection):
        return _from_study(source, stated.event, selection)
    if stated.event is not None:
        raise RcmcbrError("--event names a part of a study. Give the study's name or file too.")
    if by_records:
        evidence = load_evidence(source, selection)
        return PartLife.fitted(analyse_life(evidence, confidence=confidence))
    flag, typed = ("--scale", stated.scale) if by_weibull else ("--mtbf", stated.mtbf)
    unit = unit_name(selection.unit) or duration(flag, typed)[1]
    shape = positive("--shape", stated.shape) if by_weibull else 1.0
    if not _SHAPES[0] <= shape <= _SHAPES[1]:
        raise RcmcbrError(
            f"--shape must be from {_SHAPES[0]:g} to {_SHAPES[1]:g}. Are shape and scale swapped?"
        )
    return PartLife(Weibull(shape, duration_in(flag, typed, unit)), unit)


def find_system(
    source: "TableSource | None", stated: StatedLife, selection: Selection
) -> SystemLife | None:
    """The whole of a study, if one is named and nothing picks out a part."""
    if stated != StatedLife() or not isinstance(source, str | os.PathLike):
        return None
    if not _names_a_study(source, stated, selection):
        return None
    return SystemLife(_open(source, selection), unit_name(selection.unit) or "hours")


def part_of_law(law: object, name: str) -> PartLife:
    """The life, in hours, of a study's event."""
    if isinstance(law, Weibull):
        return PartLife(law, "hours")
    if isinstance(law, Rate) and law.per_hour > 0:
        return PartLife(Weibull(1.0, 1 / law.per_hour), "hours")
    raise RcmcbrError(
        f"{name} has no life to plan from. Give it a weibull, an mttf or a rate above zero.",
        title="No life",
    )


def _names_a_study(source: str | os.PathLike[str], stated: StatedLife, chosen: Selection) -> bool:
    path = Path(source)
    if stated.event is not None or path.suffix.lower() == ".toml":
        return True
    if source == "-" or path.suffix or path.is_file():
        return False
    return bool(find_study(source, chosen.casebase))


def _open(name: str | os.PathLike[str], selection: Selection) -> Study:
    from rcmcbr.faulttree.study.loading import open_study

    if selection.wanted or selection.as_of or selection.repaired:
        raise RcmcbrError(
            "A study has no failure records to choose among. Name its part with --event."
        )
    return open_study(name, selection.casebase)


def _from_study(name: str | os.PathLike[str], event: str | None, selection: Selection) -> PartLife:
    study = _open(name, selection)
    events, source = study.model.events, study.model.source
    if event is None and len(events) > 1:
        listed = some(events, 30)
        raise RcmcbrError(f"{source}: choose a part with --event: {listed}.", title="Which part?")
    chosen = next(iter(events)) if event is None else event
    if chosen not in events:
        raise unknown_choice("event", chosen, events, source)
    life = part_of_law(events[chosen].law, f'{source}: the event "{chosen}"').law
    unit = unit_name(selection.unit) or "hours"
    scale = life.scale * conversion("--unit", "hours", unit)
    return PartLife(Weibull(life.shape, scale), unit, warnings=tuple(study.warnings))
