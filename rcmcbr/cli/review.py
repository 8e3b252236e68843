"""rcmcbr review"""

from pathlib import Path

import click

from rcmcbr.cli.options import casebase_option, example, format_option, use_workspace, where_option
from rcmcbr.cli.output import emit, progress, warn


@click.command("review", epilog=example("rcmcbr review --where responsible=TM"))
@where_option
@casebase_option
@format_option
def command(where: tuple[str, ...], casebase: Path | None, output_format: str) -> None:
    """List the cases that need another look.

    These have failed since they were retained in a way that contradicts their rating or interval,
    rest on a study that has changed, or have a high risk and no task.
    """
    from rcmcbr.cases.filters import CaseFilter
    from rcmcbr.cases.store import CaseStore
    from rcmcbr.cycle.evidence.review import CONCERN_KEYS, review_cases
    from rcmcbr.reports.views.evidence import review_document

    workspace = use_workspace(casebase)
    with progress("Reviewing") as advance:
        cases = CaseStore(workspace).load()
        review = review_cases(workspace, cases, CaseFilter.parse(where), advance)
    warn(review.warnings)
    records = [concern.as_dict() for concern in review.concerns]
    emit(output_format, records, lambda: review_document(review.concerns), columns=CONCERN_KEYS)
