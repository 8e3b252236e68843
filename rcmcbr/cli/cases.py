"""rcmcbr cases"""

from pathlib import Path

import click

from rcmcbr.cases.case import COLUMNS
from rcmcbr.cases.filters import CaseFilter
from rcmcbr.cases.listing import sorted_positions
from rcmcbr.cases.store import CaseStore
from rcmcbr.cli.case_options import (
    CELL_COLUMNS,
    by_option,
    cell_options,
    given_cells,
    set_option,
    weights_option,
)
from rcmcbr.cli.duplicates import command as find_duplicates
from rcmcbr.cli.options import (
    casebase_option,
    example,
    format_option,
    include_retired_option,
    parse_pairs,
    use_workspace,
    where_option,
)
from rcmcbr.cli.output import emit, warn
from rcmcbr.cycle.checking import FINDING_KEYS, WRONG, check_cases
from rcmcbr.cycle.editing import edit_case, retire_case
from rcmcbr.reports.views.case import case_document, cases_document, findings_document

_TABLE_ROWS = 200
_id_argument = click.argument("case_id", metavar="ID", type=int)


@click.group("cases", epilog=example("rcmcbr cases list --where policy=TBM", "rcmcbr cases show 9"))
def command() -> None:
    """List, show, edit, retire and check the cases of a case base."""


command.add_command(find_duplicates, "duplicates")


@command.command("list", epilog=example("rcmcbr cases list --sort fuzzy_rpn --descending"))
@where_option
@include_retired_option
@click.option("--sort", default="id", metavar="COLUMN", show_default=True, help="The order.")
@click.option("--descending", is_flag=True, help="Largest first.")
@click.option("--limit", type=click.IntRange(min=1), metavar="N", help="Only the first N.")
@casebase_option
@format_option
def list_cases(
    where: tuple[str, ...],
    include_retired: bool,
    sort: str,
    descending: bool,
    limit: int | None,
    casebase: Path | None,
    output_format: str,
) -> None:
    """List the cases."""
    cases = CaseStore(use_workspace(casebase)).load()
    chosen = CaseFilter.parse(where, include_retired=include_retired).positions(cases)
    limit = limit or (_TABLE_ROWS if output_format == "table" else None)
    order = sorted_positions(cases, chosen, sort, descending=descending)
    shown = [cases[position] for position in order[:limit]]
    warn(cases.warnings)
    records = [case.as_dict() for case in shown]
    emit(output_format, records, lambda: cases_document(shown, len(chosen)), columns=COLUMNS)


@command.command("show", epilog=example("rcmcbr cases show 9"))
@_id_argument
@casebase_option
@format_option
def show(case_id: int, casebase: Path | None, output_format: str) -> None:
    """Show one case, with its answers and evidence."""
    case = CaseStore(use_workspace(casebase)).get(case_id)
    emit(output_format, case.as_dict(), lambda: case_document(case))


@command.command("edit", epilog=example('rcmcbr cases edit 9 --interval "4 months"'))
@_id_argument
@weights_option
@cell_options(CELL_COLUMNS)
@set_option
@click.option(
    "--expect",
    multiple=True,
    metavar="COLUMN=TEXT",
    help="Refuse if the cell no longer holds this text, as someone else changed it. Repeatable.",
)
@by_option
@casebase_option
@format_option
def edit(
    case_id: int,
    weights: str | None,
    own_columns: tuple[str, ...],
    expect: tuple[str, ...],
    by: str,
    casebase: Path | None,
    output_format: str,
    **flags: str | None,
) -> None:
    """Correct a case in place. Its RPNs follow its ratings."""
    seen = parse_pairs("--expect", expect, "COLUMN=TEXT")
    cells = given_cells(flags, own_columns)
    case = edit_case(use_workspace(casebase), case_id, cells, weights=weights, seen=seen, by=by)
    emit(output_format, case.as_dict(), lambda: case_document(case))


@command.command("retire", epilog=example("rcmcbr cases retire 6"))
@_id_argument
@click.option("--undo", is_flag=True, help="Bring a retired case back.")
@by_option
@casebase_option
@format_option
def retire(case_id: int, undo: bool, by: str, casebase: Path | None, output_format: str) -> None:
    """Leave a case out of searches, rankings and plans. Its row stays."""
    case = retire_case(use_workspace(casebase), case_id, undo=undo, by=by)
    emit(output_format, case.as_dict(), lambda: case_document(case))


@command.command("check", epilog=example("rcmcbr cases check --strict"))
@click.option("--fix-ids", is_flag=True, help="Save the ids given to rows that lack their own.")
@click.option("--strict", is_flag=True, help="Exit 1 if anything is wrong.")
@casebase_option
@format_option
def check(fix_ids: bool, strict: bool, casebase: Path | None, output_format: str) -> None:
    """List what is wrong or incomplete, by row."""
    findings = check_cases(use_workspace(casebase), fix_ids=fix_ids)
    records = [finding.as_dict() for finding in findings]
    emit(output_format, records, lambda: findings_document(findings), columns=FINDING_KEYS)
    if strict and any(finding.level == WRONG for finding in findings):
        raise click.exceptions.Exit(1)
