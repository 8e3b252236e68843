"""rcmcbr life"""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from rcmcbr.cli.options import (
    casebase_option,
    date_order_option,
    example,
    format_option,
    report_option,
    sheet_option,
    use_workspace,
)
from rcmcbr.cli.output import emit, warn

Command = TypeVar("Command", bound=Callable[..., Any])

confidence_option = click.option(
    "--confidence", default="90%", show_default=True, metavar="LEVEL", help="For the bounds."
)
cost_planned_option = click.option(
    "--cost-planned", metavar="COST", help="The cost of one planned replacement."
)
cost_failure_option = click.option(
    "--cost-failure", metavar="COST", help="The whole cost of one failure: repair, damage and loss."
)
_SELECTION_OPTIONS = (
    click.option("--equipment", metavar="NAME", help="Only this equipment's failures."),
    click.option("--asset", metavar="NAME", help="Only this machine's failures."),
    click.option("--failure-mode", metavar="NAME", help="Only failures of this mode."),
    click.option(
        "--as-of",
        metavar="DATE",
        help="The day to which dated failures are complete. Default: today, or the last record "
        "of a history that has stopped.",
    ),
    click.option(
        "--merge-days",
        type=click.IntRange(min=0),
        default=0,
        metavar="N",
        help="Take records within N days of a failure as that failure. Default: the same day.",
    ),
    click.option(
        "--repaired",
        is_flag=True,
        help="The table's times are a repaired asset's gaps, in order: test them for a trend.",
    ),
    click.option("--unit", metavar="UNIT", help="The unit of the times: hours, days, cycles..."),
    confidence_option,
    sheet_option,
    date_order_option,
    casebase_option,
)


def selection_options(function: Command) -> Command:
    """The flags that choose and read failure records."""
    for option in reversed(_SELECTION_OPTIONS):
        function = option(function)
    return function


def name_the_history(source: str | None, options: dict[str, Any]) -> None:
    """Say which case base is in use, when its history is the source."""
    if source is None and any(options.get(key) for key in ("equipment", "asset", "failure_mode")):
        use_workspace(options["casebase"])


@click.command(
    "life",
    epilog=example(
        "rcmcbr life failures.csv --cost-planned 400 --cost-failure 2500",
        'rcmcbr life --equipment "Hydraulic pump" --as-of 2025-06-30',
    ),
)
@click.argument("source", required=False, metavar="[FILE]")
@cost_planned_option
@cost_failure_option
@click.option(
    "--age", multiple=True, metavar="AGE", help="Give survival and hazard at this age. Repeatable."
)
@click.option(
    "--method",
    type=click.Choice(["mle", "rank-regression"]),
    default="mle",
    show_default=True,
    help="Maximum likelihood, or a line through the probability plot.",
)
@selection_options
@format_option
@report_option
def command(
    source: str | None,
    cost_planned: str | None,
    cost_failure: str | None,
    age: tuple[str, ...],
    method: str,
    confidence: str,
    output_format: str,
    report: Path | None,
    **selection: Any,
) -> None:
    """Fit a Weibull life to failure times, and say whether the part wears out.

    FILE has a column "time", and perhaps "failed" (0 for a unit that has not) and "count". Or it
    has a "date" for each failure. With no FILE, --equipment takes the case base's history. With
    both costs, the result includes the replacement age of least cost.
    """
    from rcmcbr.reliability.intervals.life_plan import plan_life
    from rcmcbr.reliability.life.analysis import analyse_life
    from rcmcbr.reliability.life.source import Selection, load_evidence
    from rcmcbr.reports.views.life import life_document

    name_the_history(source, selection)
    evidence = load_evidence(source, Selection(**selection))
    analysis = analyse_life(evidence, method=method, confidence=confidence)
    plan = plan_life(analysis, ages=age, cost_planned=cost_planned, cost_failure=cost_failure)
    warn(plan.warnings)
    payload = plan.as_dict()
    emit(
        output_format,
        payload,
        lambda: life_document(plan),
        records=[flat(payload)],
        report=report,
        warned=plan.warnings,
    )


def flat(payload: dict[str, object]) -> dict[str, object]:
    """The keys that fit one line of CSV."""
    nested = ("rank_regression", "comparison", "trend", "ages", "replacement", "model", "forecast")
    return {key: value for key, value in payload.items() if key not in (*nested, "warnings")}
