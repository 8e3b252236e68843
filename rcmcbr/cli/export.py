"""rcmcbr export"""

from pathlib import Path

import click

from rcmcbr.cli.options import (
    casebase_option,
    example,
    file_option,
    format_option,
    use_workspace,
    where_option,
)
from rcmcbr.cli.output import emit, warn
from rcmcbr.errors import RcmcbrError
from rcmcbr.reports.document import Document, Paragraph
from rcmcbr.wording import counted


@click.command(
    "export",
    epilog=example("rcmcbr export -o fmea.xlsx", "rcmcbr export --where section=EW --format json"),
)
@file_option(
    "-o",
    "--output",
    help="The file to write: .xlsx, .csv or .json. Else --format json or csv prints it.",
)
@where_option
@casebase_option
@format_option
def command(
    output: Path | None, where: tuple[str, ...], casebase: Path | None, output_format: str
) -> None:
    """Write the case base as an FMEA worksheet that imports again unchanged."""
    from rcmcbr.reports.export import fmea_worksheet, write_worksheet

    if output is None and output_format == "table":
        raise RcmcbrError("Give the file to write, as in -o fmea.xlsx, or --format json or csv.")
    workspace = use_workspace(casebase)
    worksheet = fmea_worksheet(workspace, where)
    warn(worksheet.warnings)
    count = len(worksheet.rows)
    done = Document("", [Paragraph(f"Wrote {counted(count, 'case')} to {output}.")])
    if output is None:
        emit(output_format, worksheet.records(), lambda: done, columns=worksheet.columns)
    else:
        write_worksheet(worksheet, output, workspace)
        emit(output_format, {"file": str(output), "cases": count}, lambda: done)
