"""rcmcbr ram"""

from pathlib import Path

import click

from rcmcbr.cli.options import (
    casebase_option,
    example,
    format_option,
    parse_pairs,
    report_option,
    seed_option,
)
from rcmcbr.cli.output import emit, progress, warn
from rcmcbr.errors import RcmcbrError


@click.command(
    "ram",
    epilog=example(
        "rcmcbr ram screening-unit --hours 10",
        "rcmcbr ram screening-unit --hours 10 --spread 0.25 -o ram.html",
    ),
)
@click.argument("study")
@click.option(
    "--hours", type=float, metavar="H", help="The mission time. Default: the study's horizon."
)
@click.option(
    "--spread",
    default="0.15",
    show_default=True,
    metavar="SHARE",
    help="How far each life and repair time may be out, as 0.15 or 15%. 0 gives no bounds.",
)
@click.option(
    "--weights",
    metavar="NAME=W,...",
    help="Of reliability, availability and maintainability in the index. Default: the study's, "
    "else 0.36, 0.30 and 0.34.",
)
@click.option(
    "--optimiser",
    type=click.Choice(["search", "bees"], case_sensitive=False),
    default="search",
    show_default=True,
    help="How to find the bounds. The bee colony is slower and reaches the same.",
)
@seed_option
@report_option
@casebase_option
@format_option
def command(
    study: str,
    hours: float | None,
    spread: str,
    weights: str | None,
    optimiser: str,
    seed: int,
    report: Path | None,
    casebase: Path | None,
    output_format: str,
) -> None:
    """Reliability, availability and maintainability, how sure they are, and what to attend to.

    STUDY is a study file, or the name of one in the workspace, whose parts have repair times.
    CSV gives the system's figures in one row.
    """
    from rcmcbr.faulttree.study.loading import open_study
    from rcmcbr.reliability.system.ram.analysis import analyse_ram
    from rcmcbr.reports.views.ram import ram_document

    share, shares = _share("--spread", spread), None
    if weights is not None:
        pairs = parse_pairs(
            "--weights", weights.split(","), "reliability=0.4,availability=0.3,maintainability=0.3"
        )
        shares = {name.casefold(): _share("--weights", text) for name, text in pairs.items()}
    with progress("Finding bounds") as advance:
        ram = analyse_ram(
            open_study(study, casebase), hours, share, shares, optimiser, seed, advance
        )
    warn(ram.warnings)
    emit(
        output_format,
        ram.as_dict(),
        lambda: ram_document(ram),
        records=[ram.figures()],
        report=report,
        warned=ram.warnings,
    )


def _share(flag: str, text: str) -> float:
    from rcmcbr.tables.values import parse_number

    number = parse_number(text)
    if number is None:
        raise RcmcbrError(f'{flag}: cannot read "{text}". Give a number, as in 0.15 or 15%.')
    return number
