"""The rcmcbr command. A subcommand's module is imported only when it runs."""

import os
import sys
from importlib import import_module
from pathlib import Path
from typing import Any

import click

from rcmcbr.cli.options import casebase_option, example
from rcmcbr.cli.process import STOPPED
from rcmcbr.errors import RcmcbrError
from rcmcbr.version import __version__

# Each name is a module of this package that defines `command`; "import" is in importing.py.
COMMANDS = {
    "The cycle": {
        "init": "Create a case base.",
        "retrieve": "Find the past cases nearest to a failure.",
        "suggest": "Show the evidence that bears on a failure.",
        "rpn": "Rate a risk in words: fuzzy and classic RPN.",
        "retain": "Store a revised case.",
        "review": "List the cases that need another look.",
        "plan": "Write the maintenance plan.",
    },
    "The case base": {
        "cases": "List, show, edit, retire and check cases.",
        "import": "Turn a worksheet or work orders into cases.",
        "export": "Write the case base as an FMEA worksheet.",
        "evaluate": "Score and tune retrieval on your own data.",
    },
    "Evidence": {
        "rank": "Rank failures by risk.",
        "tree": "Analyse a fault tree and diagnose its causes.",
        "life": "Fit failure times: does it wear out?",
        "interval": "Work out how often to do a task.",
        "schedule": "Plan replacements to hold a system's reliability.",
        "markov": "Availability of a repairable system.",
        "ram": "Reliability, availability and maintainability.",
        "rul": "Remaining life from condition readings.",
    },
}


class Refusal(click.ClickException):
    exit_code = 2


class LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return [name for group in COMMANDS.values() for name in group]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        module = "importing" if cmd_name == "import" else cmd_name
        command: click.Command = import_module(f"rcmcbr.cli.{module}").command
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        """Click suggests the nearest name only among the commands that are loaded."""
        try:
            return super().resolve_command(ctx, args)
        except click.NoSuchCommand:
            names = self.list_commands(ctx)
            raise click.NoSuchCommand(args[0], possibilities=names, ctx=ctx) from None

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for title, group in COMMANDS.items():
            with formatter.section(title):
                formatter.write_dl(list(group.items()))

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except RcmcbrError as error:
            raise Refusal(str(error)) from error
        except KeyboardInterrupt:
            ctx.exit(STOPPED)


@click.group(
    "rcmcbr",
    cls=LazyGroup,
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog=example("rcmcbr", 'rcmcbr retrieve "pallets get stuck" --format json'),
)
@casebase_option
@click.version_option(__version__, message="%(prog)s %(version)s", prog_name="rcmcbr")
@click.pass_context
def cli(ctx: click.Context, casebase: Path | None) -> None:
    """Find past failures, rate their risk and plan maintenance. With no command, opens the app."""
    if ctx.invoked_subcommand is None:
        if not (sys.stdin.isatty() and sys.stdout.isatty()):
            raise RcmcbrError("The app needs a terminal. For the commands, see rcmcbr --help.")
        from rcmcbr.tui.app import run_app

        run_app(casebase)
    elif casebase is not None:
        previous = os.environ.get("RCMCBR_CASEBASE", "")
        os.environ["RCMCBR_CASEBASE"] = str(casebase)
        ctx.call_on_close(lambda: os.environ.update(RCMCBR_CASEBASE=previous))
