"""A ranking study: a TOML file of settings, with its table of ratings beside it."""

from dataclasses import dataclass
from pathlib import Path

from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.risk.options import SETTING_NAMES, RankOptions
from rcmcbr.tables.toml_fields import Fields
from rcmcbr.tables.toml_file import read_toml

FORMAT = 1
_OTHER_KEYS = ("format", "kind", "title", "credit", "ratings", "sheet", "presets")


@dataclass(frozen=True)
class RankingStudy:
    title: str
    credit: str
    table: Path
    sheet: str | None
    options: RankOptions


def read_ranking_study(path: Path, preset: str | None = None) -> RankingStudy:
    """With the settings of the named preset laid over the study's own."""
    study = Fields(read_toml(path), str(path))
    if study.choice("kind", ("system", "ranking"), "system") != "ranking":
        raise RcmcbrError(
            f'{path} is not a ranking study: it lacks kind = "ranking". A system study is read by '
            "rcmcbr tree, ram, markov and schedule.",
            title="Another kind of study",
        )
    if "format" in study and study.count("format") != FORMAT:
        raise study.refuse(
            f"it has format {study.count('format')}, and this rcmcbr reads format {FORMAT}. "
            "Correct it, or upgrade rcmcbr."
        )
    options = _options(study, _OTHER_KEYS)
    if preset is not None:
        presets = study.table("presets")
        if not presets.values:
            raise RcmcbrError(f"{path} has no presets. Leave --preset out.")
        if preset not in presets:
            raise unknown_choice("preset", preset, presets.values, str(path))
        options = _options(presets.table(preset)).over(options)
    return RankingStudy(
        study.text("title", path.stem),
        study.text("credit", ""),
        path.parent / study.text("ratings"),
        study.text("sheet", "") or None,
        options,
    )


def _options(table: Fields, other_keys: tuple[str, ...] = ()) -> RankOptions:
    table.allow((*SETTING_NAMES, *other_keys))
    settings = {key: table.values[key] for key in SETTING_NAMES if key in table}
    return RankOptions.parse(f"{table.place()}: ", **settings)
