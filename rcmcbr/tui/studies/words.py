"""A fault tree in the words of someone who has never met one."""

import re

from rcmcbr.faulttree.model import Gate, SystemModel
from rcmcbr.tui.widgets.dialogs import error_message

# For each kind of gate: its tag in the tree, and when it happens.
_GATES = {
    "or": ("any of", "if any one of the {n} under it does"),
    "and": ("all of", "only if all {n} under it do"),
    "atleast": ("{k} or more of", "if at least {k} of the {n} under it do"),
    "not": ("unless", "when the one under it does not"),
    "xor": ("just one of", "if one of those under it does, but not both"),
    "noisy-or": ("may follow any of", "by chance: each of the {n} under it may set it off"),
    "noisy-and": ("may follow all of", "by chance: each sound one of the {n} may hold it off"),
}
_IN_THE_APP = {
    "--hours": "the time (H)",
    "--threshold": "target (T)",
    "rcmcbr tree": "the Tree view",
    "rcmcbr schedule": "the Schedule view",
    "rcmcbr ram": "the RAM view",
    "rcmcbr markov": "the Uptime view",
}


def plain_name(model: SystemModel, name: str) -> str:
    entry = model.events.get(name) or model.gates.get(name)
    return entry.description if entry and entry.description else name


def gate_tag(gate: Gate) -> str:
    return _GATES[gate.kind][0].format(k=gate.k)


def gate_sentence(gate: Gate) -> str:
    return f"It happens {_GATES[gate.kind][1].format(k=gate.k, n=len(gate.inputs))}."


def chance_text(chance: float) -> str:
    """Never so rounded that a doubt reads as a certainty."""
    return ">99.9%" if 0.9995 <= chance < 1 else f"{100 * chance:.3g}%"


def hours_text(hours: float) -> str:
    return f"{hours:,.10g} hours"


def app_words(text: str) -> str:
    """The calculations name commands and flags, where the app has views and keys."""

    def reworded(found: re.Match[str]) -> str:
        words = _IN_THE_APP[found[2]]
        return found[1] + words[0].upper() + words[1:] if found[1] else words

    return re.sub(rf"(\. )?({'|'.join(_IN_THE_APP)})\b", reworded, text)


def app_message(error: Exception) -> str:
    return app_words(error_message(error))
