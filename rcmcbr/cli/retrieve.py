"""rcmcbr retrieve"""

from pathlib import Path

import click

from rcmcbr.cli.options import (
    casebase_option,
    example,
    format_option,
    include_retired_option,
    parse_pairs,
    sheet_option,
    use_workspace,
    where_option,
)
from rcmcbr.cli.output import emit, progress, warn

semantic_option = click.option(
    "--semantic/--no-semantic",
    default=None,
    help="Also match by meaning, with a sentence model. Default: the workspace's setting, or off.",
)


@click.command(
    "retrieve",
    epilog=example(
        'rcmcbr retrieve "pallets get stuck"',
        'rcmcbr retrieve "no glue" --equipment glue --where policy=TBM -k 5',
        "rcmcbr retrieve --batch queries.csv --format json",
    ),
)
@click.argument("text", nargs=-1)
@click.option("--section", default="", metavar="NAME", help="Prefer cases from this section.")
@click.option("--installation", default="", metavar="NAME", help="And from this installation.")
@click.option("--equipment", default="", metavar="NAME", help="And on this equipment.")
@click.option("-k", type=int, help="How many cases. Default: the workspace's setting, or 3.")
@semantic_option
@click.option(
    "--batch",
    metavar="FILE",
    help="A table of queries: id, section, installation, equipment, failure. - is standard input.",
)
@sheet_option
@where_option
@include_retired_option
@click.option(
    "--min-similarity", type=float, default=0.0, metavar="0..1", help="Leave out matches below it."
)
@click.option(
    "--weights",
    multiple=True,
    metavar="FIELD=W,...",
    help="Weights of failure, section, installation and equipment, for this query.",
)
@click.option("--group", is_flag=True, help="Show identical cases as one.")
@casebase_option
@format_option
def command(
    text: tuple[str, ...],
    section: str,
    installation: str,
    equipment: str,
    k: int | None,
    semantic: bool | None,
    batch: str | None,
    sheet: str | None,
    where: tuple[str, ...],
    include_retired: bool,
    min_similarity: float,
    weights: tuple[str, ...],
    group: bool,
    casebase: Path | None,
    output_format: str,
) -> None:
    """Find the past cases nearest to a failure. Shorthand, case and typos do not matter."""
    from rcmcbr.cases.filters import CaseFilter
    from rcmcbr.reports.records import Record
    from rcmcbr.reports.views.retrieve import retrieval_document
    from rcmcbr.retrieval.query import Query
    from rcmcbr.retrieval.retrieve import retrieve

    pairs = (pair for listed in weights for pair in listed.split(","))
    workspace = use_workspace(casebase)
    with progress("Searching") as advance:
        result = retrieve(
            workspace,
            Query(" ".join(text), section, installation, equipment),
            batch=batch,
            sheet=sheet,
            k=k,
            semantic=semantic,
            case_filter=CaseFilter.parse(where, include_retired=include_retired),
            weights=parse_pairs("--weights", pairs, "failure=0.7,equipment=0.3"),
            min_similarity=min_similarity,
            group=group,
            progress=advance,
        )
    warn(result.warnings)
    answers: list[Record] = [answer.as_dict() for answer in result.answers]
    emit(
        output_format,
        answers if result.is_batch else answers[0],
        lambda: retrieval_document(result),
        records=result.records(),
        columns=result.columns,
    )
