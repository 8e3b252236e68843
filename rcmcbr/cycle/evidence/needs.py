"""What a planner may type or choose for the evidence, apart from the case's own cells."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from rcmcbr.risk.terms import FACTORS


@dataclass(frozen=True)
class Need:
    """`name` is its key in a revision's inputs. `known` stands in while nothing is typed."""

    name: str
    label: str
    example: str
    optional: bool = False
    known: str = ""


NEEDS = {
    need.name: need
    for need in (
        Need("cost_planned", "Cost of a planned replacement", "400"),
        Need("cost_failure", "Cost of a failure, with lost output", "2500"),
        Need("reliability", "Share that must reach that age", "90%"),
        Need("pf", "Time from first sign to failure", "6 weeks"),
        Need("lead_time", "Time needed to act on the sign", "1 week", optional=True),
        Need("readings", "File of dated readings", "readings.csv", optional=True),
        Need("limit", "Reading at which it has failed", "7.1"),
        Need("mtbf", "Mean time between its failures", "10 years"),
        Need("unavailability", "Share of the time it may lie failed", "1%"),
    )
}
# Everyone's rating of a factor, such as "7, High, 8".
RATERS = {factor: f"{factor}_ratings" for factor in FACTORS}
INPUTS = ("history", "study", "sound", *RATERS.values(), *NEEDS)
_FLAG = re.compile(r"--([a-z][a-z-]+)")


def split_inputs(given: Mapping[str, str]) -> tuple[dict[str, str], dict[str, str]]:
    """A script's options as the case's cells and the evidence's inputs."""
    cells = {name: text for name, text in given.items() if name not in INPUTS}
    return cells, {name: text for name, text in given.items() if name in INPUTS}


def without_flags(message: str) -> str:
    """A calculation's message for the app: labels for flags, and no advice it cannot take."""

    def label(flag: re.Match[str]) -> str:
        need = NEEDS.get(flag[1].replace("-", "_"))
        return f'"{need.label}"' if need else flag[0]

    first, *rest = re.split(r"(?<=\.) ", _FLAG.sub(label, message))
    return " ".join([first, *(sentence for sentence in rest if not _FLAG.search(sentence))])
