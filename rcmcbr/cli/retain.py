"""rcmcbr retain"""

from pathlib import Path

import click

from rcmcbr.cli.case_options import (
    CELL_COLUMNS,
    answers_option,
    by_option,
    cell_options,
    diagram_option,
    evidence_options,
    from_case_option,
    given_cells,
    set_option,
    take_inputs,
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
@from_case_option
@click.option("--revises", type=int, metavar="ID", help="Start from this case, and supersede it.")
@weights_option
@answers_option
@diagram_option
@cell_options(CELL_COLUMNS)
@set_option
@evidence_options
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
    """Store a revised case under a new id. The answers decide its policy.

    What the history and the studies say is kept with the case, and never changes its values.
    """
    inputs = take_inputs(flags)
    case, warnings = retain_at_once(
        use_workspace(casebase),
        given_cells(flags, own_columns),
        inputs,
        weights=weights,
        answers=answers,
        from_case=from_case,
        revises=revises,
        diagram=diagram,
        by=by,
    )
    warn(warnings)
    emit(output_format, case.as_dict(), lambda: case_document(case))
