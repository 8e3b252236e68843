"""rcmcbr rul"""

from pathlib import Path
from typing import Any

import click

from rcmcbr.cli.life_options import confidence_option, flat
from rcmcbr.cli.options import (
    date_order_option,
    example,
    format_option,
    report_option,
    seed_option,
    sheet_option,
    unused_casebase_option,
)
from rcmcbr.cli.output import emit, warn


@click.command(
    "rul",
    epilog=example(
        "rcmcbr rul vibration.csv --limit 7.1",
        "rcmcbr rul survey.xlsx --column thickness --asset P-101 --limit 3 --direction falling",
    ),
)
@click.argument("source", metavar="FILE")
@click.option("--limit", required=True, metavar="NUMBER", help="The reading that calls for action.")
@click.option(
    "--direction",
    type=click.Choice(["rising", "falling"]),
    help="The way readings move as it worsens. Default: from the first ones toward the limit.",
)
@click.option("--column", metavar="NAME", help="The column of readings, if there are several.")
@click.option("--asset", metavar="NAME", help="The machine, if the table has several.")
@click.option("--since", metavar="DATE", help="Only readings from then on, as after a repair.")
@confidence_option
@seed_option
@sheet_option
@date_order_option
@unused_casebase_option
@format_option
@report_option
def command(
    source: str,
    limit: str,
    direction: str | None,
    confidence: str,
    seed: int,
    output_format: str,
    report: Path | None,
    **selection: Any,
) -> None:
    """Forecast when the readings of a condition will reach a limit.

    FILE has a "date" (or a "time", such as running hours) and a column of readings. Gaps and
    uneven dates are fine. It needs 8 readings, and 20 or more are better.
    """
    from rcmcbr.reliability.remaining.forecast import remaining_life
    from rcmcbr.reliability.remaining.readings import read_readings
    from rcmcbr.reports.views.rul import rul_document

    readings = read_readings(source, **selection)
    result = remaining_life(readings, limit, direction=direction, confidence=confidence, seed=seed)
    warn(result.warnings)
    payload = result.as_dict()
    emit(
        output_format,
        payload,
        lambda: rul_document(result),
        records=[flat(payload)],
        report=report,
        warned=result.warnings,
    )
