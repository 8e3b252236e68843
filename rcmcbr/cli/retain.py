"""rcmcbr retain"""

from pathlib import Path

import click

from rcmcbr.cli.case_options import (
    CELL_COLUMNS,
    by_option,
    cell_options,
    given_cells,
    set_option,
    weights_option,
)
from rcmcbr.cli.options import casebase_option, example, format_option, use_workspace
from rcmcbr.cli.output import emit, warn
from rcmcbr.cycle.scripted import retain_at_once
from rcmcbr.reports.views.case import case_document


@click.command(
    "retain",
    epilog=example(
        'rcmcbr retain --from-case 2 --failure "Axis off centre" --weights High,High,Low \\',
        "  --occurrence High --severity Medium --detection Low --answers no,yes,yes \\",
        '  --task "Grease and recalibrate the axes" --interval "23 days" --responsible TM',
    ),
)
@click.option("--from-case", type=int, metavar="ID", help="Reuse this case's description.")
@click.option("--revises", type=int, metavar="ID", help="Start from this case, and supersede it.")
@weights_option
@click.option("--answers", metavar="no,yes,...", help="The path through the decision diagram.")
@click.option("--diagram", default="", metavar="NAME", help="paper, rcm2, or one of your own.")
@cell_options(CELL_COLUMNS)
@set_option
@by_option
@casebase_option
@format_option
def command(
    from_case: int | None,
    revises: int | None,
    weights: str | None,
    answers: str | None,
    diagram: str,
    own_columns: tuple[str, ...],
    by: str,
    casebase: Path | None,
    output_format: str,
    **flags: str | None,
) -> None:
    """Store a revised case under a new id. The answers decide its policy."""
    case, warnings = retain_at_once(
        use_workspace(casebase),
        given_cells(flags, own_columns),
        weights=weights,
        answers=answers,
        from_case=from_case,
        revises=revises,
        diagram=diagram,
        by=by,
    )
    warn(warnings)
    emit(output_format, case.as_dict(), lambda: case_document(case))
