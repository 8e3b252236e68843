"""rcmcbr cases duplicates"""

from pathlib import Path

import click

from rcmcbr.cli.options import (
    casebase_option,
    example,
    format_option,
    include_retired_option,
    use_workspace,
    where_option,
)
from rcmcbr.cli.output import emit, progress, warn


@click.command("duplicates", epilog=example("rcmcbr cases duplicates --min-similarity 0.7"))
@click.option(
    "--min-similarity",
    type=float,
    metavar="0.5..1",
    help="The share of their words that two cases must have in common. Default: 0.8.",
)
@where_option
@include_retired_option
@casebase_option
@format_option
def command(
    min_similarity: float | None,
    where: tuple[str, ...],
    include_retired: bool,
    casebase: Path | None,
    output_format: str,
) -> None:
    """Find cases that say the same thing. Nothing is changed."""
    from rcmcbr.cases.filters import CaseFilter
    from rcmcbr.reports.views.duplicates import duplicates_document
    from rcmcbr.retrieval.duplicates import DEFAULT_SIMILARITY, RECORD_COLUMNS, find_duplicates

    workspace = use_workspace(casebase)
    with progress("Comparing") as advance:
        result = find_duplicates(
            workspace,
            min_similarity=DEFAULT_SIMILARITY if min_similarity is None else min_similarity,
            case_filter=CaseFilter.parse(where, include_retired=include_retired),
            progress=advance,
        )
    warn(result.warnings)
    emit(
        output_format,
        result.as_dict(),
        lambda: duplicates_document(result),
        records=result.records(),
        columns=RECORD_COLUMNS,
    )
