"""rcmcbr schedule"""

from dataclasses import asdict, fields
from pathlib import Path

import click

from rcmcbr.cli.options import casebase_option, example, format_option, report_option
from rcmcbr.cli.output import emit, progress, warn
from rcmcbr.errors import RcmcbrError


@click.command(
    "schedule",
    epilog=example(
        "rcmcbr schedule crane --hours 20000 --threshold 0.9",
        "rcmcbr schedule crane-printed --replace F6=8610 --replace F2=8720",
    ),
)
@click.argument("study")
@click.option("--hours", type=float, metavar="H", help="The horizon. Default: the study's.")
@click.option(
    "--threshold",
    type=float,
    default=0.9,
    show_default=True,
    metavar="R",
    help="The least reliability to accept.",
)
@click.option(
    "--rule",
    type=click.Choice(["gain", "hazard"], case_sensitive=False),
    default="gain",
    show_default=True,
    help="Replace the part that raises reliability most, or the one with the highest hazard.",
)
@click.option(
    "--replace",
    multiple=True,
    metavar="PART=HOURS",
    help="A replacement already made or decided. Repeatable.",
)
@report_option
@casebase_option
@format_option
def command(
    study: str,
    hours: float | None,
    threshold: float,
    rule: str,
    replace: tuple[str, ...],
    report: Path | None,
    casebase: Path | None,
    output_format: str,
) -> None:
    """A system's reliability over time, and which part to replace when to hold it.

    STUDY is a study file, or the name of one in the workspace. CSV lists the replacements.
    """
    from rcmcbr.faulttree.study.loading import open_study
    from rcmcbr.reliability.system.schedule import Replacement, plan_replacements
    from rcmcbr.reports.views.schedule import schedule_document

    planned = _planned(replace)
    with progress("Planning") as advance:
        schedule = plan_replacements(
            open_study(study, casebase), hours, threshold, rule, planned, advance
        )
    warn(schedule.warnings)
    emit(
        output_format,
        schedule.as_dict(),
        lambda: schedule_document(schedule),
        records=map(asdict, schedule.replacements),
        columns=[field.name for field in fields(Replacement)],
        report=report,
        warned=schedule.warnings,
    )


def _planned(texts: tuple[str, ...]) -> dict[str, list[float]]:
    """Unlike other NAME=VALUE flags, this one may name a part more than once."""
    planned: dict[str, list[float]] = {}
    for text in texts:
        part, _, hours = text.rpartition("=")
        try:
            planned.setdefault(part.strip(), []).append(float(hours if part else ""))
        except ValueError:
            raise RcmcbrError(
                f'--replace: cannot read "{text}". Write it as PART=HOURS, as in F2=8720.'
            ) from None
    return planned
