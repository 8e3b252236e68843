"""rcmcbr life"""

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
)
from rcmcbr.cli.output import emit, warn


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
