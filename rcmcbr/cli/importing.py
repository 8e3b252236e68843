"""rcmcbr import"""

from pathlib import Path

import click

from rcmcbr.cli.options import (
    casebase_option,
    date_order_option,
    example,
    format_option,
    parse_pairs,
    sheet_option,
    use_workspace,
)
from rcmcbr.cli.output import emit, progress, warn
from rcmcbr.errors import RcmcbrError


@click.command(
    "import",
    epilog=example(
        "rcmcbr import fmea.xlsx --dry-run",
        'rcmcbr import fmea.xlsx --sheet Pumps --map "What happens=failure_effect"',
        "rcmcbr import orders.csv --date-order dmy",
        "rcmcbr import --undo",
    ),
)
@click.argument("file", required=False)
@sheet_option
@click.option(
    "--map",
    "mappings",
    multiple=True,
    metavar="HEADER=FIELD",
    help="Say what a column is: a field such as failure_mode, or keep, or ignore. Repeatable.",
)
@click.option("--rating-scale", type=int, metavar="TOP", help="The top rating, such as 5 or 10.")
@date_order_option
@click.option("--encoding", metavar="NAME", help="A text file's code page, such as cp1250.")
@click.option("--dry-run", is_flag=True, help="Show what would happen and write nothing.")
@click.option(
    "--undo",
    is_flag=True,
    help="Take back the latest import, or the one whose id is given in place of FILE.",
)
@casebase_option
@format_option
def command(
    file: str | None,
    sheet: str | None,
    mappings: tuple[str, ...],
    rating_scale: int | None,
    date_order: str | None,
    encoding: str | None,
    dry_run: bool,
    undo: bool,
    casebase: Path | None,
    output_format: str,
) -> None:
    """Turn an FMEA or RCM worksheet, or an export of work orders, into cases.

    FILE is CSV, TSV, xlsx, xlsm, xls, ods or JSON; - is standard input. Importing it again adds
    only what is new. A case base that does not exist is created.
    """
    from rcmcbr.cases.importing.commit import run_import
    from rcmcbr.cases.importing.reading import ImportOptions
    from rcmcbr.cases.importing.undo import undo_import
    from rcmcbr.reports.views.importing import import_document, undo_document

    if undo:
        if any((sheet, mappings, rating_scale, date_order, encoding)):
            raise RcmcbrError("--undo reads no file. Leave out the options for reading one.")
        undone = undo_import(use_workspace(casebase), file, dry_run=dry_run)
        warn(undone.warnings)
        emit(output_format, undone.as_dict(), lambda: undo_document(undone))
        return
    if not file:
        raise RcmcbrError("Give the file to import, as in: rcmcbr import fmea.xlsx")
    mapping = parse_pairs("--map", mappings, "HEADER=FIELD")
    options = ImportOptions(sheet, mapping, rating_scale, date_order)
    with progress("Importing") as advance:
        report = run_import(
            file, casebase, options, encoding=encoding, dry_run=dry_run, progress=advance
        )
    emit(output_format, report.as_dict(), lambda: import_document(report))
    warn(report.warnings)
