"""rcmcbr evaluate"""

from pathlib import Path

import click

from rcmcbr.cli.options import (
    casebase_option,
    example,
    format_option,
    seed_option,
    sheet_option,
    use_workspace,
)
from rcmcbr.cli.output import emit, progress, warn
from rcmcbr.cli.retrieve import semantic_option


@click.command(
    "evaluate",
    epilog=example(
        "rcmcbr evaluate --leave-one-out equipment",
        "rcmcbr evaluate --queries labelled.csv --tune",
    ),
)
@click.option(
    "--queries",
    metavar="FILE",
    help='Queries as for retrieve --batch, with the ids of the right cases in a column "relevant".',
)
@click.option(
    "--relevant", metavar="FILE", help="The right cases in a file of their own: query, cases."
)
@sheet_option
@click.option(
    "--leave-one-out",
    metavar="COLUMN",
    help="Ask each case. Another with the same value in this column is a right answer.",
)
@click.option("--sample", type=int, help="Score at most this many queries. Default: 1000.")
@seed_option
@semantic_option
@click.option("--tune", is_flag=True, help="Learn field weights, by cross-validation.")
@click.option("--save", is_flag=True, help="Keep the learnt weights in rcmcbr.toml if they win.")
@casebase_option
@format_option
def command(
    queries: str | None,
    relevant: str | None,
    sheet: str | None,
    leave_one_out: str | None,
    sample: int | None,
    seed: int,
    semantic: bool | None,
    tune: bool,
    save: bool,
    casebase: Path | None,
    output_format: str,
) -> None:
    """Score and tune retrieval on your own data.

    With neither --queries nor --leave-one-out, asks whether what planners typed finds the cases
    that they went on to reuse.
    """
    from rcmcbr.reports.views.evaluate import evaluation_document
    from rcmcbr.retrieval.evaluation import DEFAULT_SAMPLE, evaluate

    workspace = use_workspace(casebase)
    with progress("Scoring") as advance:
        result = evaluate(
            workspace,
            queries=queries,
            relevant=relevant,
            sheet=sheet,
            leave_one_out=leave_one_out,
            sample=DEFAULT_SAMPLE if sample is None else sample,
            seed=seed,
            semantic=semantic,
            tune=tune,
            save=save,
            progress=advance,
        )
    warn(result.warnings)
    emit(
        output_format,
        result.as_dict(),
        lambda: evaluation_document(result),
        records=result.records(),
    )
