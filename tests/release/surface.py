"""Everything that a program may rely on, one fact to a line.

`python -m tests.release.surface` adds new facts to surface.txt. It never removes one.
"""

import contextlib
import inspect
import json
import os
import shlex
import tempfile
from pathlib import Path

import click
from click.testing import CliRunner

import rcmcbr
from rcmcbr.cli.main import cli

PINNED = Path(__file__).with_name("surface.txt")
RATED = "--occurrence High --severity Medium --detection Low"
FILES = {
    "queries.csv": "id,failure\nA,glue leak\n",
    "lives.csv": "time,failed\n" + "".join(f"{n}0,{int(n < 19)}\n" for n in range(10, 21)),
    "wear.csv": "date,value\n"
    + "".join(f"2026-01-{n},{n + n * 7 % 5 / 9}\n" for n in range(10, 30)),
    "fmea.csv": "Item,Failure mode,Severity,Occurrence,Detection\nPump,Leak,7,3,4\nTotal\n",
}
SAMPLES = [
    "init other/cases.csv --empty",
    "retrieve 'glue pump leak' --section EW --installation Resmas --equipment Glue",
    "retrieve --batch queries.csv",
    f"rpn {RATED}",
    f"retain --revises 9 {RATED}",
    "suggest --case 36 --cost-planned 300",
    "review",
    "plan",
    "cases list",
    "cases show 1",
    "cases edit 1 --task Look",
    "cases retire 1",
    "import fmea.csv",
    "cases check",
    "cases duplicates --min-similarity 0.5 --include-retired",
    "import --undo",
    "export -o all.csv",
    "evaluate --leave-one-out equipment --tune",
    "rank --sensitivity --compare",
    "rank water-plant",
    "tree crane --hours 5000 --cut-sets --steps --given weighing=failed",
    "tree filling-machine --compare",
    "life lives.csv --cost-planned 1 --cost-failure 5",
    "life --equipment Brakes",
    "interval replace lives.csv --cost-planned 1 --cost-failure 5",
    "interval inspect lives.csv --horizon 1000 --cost-inspection 1 --cost-failure 9",
    "interval monitor --pf '6 weeks'",
    "interval test --mtbf '10 years' --unavailability 1%",
    "schedule crane",
    "markov smart-factory",
    "ram screening-unit --hours 10",
    "rul wear.csv --limit 40",
]
# Objects whose keys are the user's data rather than ours.
OPEN = {"expansions", "given", "columns"}


def commands(group=cli, path=()):
    context = click.Context(group)
    for name in group.list_commands(context):
        command = group.get_command(context, name)
        yield (*path, name), command
        if isinstance(command, click.Group):
            yield from commands(command, (*path, name))


def flags():
    for path, command in [((), cli), *commands()]:
        name = " ".join(("command", *path))
        yield name
        for parameter in command.params:
            if isinstance(parameter, click.Option):
                yield from (f"{name} {flag}" for flag in parameter.opts + parameter.secondary_opts)


def signatures():
    for name in rcmcbr.__all__:
        yield f"python {name}"
        if inspect.isfunction(verb := getattr(rcmcbr, name)):
            for place, given in enumerate(inspect.signature(verb).parameters.values()):
                position = "" if given.kind >= given.KEYWORD_ONLY else f" at {place}"
                yield f"python {name} {given.replace(annotation=given.empty)}{position}"


def keys(value, path=""):
    if isinstance(value, list):
        for item in value:
            yield from keys(item, f"{path}[]")
    elif isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key}"
            if not (key in OPEN and isinstance(item, dict)):
                yield from keys(item, f"{path}.{key}")


def json_keys():
    """Runs the samples in the current folder, on the default case base."""
    for name, text in FILES.items():
        Path(name).write_text(text, encoding="utf-8")
    for sample in SAMPLES:
        words = shlex.split(sample)
        result = CliRunner().invoke(cli, [*words, "--format", "json"], catch_exceptions=False)
        assert result.exit_code == 0, f"{sample}: {result.stderr}"
        name = " ".join(words[: 2 if words[0] in ("cases", "interval") else 1])
        yield from (f"json {name} {key}" for key in keys(json.loads(result.stdout)))


def surface():
    return {*flags(), *signatures(), *json_keys()}


def pinned():
    return set(PINNED.read_text(encoding="utf-8").splitlines())


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        os.environ.update(RCMCBR_DATA_DIR="data", RCMCBR_CACHE_DIR="cache", RCMCBR_CASEBASE="")
        facts = surface() | pinned()
    PINNED.write_text("".join(f"{fact}\n" for fact in sorted(facts)), encoding="utf-8")
