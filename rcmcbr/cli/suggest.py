"""rcmcbr suggest"""

from pathlib import Path

import click

from rcmcbr.cases.case import LOCATION, RATINGS
from rcmcbr.cli.case_options import (
    answers_option,
    cell_options,
    diagram_option,
    evidence_options,
    from_case_option,
    given_cells,
    take_inputs,
)
from rcmcbr.cli.options import casebase_option, example, format_option, use_workspace
from rcmcbr.cli.output import emit, progress, warn
from rcmcbr.errors import RcmcbrError


@click.command(
    "suggest",
    epilog=example(
        "rcmcbr suggest --case 9 --cost-planned 300",
        'rcmcbr suggest "weight data is lost" --equipment "Crane weighing system"',
    ),
)
@click.argument("text", required=False)
@click.option("--case", type=int, metavar="ID", help="A stored case, as it stands.")
@from_case_option
@cell_options(("functional_failure", *LOCATION, "failure_mode", "failure_cause", *RATINGS))
@click.option("--policy", help="The policy to find an interval for: OM, CBM, TBM or PFF.")
@answers_option
@diagram_option
@evidence_options
@casebase_option
@format_option
def command(
    text: str | None,
    case: int | None,
    from_case: int | None,
    answers: str | None,
    diagram: str,
    casebase: Path | None,
    output_format: str,
    **flags: str | None,
) -> None:
    """Show what the history, the studies and similar cases say of the failure in TEXT.

    These are the suggestions that the app makes while a case is revised. Nothing is stored.
    """
    from rcmcbr.cycle.evidence.suggesting import suggest
    from rcmcbr.reports.views.evidence import suggested_document

    if text and flags["functional_failure"]:
        raise RcmcbrError("The failure is given twice. Leave out TEXT or --failure.")
    flags["functional_failure"] = flags["functional_failure"] or text
    inputs, workspace = take_inputs(flags), use_workspace(casebase)
    with progress("Gathering evidence") as advance:
        suggested = suggest(
            workspace,
            given_cells(flags),
            inputs,
            case=case,
            from_case=from_case,
            answers=answers,
            diagram=diagram,
            progress=advance,
        )
    warn(suggested.warnings)
    records = (suggestion.as_dict() for suggestion in suggested.offers.suggestions)
    emit(output_format, suggested.as_dict(), lambda: suggested_document(suggested), records=records)
