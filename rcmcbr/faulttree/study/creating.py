"""New study files: the template, and a small study from causes and opinions."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import Literal

import tomlkit

from rcmcbr.cases.workspace import Workspace, make_folder, starter_workspace
from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.study.record import Study
from rcmcbr.faulttree.study.toml_study import FORMAT, build_study
from rcmcbr.tables.atomic import save_failure, write_atomically
from rcmcbr.tables.text import name_key

SKETCH_SCALE = "everyday"
_TEMPLATE = Path(__file__).parent.parent / "data" / "template.toml"
_WINDOWS_DEVICES = {
    "con",
    "prn",
    "aux",
    "nul",
    *(f"{p}{n}" for p in ("com", "lpt") for n in range(10)),
}


@dataclass(frozen=True)
class Sketch:
    """A failure that "any" or "all" of its causes bring about.

    `causes` gives, for each cause, each person's word for how likely it is within `hours`. A blank
    word is no opinion. Everyone counts the same.
    """

    failure: str
    causes: Mapping[str, Mapping[str, str]]
    hours: float
    combine: Literal["any", "all"] = "any"
    equipment: str = ""


def write_template(path: Path) -> None:
    if path.suffix.casefold() != ".toml":
        raise RcmcbrError(f"--template: give a name that ends in .toml, such as {path.stem}.toml.")
    if not _write_new(path, _TEMPLATE.read_bytes()):
        raise RcmcbrError(f"{path} already exists. Choose another name.")


def preview_sketch(sketch: Sketch, workspace: Workspace) -> Study:
    """The study that the sketch would make, with nothing saved."""
    return build_study(tomllib.loads(_toml(sketch)), Path("new study"), workspace)


def save_sketch(sketch: Sketch, workspace: Workspace) -> Study:
    """As a new study of the workspace, named after the failure. No study is replaced or hidden."""
    preview_sketch(sketch, workspace)
    text = _toml(sketch)
    make_folder(workspace.studies_folder)
    stem = name_key(f"{sketch.equipment} {sketch.failure}")[:60].strip("_").replace("_", "-")
    stem = stem or "study"
    shipped = starter_workspace().studies()
    taken = _WINDOWS_DEVICES | {name.casefold() for name in (*shipped, *workspace.studies())}
    names = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    paths = (workspace.studies_folder / f"{name}.toml" for name in names if name not in taken)
    path = next(path for path in paths if _write_new(path, text.encode("utf-8")))
    return build_study(tomllib.loads(text), path, workspace)


def _write_new(path: Path, data: bytes) -> bool:
    """False if the file is there already. The name is claimed first, so no two writers share it."""
    try:
        path.touch(exist_ok=False)
    except FileExistsError:
        return False
    except OSError as error:
        raise save_failure(path, error) from error
    try:
        write_atomically(path, data)
    except RcmcbrError:
        path.unlink(missing_ok=True)
        raise
    return True


def _toml(sketch: Sketch) -> str:
    if not sketch.failure.strip() or not sketch.causes:
        raise RcmcbrError("A study needs a failure and at least one cause. Fill them in.")
    events, people = {}, {}
    for number, (cause, words) in enumerate(sketch.causes.items(), 1):
        given = {person.strip(): word.strip() for person, word in words.items() if word.strip()}
        if not given:
            raise RcmcbrError(f'No one has said how likely "{cause}" is. Give an opinion of it.')
        opinions = tomlkit.inline_table()
        opinions.update(given)
        events[f"C{number}"] = {"description": cause.strip(), "opinions": opinions}
        people.update(dict.fromkeys(given, 1))
    failure = sketch.failure.strip()
    return tomlkit.dumps(
        {
            "format": FORMAT,
            "kind": "system",
            "title": ": ".join(filter(None, (sketch.equipment.strip(), failure))),
            "equipment": sketch.equipment.strip(),
            "failure": failure,
            "opinions": {"scale": SKETCH_SCALE, "hours": sketch.hours},
            "experts": people,
            "gates": {
                "failure": {"description": failure, "type": sketch.combine, "inputs": list(events)}
            },
            "events": events,
        }
    )
