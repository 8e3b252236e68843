"""The one way in for a system model: a study, by file or name, or Open-PSA files."""

import os
from collections.abc import Sequence
from pathlib import Path

from rcmcbr.cases.workspace import PathLike, Workspace, find_study, named_casebase, peek_workspace
from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.study.record import Study
from rcmcbr.tables.toml_file import read_toml


def open_study(
    names: PathLike | Sequence[PathLike],
    casebase: PathLike | None = None,
    *,
    top: str | None = None,
) -> Study:
    """From what a user gives: one study's file or name, or the files of one Open-PSA model."""
    listed = [names] if isinstance(names, str | os.PathLike) else list(names)
    # Finding the default workspace takes as long as solving a small tree.
    plain = named_casebase(casebase) is None
    paths = [Path(n) if plain and Path(n).is_file() else find_study(n, casebase) for n in listed]
    if not paths:
        raise RcmcbrError("Name a study or an Open-PSA file, as in rcmcbr tree filling-machine.")
    others = [path for path in paths if not _is_xml(path)]
    if not others:
        from rcmcbr.faulttree.openpsa.reader import read_open_psa

        model = read_open_psa(paths, top)
        return Study(model, tuple(paths), model.name, warnings=model.warnings)
    if len(paths) > 1:
        raise RcmcbrError(
            f"{others[0]} is not Open-PSA XML, and only that may come in several files. "
            "Name one study: it finds its own tables."
        )
    return load_study(paths[0], peek_workspace(casebase), top=top)


def load_study(path: Path, workspace: Workspace, *, top: str | None = None) -> Study:
    from rcmcbr.faulttree.study.toml_study import build_study

    if path.suffix.casefold() in (".csv", ".tsv", ".xls", ".xlsx", ".ods"):
        raise RcmcbrError(
            f"{path} is a table, not a study. Name the .toml study that lists it under [tables]."
        )
    return build_study(read_toml(path), path, workspace, top)


def _is_xml(path: Path) -> bool:
    """By its name or, failing that, its first character: no TOML file starts with "<"."""
    if path.suffix.casefold() in (".xml", ".toml"):
        return path.suffix.casefold() == ".xml"
    try:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            return file.read(256).lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<")
    except OSError as error:
        raise RcmcbrError(f"Cannot read {path}: {error.strerror}. Check the file.") from error
