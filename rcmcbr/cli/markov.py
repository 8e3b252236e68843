"""rcmcbr markov"""

from pathlib import Path

import click

from rcmcbr.cli.options import casebase_option, example, format_option, report_option
from rcmcbr.cli.output import emit, progress, warn


@click.command(
    "markov",
    epilog=example(
        "rcmcbr markov smart-factory", "rcmcbr markov smart-factory --hours 1000 --crews 1"
    ),
)
@click.argument("study")
@click.option("--hours", type=float, metavar="H", help="The horizon. Default: the study's.")
@click.option(
    "--crews",
    type=int,
    metavar="N",
    help="Repair crews, who share their time among the parts that are down. Default: the "
    "study's, else no limit.",
)
@report_option
@casebase_option
@format_option
def command(
    study: str,
    hours: float | None,
    crews: int | None,
    report: Path | None,
    casebase: Path | None,
    output_format: str,
) -> None:
    """How much of the time a repairable system works, and how long until it first stops.

    STUDY is a study file, or the name of one in the workspace, with up to 18 parts. CSV gives
    the system's figures in one row.
    """
    from rcmcbr.faulttree.study.loading import open_study
    from rcmcbr.reliability.system.markov.analysis import analyse_markov
    from rcmcbr.reports.views.markov import markov_document

    with progress("Solving") as advance:
        markov = analyse_markov(open_study(study, casebase), hours, crews, advance)
    warn(markov.warnings)
    emit(
        output_format,
        markov.as_dict(),
        lambda: markov_document(markov),
        records=[markov.figures()],
        report=report,
        warned=markov.warnings,
    )
