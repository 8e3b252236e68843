"""Flags for the cells of a case, shared by rpn, retain, suggest and cases edit."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import click

from rcmcbr.cli.options import Command, parse_pairs
from rcmcbr.cycle.evidence.needs import INPUTS, NEEDS, RATERS

_HELP = {
    "section": "The part of the plant.",
    "installation": "The line or machine.",
    "equipment": "The item that failed.",
    "function": "What it should do.",
    "functional_failure": "What went wrong.",
    "failure_mode": "How it failed.",
    "failure_cause": "Why it failed.",
    "failure_effect": "What follows from the failure.",
    "controls": "What would prevent or catch it today.",
    "occurrence": "Very Low, Low, Average, High, Very High, or 1-10.",
    "severity": "None, Very Weak, Weak, Very Low, Low, Medium, High, Very High, "
    "Dangerous with Warning, Dangerous without Warning, or 1-10.",
    "detection": "The chance of catching it, so Low is bad: Absolutely Definitive, Very High, "
    "High, Almost High, Medium, Low, Weak, Very Low, Very Weak, Absolutely Low, or 1-10.",
    "rating_scale": "The top of the scale that the ratings are on.",
    "policy": "OM, CBM, TBM, PFF, RD or CM. It must agree with the answers.",
    "task": "What to do.",
    "interval": 'How often, with its unit: "23 days", "500 running hours", "6 months".',
    "interval_unit": "The unit, if --interval is a bare number.",
    "responsible": "Who does it, such as TM, TE, PROD or MP.",
    "source": "Where the knowledge comes from.",
}
CELL_COLUMNS = tuple(_HELP)

weights_option = click.option(
    "--weights",
    metavar="O,S,D",
    help="How much occurrence, severity and detection count, each Very Low, Low, Medium, High or "
    "Very High. Default: equal.",
)
from_case_option = click.option(
    "--from-case", type=int, metavar="ID", help="Reuse this case's description."
)
answers_option = click.option(
    "--answers", metavar="no,yes,...", help="The path through the decision diagram."
)
diagram_option = click.option(
    "--diagram", default="", metavar="NAME", help="paper, rcm2, or one of your own."
)
by_option = click.option("--by", default="", metavar="NAME", help="Default: your login name.")
set_option = click.option(
    "--set",
    "own_columns",
    multiple=True,
    metavar="COLUMN=TEXT",
    help="A column of your own. Repeatable.",
)


def cell_options(columns: Iterable[str], *, required: bool = False) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for column in reversed(list(columns)):
            short = [f"--{column.removeprefix('functional_')}"] if "functional" in column else []
            flags = [*short, f"--{column.replace('_', '-')}", column]
            command = click.option(*flags, required=required, help=_HELP[column])(command)
        return command

    return decorate


def evidence_options(command: Command) -> Command:
    helps = {
        "history": "The match in the history: a key from the choices that suggest lists, or none.",
        "study": "The study to use, as NAME or NAME:EVENT, or none.",
        "sound": "A cause that was checked and found sound, by its key. Repeatable.",
        **{name: f"Several people's {factor}, like 7,High,8." for factor, name in RATERS.items()},
        **{name: f'{need.label}, like "{need.example}".' for name, need in NEEDS.items()},
    }
    for name in reversed(INPUTS):
        flag = f"--{name.replace('_', '-')}"
        command = click.option(flag, multiple=name == "sound", help=helps[name])(command)
    return command


def take_inputs(flags: dict[str, Any]) -> dict[str, str]:
    """Removes the evidence's options from `flags`."""
    flags["sound"] = "\n".join(flags["sound"])
    return {name: text for name in INPUTS if (text := flags.pop(name))}


def given_cells(flags: Mapping[str, str | None], own_columns: Iterable[str] = ()) -> dict[str, str]:
    cells = {column: text for column, text in flags.items() if text is not None}
    return parse_pairs("--set", own_columns, "COLUMN=TEXT") | cells
