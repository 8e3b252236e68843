"""rcmcbr plan"""

from pathlib import Path

import click

from rcmcbr.cli.options import (
    casebase_option,
    example,
    file_option,
    format_option,
    use_workspace,
    where_option,
)
from rcmcbr.cli.output import emit, note, warn


@click.command(
    "plan",
    epilog=example(
        "rcmcbr plan -o plan.xlsx",
        "rcmcbr plan --where responsible=TM -o mechanics.html",
        "rcmcbr plan --list tasks -o cmms.csv",
    ),
)
@file_option(
    "-o",
    "--output",
    help="Write a workbook (.xlsx), a page to print (.html) or flat rows for a CMMS (.csv).",
)
@click.option(
    "--sort",
    default="responsible",
    show_default=True,
    metavar="ORDER",
    help="Order the tasks by responsible, equipment or interval.",
)
@click.option(
    "--list",
    "lists",
    multiple=True,
    metavar="NAME",
    help="Only this list: tasks, incomplete, redesigns, run-to-failure, proposed or undecided. "
    "Repeatable.",
)
@where_option
@casebase_option
@format_option
def command(
    output: Path | None,
    sort: str,
    lists: tuple[str, ...],
    where: tuple[str, ...],
    casebase: Path | None,
    output_format: str,
) -> None:
    """The tasks in force, packaged into rounds, with the reasons for each.

    Redesigns, run-to-failure decisions and failures with no decision are listed apart.
    """
    from rcmcbr.cases.filters import CaseFilter
    from rcmcbr.cases.store import CaseStore
    from rcmcbr.cycle.plan.plan import make_plan
    from rcmcbr.reports.plan.entry import ENTRY_KEYS
    from rcmcbr.reports.plan.records import flat_records, plan_payload
    from rcmcbr.reports.plan.writing import write_plan
    from rcmcbr.reports.views.plan import plan_document, summary_document

    workspace, chosen = use_workspace(casebase), CaseFilter.parse(where)
    plan = make_plan(CaseStore(workspace).load(), workspace, chosen, by=sort, lists=lists)
    if output is not None:
        write_plan(output, plan)
        note(f"Wrote {output}")
    emit(
        output_format,
        plan_payload(plan) if output_format == "json" else {},
        lambda: plan_document(plan) if output is None else summary_document(plan),
        records=flat_records(plan),
        columns=ENTRY_KEYS,
    )
    warn(plan.warnings)
    if plan.why_empty and output_format != "table":
        note(plan.why_empty)
