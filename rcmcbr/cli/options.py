"""Flags that mean the same in every command."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeVar

import click

from rcmcbr.cases.workspace import Workspace, open_workspace, user_path
from rcmcbr.errors import RcmcbrError

Command = TypeVar("Command", bound=Callable[..., Any])


def file_option(*names: str, metavar: str = "FILE", help: str) -> Callable[[Command], Command]:
    """A file's name. Whoever reads or writes it says what is wrong with it, not click."""
    return click.option(
        *names,
        type=click.Path(readable=False),
        callback=lambda _context, _option, name: None if name is None else user_path(name),
        metavar=metavar,
        help=help,
    )


def stacked(*options: Callable[[Any], Any]) -> Callable[[Command], Command]:
    """Several options as one decorator, listed by --help in this order."""

    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


format_option = click.option(
    "--format",
    "output_format",
    type=click.Choice(["table", "json", "csv"], case_sensitive=False),
    default="table",
    show_default=True,
    help="How to print the result.",
)
casebase_option = file_option(
    "--casebase",
    help="The case base CSV. Default: RCMCBR_CASEBASE, else your own copy of the starter.",
)
# So that a script can pass --casebase to every command.
unused_casebase_option = click.option(
    "--casebase",
    expose_value=False,
    hidden=True,
    callback=lambda _context, _option, casebase: casebase and open_workspace(casebase),
)
sheet_option = click.option("--sheet", metavar="NAME", help="The workbook sheet to read.")
date_order_option = click.option(
    "--date-order",
    type=click.Choice(["dmy", "mdy"], case_sensitive=False),
    help="Whether 03/04/2024 has the day or the month first.",
)
where_option = click.option(
    "--where",
    multiple=True,
    metavar="CONDITION",
    help="Only cases where this holds: policy=TBM, policy!=CM, rpn>=100, task~grease. Repeatable.",
)
include_retired_option = click.option(
    "--include-retired", is_flag=True, help="Also take retired and superseded cases."
)
report_option = file_option(
    "-o",
    "--output",
    "report",
    metavar="FILE.html",
    help="Also write the result, with its charts, as one HTML page.",
)
seed_option = click.option(
    "--seed", type=click.IntRange(min=0), default=0, show_default=True, help="For random draws."
)


def use_workspace(casebase: Path | None) -> Workspace:
    """Open the case base, and say which it is unless --casebase has just named it."""
    workspace = open_workspace(casebase)
    if casebase is None:
        click.echo(f"Case base: {workspace.casebase}", err=True)
    return workspace


def example(*lines: str) -> str:
    """A help epilog. Click leaves a paragraph that starts with a backspace unwrapped."""
    return "\b\nExample:\n" + "\n".join(f"  {line}" for line in lines)


def parse_pairs(flag: str, texts: Iterable[str], shape: str = "NAME=VALUE") -> dict[str, str]:
    """The values of a repeatable NAME=VALUE flag. The name ends at the first equals sign."""
    pairs: dict[str, str] = {}
    for text in texts:
        name, sign, value = text.partition("=")
        if not sign or not name.strip():
            raise RcmcbrError(f'{flag}: cannot read "{text}". Write it as {shape}.')
        if pairs.setdefault(name.strip(), value) != value:
            raise RcmcbrError(f'{flag}: "{name.strip()}" is given twice. Keep one.')
    return pairs
