"""Ranking failures: the use case behind the command, the API and the app."""

from dataclasses import replace
from pathlib import Path

from rcmcbr.cases.workspace import PathLike, Workspace, open_workspace
from rcmcbr.errors import RcmcbrError
from rcmcbr.progress import Progress
from rcmcbr.risk import remarks
from rcmcbr.risk.criteria import find_criterion
from rcmcbr.risk.methods.catalogue import METHODS
from rcmcbr.risk.options import RankOptions
from rcmcbr.risk.ranking import Ranking
from rcmcbr.risk.ratings import Ratings
from rcmcbr.risk.scoring import score_failures
from rcmcbr.risk.sureness import compare_methods, weight_sensitivity
from rcmcbr.risk.weights import Weights, save_weights, saved_weighting
from rcmcbr.wording import some


def rank_failures(
    ratings: Ratings,
    options: RankOptions | None = None,
    workspace: Workspace | None = None,
    *,
    sensitivity: bool = False,
    compare: bool = False,
    seed: int = 0,
    progress: Progress | None = None,
) -> Ranking:
    """Rank by the options' method and weights. Their ideals and ranges are already in `ratings`."""
    options = options or RankOptions()
    method = options.method or METHODS["rough-rim" if len(ratings.experts) > 1 else "rim"]
    weights, weight_notes = choose_weights(ratings, options, workspace)
    scoring = score_failures(ratings, method, weights, workspace)
    notes = [*ratings.notes, *remarks.notes_on(scoring, ratings)]
    warnings = [*ratings.warnings, *weights.warnings]
    warnings += remarks.warnings_on(scoring, ratings, options)
    if method.weighted:
        notes += weight_notes
    elif sensitivity or weights.origin != "default":
        doubt = f"The method {method.name} takes no weights, so they change nothing."
        (warnings if sensitivity else notes).append(doubt)
    return Ranking(
        scoring,
        ratings.ids[~scoring.rated].tolist(),
        remarks.below_ideal(scoring),
        tuple(notes),
        tuple(warnings),
        weight_sensitivity(scoring, seed, progress) if sensitivity and method.weighted else None,
        compare_methods(ratings, weights, scoring, workspace) if compare else None,
    )


def choose_weights(
    ratings: Ratings, options: RankOptions, workspace: Workspace | None
) -> tuple[Weights, list[str]]:
    """Those asked for, else the saved ones if they cover every criterion, else equal; and notes."""
    criteria = ratings.criteria
    if options.weighting:
        return options.weighting.weigh(criteria, workspace), []
    saved = saved_weighting(workspace)
    if saved is None:
        return Weights.equal(len(criteria)), []
    positions = {name: find_criterion(criteria, name) for name in saved.names}
    values = {name: saved.entries.values[name] for name, at in positions.items() if at is not None}
    missing = [name for at, name in enumerate(ratings.names) if at not in positions.values()]
    if all(value in (0, [0, 0]) for value in values.values()):
        missing = list(ratings.names)
    if missing:
        note = f"The saved weights were not used: they have none for {some(missing, 20)}."
        return Weights.equal(len(criteria)), [note]
    unused = [name for name in positions if name not in values]
    notes = [f"The saved weights also name {some(unused, 20)}, not used here."] if unused else []
    usable = replace(saved, entries=replace(saved.entries, values=values))
    return usable.weigh(criteria, workspace), notes


def keep_weights(ratings: Ratings, options: RankOptions, casebase: PathLike | None) -> Path:
    """Save the options' weights for later rankings, and say in which file."""
    if options.weighting is None:
        raise RcmcbrError(
            "There are no weights to save. Give --weights, --importance or --pairwise."
        )
    workspace = open_workspace(casebase)
    save_weights(workspace, ratings.criteria, options.weighting.weigh(ratings.criteria, workspace))
    return workspace.settings_path
