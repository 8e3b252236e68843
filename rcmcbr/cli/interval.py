"""rcmcbr interval"""

from pathlib import Path
from typing import Any

import click

from rcmcbr.cli.life_options import (
    cost_failure_option,
    cost_planned_option,
    flat,
    name_the_history,
    selection_options,
)
from rcmcbr.cli.options import (
    example,
    format_option,
    report_option,
    stacked,
    unused_casebase_option,
)
from rcmcbr.cli.output import emit, warn
from rcmcbr.reliability.intervals.names import TASKS, task_named

_life_options = stacked(
    click.argument("source", required=False, metavar="[FILE|STUDY]"),
    click.option("--shape", metavar="NUMBER", help="A known Weibull shape."),
    click.option("--scale", metavar="TIME", help='A known Weibull scale, such as "1000 hours".'),
    click.option("--mtbf", metavar="TIME", help="The mean life of a part that fails at random."),
    click.option("--event", metavar="ID", help="The part of a study to plan for."),
    selection_options,
)


class Tasks(click.Group):
    """A policy's code leads to its task."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(TASKS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return None if cmd_name.startswith("-") else self.commands[task_named(cmd_name)]


@click.group(
    "interval",
    cls=Tasks,
    subcommand_metavar="TASK|POLICY [ARGS]...",
    epilog=example(
        "rcmcbr interval replace failures.csv --cost-planned 400 --cost-failure 2500",
        'rcmcbr interval CBM --pf "6 weeks"',
        'rcmcbr interval test --mtbf "10 years" --unavailability 1% --format json',
    ),
)
def command() -> None:
    """Work out how often to do a task. Name the task, or its policy: TBM, CBM or PFF."""


@command.command(
    "replace",
    short_help="TBM: the age at which to replace or overhaul a part.",
    epilog=example(
        "rcmcbr interval replace failures.csv --cost-planned 400 --cost-failure 2500",
        'rcmcbr interval replace --shape 2.5 --scale "1000 hours" --reliability 95%',
        "rcmcbr interval replace screening-unit --event decker --reliability 90%",
    ),
)
@cost_planned_option
@cost_failure_option
@click.option("--reliability", metavar="SHARE", help="The share of parts that must reach the age.")
@_life_options
@format_option
@report_option
def replace(**options: Any) -> None:
    """The age of least cost, the age at a target reliability, or the cheapest that meets it.

    The life comes from failure records as in `life`, a study's --event, or --shape and --scale.
    """
    _run("replace", **options)


@command.command(
    "inspect",
    short_help="How often to inspect for a failure, at least cost.",
    epilog=example(
        'rcmcbr interval inspect --shape 2 --scale "3000 hours" --horizon "1 year" '
        "--cost-inspection 50 --cost-failure 900 --cost-downtime 20"
    ),
)
@click.option("--horizon", metavar="TIME", help="The period to plan for.")
@click.option("--cost-inspection", metavar="COST", help="The cost of one inspection.")
@cost_failure_option
@click.option(
    "--cost-downtime", metavar="COST", help="The cost of each unit of time spent failed, unfound."
)
@click.option(
    "--renews",
    type=click.Choice(["failed", "all"]),
    default="failed",
    show_default=True,
    help="What an inspection makes as good as new: only a failed part, or a sound one too.",
)
@_life_options
@format_option
@report_option
def inspect(**options: Any) -> None:
    """The number of inspections in a horizon that costs least for the uptime it gives.

    A failure stays until the next inspection finds it. The life comes from failure records as in
    `life`, a study (one --event, or else the whole system), --shape and --scale, or --mtbf.
    """
    _run("inspect", **options)


@command.command(
    "monitor",
    short_help="CBM: how often to check a condition, from the P-F interval.",
    epilog=example(
        'rcmcbr interval monitor --pf "6 weeks"',
        'rcmcbr interval monitor --pf "90 days" --lead-time "2 weeks" --detection 80% --miss 1%',
    ),
)
@click.option("--pf", metavar="TIME", help="From the first detectable sign to the failure.")
@click.option("--lead-time", metavar="TIME", help="The time needed to act on a warning.")
@click.option("--detection", metavar="SHARE", help="The chance that one check sees the sign.")
@click.option("--miss", metavar="SHARE", help="The tolerable chance that every check misses it.")
@click.option("--unit", metavar="UNIT", help="The unit of the answer. Default: that of --pf.")
@unused_casebase_option
@format_option
@report_option
def monitor(**options: Any) -> None:
    """Half the P-F interval, or as many checks within it as hold the chance of a miss."""
    _run("monitor", None, **options)


@command.command(
    "test",
    short_help="PFF: how often to test a device whose failure is hidden.",
    epilog=example(
        'rcmcbr interval test --mtbf "10 years" --unavailability 1%',
        'rcmcbr interval test --mtbf "70 years" --demand-every "100 years" '
        '--tolerate-every "100000 years"',
    ),
)
@click.option("--unavailability", metavar="SHARE", help="The share of time that it may lie failed.")
@click.option("--availability", metavar="SHARE", help="The share of time that it must be working.")
@click.option("--demand-every", metavar="TIME", help="The mean time between calls on the device.")
@click.option(
    "--tolerate-every",
    metavar="TIME",
    help="The least tolerable mean time between calls that find it failed (multiple failures).",
)
@_life_options
@format_option
@report_option
def test(**options: Any) -> None:
    """The failure-finding interval, from the availability wanted or from the risk tolerated.

    The device's mean life is --mtbf, or comes from failure records or a study's --event.
    """
    _run("test", **options)


def _run(
    task: str, source: str | None, output_format: str, report: Path | None, **options: Any
) -> None:
    from rcmcbr.reliability.intervals.tasks import advise
    from rcmcbr.reports.views.interval import interval_document

    name_the_history(source, options)
    advice = advise(task, source, options)
    warn(advice.warnings)
    payload = advice.as_dict()
    emit(
        output_format,
        payload,
        lambda: interval_document(advice),
        records=[flat(payload)],
        report=report,
        warned=advice.warnings,
    )
