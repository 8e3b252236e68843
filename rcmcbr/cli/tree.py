"""rcmcbr tree"""

import sys
from pathlib import Path

import click

from rcmcbr.cases.workspace import user_path
from rcmcbr.cli.options import (
    casebase_option,
    example,
    file_option,
    format_option,
    parse_pairs,
    report_option,
)
from rcmcbr.cli.output import emit, note, progress, warn
from rcmcbr.errors import RcmcbrError
from rcmcbr.reports.document import Document, Paragraph

# A smaller tree is done before a progress bar could be read.
_EVENTS_WORTH_A_BAR = 200


@click.command(
    "tree",
    epilog=example(
        "rcmcbr tree filling-machine",
        "rcmcbr tree crane --hours 5000 --given weighing=failed --given F2=working",
        "rcmcbr tree model.xml basic-events.xml --cut-sets --format json",
        "rcmcbr tree --template pump.toml",
    ),
)
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option("--hours", type=float, metavar="H", help="The mission time, if events depend on it.")
@click.option(
    "--given",
    multiple=True,
    metavar="NAME=failed|working",
    help="What is known of an event or gate. Posteriors rest on this alone; with none, on the top "
    "event having happened. Repeatable.",
)
@click.option("--cut-sets", is_flag=True, help="Count the minimal cut sets; list the likeliest.")
@click.option(
    "--limit",
    type=int,
    default=20,
    show_default=True,
    metavar="N",
    help="The most cut sets to list, and the most events in a printed table.",
)
@click.option("--top", metavar="GATE", help="Take this gate as the top event.")
@click.option("--steps", is_flag=True, help="Show each step from opinions to probabilities.")
@click.option("--compare", is_flag=True, help="Try other scales, shapes and defuzzifiers.")
@file_option(
    "--export",
    help="Also write the tree as Open-PSA (.xml) or for Graphviz (.dot).",
)
@click.option("--template", is_flag=True, help="Write a commented study to FILE, to start from.")
@report_option
@casebase_option
@format_option
def command(
    files: tuple[str, ...],
    hours: float | None,
    given: tuple[str, ...],
    cut_sets: bool,
    limit: int,
    top: str | None,
    steps: bool,
    compare: bool,
    export: Path | None,
    template: bool,
    report: Path | None,
    casebase: Path | None,
    output_format: str,
) -> None:
    """How likely a failure is, its likeliest causes, and what to inspect first.

    FILE is a study (a .toml file, or the name of one in the workspace), or the Open-PSA XML files
    of one model.
    """
    if template:
        _write_template(files, output_format)
        return
    from rcmcbr.faulttree.analysis import analyse_tree
    from rcmcbr.faulttree.study.loading import open_study

    evidence = parse_pairs("--given", given, "NAME=failed or NAME=working")
    study = open_study(files, casebase, top=top)
    with progress("Analysing") as advance:
        slow = compare or len(study.model.events) > _EVENTS_WORTH_A_BAR
        analysis = analyse_tree(
            study,
            hours=hours,
            given=evidence,
            cut_sets=cut_sets,
            limit=limit,
            compare=compare,
            progress=advance if slow and sys.stderr.isatty() else None,
        )
    if export is not None:
        from rcmcbr.faulttree.exporting import export_tree

        export_tree(analysis, export)
        note(f"Wrote {export}")

    def document() -> Document:
        from rcmcbr.reports.views.tree import tree_document

        return tree_document(analysis, limit=limit, steps=steps)

    warn(analysis.warnings)
    records = analysis.event_records() if output_format == "csv" else None
    emit(
        output_format,
        analysis.as_dict(steps=steps),
        document,
        records=records,
        report=report,
        warned=analysis.warnings,
    )


def _write_template(files: tuple[str, ...], output_format: str) -> None:
    from rcmcbr.faulttree.study.creating import write_template

    if len(files) > 1:
        raise RcmcbrError("--template writes one file. Give one name, such as pump.toml.")
    path = user_path(files[0])
    write_template(path)
    advice = f'Wrote {path}. Edit it, then run: rcmcbr tree "{path}" --hours 8760'
    emit(output_format, {"file": str(path)}, lambda: Document("", [Paragraph(advice)]))
