"""A ranking study: a TOML file of settings, with its table of ratings beside it."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.risk.options import SETTING_NAMES, RankOptions
from rcmcbr.tables.toml_file import read_toml

FORMAT = 1
_TEXTS = ("title", "source", "ratings", "sheet")


@dataclass(frozen=True)
class RankingStudy:
    title: str
    credit: str
    table: Path
    sheet: str | None
    options: RankOptions


def read_ranking_study(path: Path, preset: str | None = None) -> RankingStudy:
    """With the settings of the named preset laid over the study's own."""
    content = read_toml(path)
    if content.get("kind", "system") != "ranking":
        raise RcmcbrError(
            f'{path} is not a ranking study: it lacks kind = "ranking". A system study is read by '
            "rcmcbr tree, ram, markov and schedule.",
            title="Another kind of study",
        )
    if content.get("format", FORMAT) != FORMAT:
        raise RcmcbrError(
            f"{path} has format {content['format']}, and this rcmcbr reads format {FORMAT}. "
            "Correct it, or upgrade rcmcbr."
        )
    for key in _TEXTS:
        if not isinstance(content.get(key, None if key == "ratings" else ""), str):
            example = "scores.csv" if key == "ratings" else "..."
            raise RcmcbrError(f'{path}: give {key} as text, like {key} = "{example}".')
    options = _options(content, f"{path}: ", ("format", "kind", "presets", *_TEXTS))
    if preset is not None:
        presets = content.get("presets")
        if not isinstance(presets, dict) or not presets:
            raise RcmcbrError(f"{path} has no presets. Leave --preset out.")
        if not isinstance(presets.get(preset), dict):
            raise unknown_choice("preset", preset, presets, str(path))
        options = _options(presets[preset], f"{path}, [presets.{preset}]: ").over(options)
    return RankingStudy(
        content.get("title", path.stem),
        content.get("source", ""),
        path.parent / content["ratings"],
        content.get("sheet"),
        options,
    )


def _options(table: dict[str, Any], prefix: str, other_keys: tuple[str, ...] = ()) -> RankOptions:
    known = (*SETTING_NAMES, *other_keys)
    for key in table:
        if key not in known:
            raise unknown_choice("key", key, known, prefix.removesuffix(": "))
    return RankOptions.parse(prefix, **{key: table[key] for key in SETTING_NAMES if key in table})
