"""rcmcbr rank"""

from collections.abc import Callable
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import click

from rcmcbr.cli.options import (
    Command,
    casebase_option,
    example,
    format_option,
    include_retired_option,
    report_option,
    seed_option,
    sheet_option,
    use_workspace,
    where_option,
)
from rcmcbr.cli.output import emit, note, progress, warn

_TABLE_ROWS = 50
# With fewer failures the random draws are over before a bar could be read.
_SLOW_FAILURES = 5_000


def _setting(name: str, metavar: str, text: str) -> Callable[[Command], Command]:
    """A list for each criterion, in one flag or several."""
    return click.option(
        name,
        multiple=True,
        metavar=metavar,
        help=text,
        callback=lambda context, option, texts: ";".join(texts) if texts else None,
    )


@click.command(
    "rank",
    epilog=example(
        "rcmcbr rank --weights severity=2,occurrence=1,detection=1 --limit 10",
        "rcmcbr rank water-plant --sensitivity --compare",
        "rcmcbr rank scores.csv --weights a=0.4,b=0.6 --ideal a=30:35 --range a=23:60",
    ),
)
@click.argument("file", required=False)
@click.option(
    "--method",
    metavar="NAME",
    help="\b\nrpn, fuzzy-rpn, action-priority, rim, rough-rim,\nrough-topsis, rough-mabac, "
    "mamdani or grey.\nDefault: rim, or rough-rim for several experts.",
)
@_setting("--weights", "A=0.4,B=0.6", 'Numbers, terms or "equal". Default: as saved, else equal.')
@_setting("--importance", "A=1:2:1,...", "Rough SWARA: each expert's score, 1 the most important.")
@_setting("--pairwise", "A/B=3,...", "AHP: how many times A outweighs B, like 3, 1/3 or 60:40.")
@click.option("--save-weights", is_flag=True, help="Keep these weights in the workspace.")
@_setting("--ideal", "A=30:35,...", "RIM's ideal bands. Default: the lowest rating.")
@_setting("--range", "A=23:60,...", "The lowest and highest possible rating. Default: 1:10.")
@click.option("--rating-scale", metavar="TOP", help="The top rating, where nothing else states it.")
@click.option("--preset", metavar="NAME", help="A study's named settings, such as paper.")
@click.option("--sensitivity", is_flag=True, help="Show how the order moves with the weights.")
@click.option("--compare", is_flag=True, help="Show all the methods side by side.")
@click.option(
    "--limit",
    type=click.IntRange(min=1),
    metavar="N",
    help=f"Only the first N. Default: {_TABLE_ROWS} in a table, all in JSON and CSV.",
)
@click.option("--section", help="Only the cases of this section.")
@click.option("--installation", help="Only the cases of this installation.")
@click.option("--equipment", help="Only the cases of this equipment.")
@where_option
@include_retired_option
@sheet_option
@seed_option
@report_option
@casebase_option
@format_option
def command(
    file: str | None,
    save_weights: bool,
    preset: str | None,
    sensitivity: bool,
    compare: bool,
    limit: int | None,
    section: str | None,
    installation: str | None,
    equipment: str | None,
    where: tuple[str, ...],
    include_retired: bool,
    sheet: str | None,
    seed: int,
    report: Path | None,
    casebase: Path | None,
    output_format: str,
    **settings: Any,
) -> None:
    """Rank failures by risk. Rank 1 is the most hazardous.

    With no FILE, ranks the rated cases of the case base. FILE is a study, or a table with an id
    column, perhaps an expert column, and a column of numbers or terms for each criterion.
    """
    from rcmcbr.reports.views.rank import ranking_document
    from rcmcbr.risk.options import RankOptions
    from rcmcbr.risk.rank import keep_weights, rank_failures
    from rcmcbr.risk.sources import load_ratings, location_filter

    if file is None:
        use_workspace(casebase)
    chosen = location_filter(section, installation, equipment, where, include_retired)
    ratings, options, workspace = load_ratings(
        file, RankOptions.parse(**settings), casebase, chosen=chosen, sheet=sheet, preset=preset
    )
    is_slow = len(ratings) >= _SLOW_FAILURES
    with progress("Trying other weights") if is_slow else nullcontext() as advance:
        ranking = rank_failures(
            ratings,
            options,
            workspace,
            sensitivity=sensitivity,
            compare=compare,
            seed=seed,
            progress=advance,
        )
    if save_weights:
        note(f"Saved the weights in {keep_weights(ratings, options, casebase)}")
    if output_format != "table":
        for message in ranking.notes:
            note(message)
    emit(
        output_format,
        ranking.as_dict(limit) if output_format == "json" else {},
        lambda: ranking_document(ranking, limit or _TABLE_ROWS),
        records=ranking.records(stop=limit) if output_format == "csv" else (),
        columns=("id", "score", "rank"),
        report=report,
        warned=ranking.warnings,
    )
    warn(ranking.warnings)
