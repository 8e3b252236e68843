"""rcmcbr init"""

from pathlib import Path

import click

from rcmcbr.cases.creation import init_workspace
from rcmcbr.cases.store import CaseStore
from rcmcbr.cli.options import casebase_option, example, format_option
from rcmcbr.cli.output import emit
from rcmcbr.reports.document import Document, Paragraph


@click.command("init", epilog=example("rcmcbr init plant/cases.csv --empty"))
@click.argument("file", type=click.Path(path_type=Path, readable=False), required=False)
@click.option("--empty", is_flag=True, help="Start with no cases.")
@click.option("--library", is_flag=True, help="Start with generic cases for common equipment.")
@casebase_option
@format_option
def command(
    file: Path | None, empty: bool, library: bool, casebase: Path | None, output_format: str
) -> None:
    """Create a case base in FILE: by default the examples, with their studies beside it."""
    workspace = init_workspace(file or casebase, empty=empty, library=library)
    count = len(CaseStore(workspace).load())
    text = (
        f"Created {workspace.casebase} with {count} cases.\n"
        f'Open it with: rcmcbr --casebase "{workspace.casebase}"'
    )
    payload = {"casebase": str(workspace.casebase), "cases": count}
    emit(output_format, payload, lambda: Document("", [Paragraph(text)]))
