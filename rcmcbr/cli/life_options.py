"""What life, interval and rul share: the flags for failure records, and their line of CSV."""

from typing import Any

import click

from rcmcbr.cli.options import (
    casebase_option,
    date_order_option,
    sheet_option,
    stacked,
    use_workspace,
)

confidence_option = click.option(
    "--confidence", default="90%", show_default=True, metavar="LEVEL", help="For the bounds."
)
cost_planned_option = click.option(
    "--cost-planned", metavar="COST", help="The cost of one planned replacement."
)
cost_failure_option = click.option(
    "--cost-failure", metavar="COST", help="The whole cost of one failure: repair, damage and loss."
)
selection_options = stacked(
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


def name_the_history(source: str | None, options: dict[str, Any]) -> None:
    """Say which case base is in use, when its history is the source."""
    if source is None and any(options.get(key) for key in ("equipment", "asset", "failure_mode")):
        use_workspace(options["casebase"])


def flat(payload: dict[str, object]) -> dict[str, object]:
    """The keys that fit one line of CSV."""
    nested = ("rank_regression", "comparison", "trend", "ages", "replacement", "model", "forecast")
    return {key: value for key, value in payload.items() if key not in (*nested, "warnings")}
