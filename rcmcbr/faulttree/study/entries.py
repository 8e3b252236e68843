"""One gate or one event of a study file."""

import math
from typing import cast

from rcmcbr.faulttree.laws import Law, Probability, Rate, Weibull
from rcmcbr.faulttree.model import Gate, GateKind
from rcmcbr.tables.toml_fields import FRACTION, NOT_NEGATIVE, POSITIVE, Fields

_GATE_KEYS = {
    "or": (),
    "and": (),
    "atleast": ("k",),
    "not": (),
    "xor": (),
    "noisy-or": ("strengths", "leak"),
    "noisy-and": ("strengths", "leak"),
}
_PLAIN_WORDS = {"any": "or", "all": "and"}
LAW_KEYS = ("probability", "rate", "mttf", "weibull")
EVENT_KEYS = (*LAW_KEYS, "opinions", "repair_hours", "description", "equipment", "note")


def read_gate(name: str, gate: Fields) -> Gate:
    common = ("type", "inputs", "description", "note")
    gate.allow((*common, "k", "strengths", "leak"))
    word = gate.choice("type", (*_GATE_KEYS, *_PLAIN_WORDS))
    kind = _PLAIN_WORDS.get(word, word)
    for key in gate.values:
        if key not in (*common, *_GATE_KEYS[kind]):
            raise gate.refuse(f'"{word}" gates have no {key}. Remove it or change the type.')
    return Gate(
        name,
        cast(GateKind, kind),
        gate.texts("inputs"),
        gate.text("description", ""),
        k=gate.count("k") if kind == "atleast" else 0,
        strengths=gate.numbers("strengths", FRACTION) if kind.startswith("noisy") else (),
        leak=gate.number("leak", FRACTION, 0.0),
    )


def in_words(event: Fields, key: str) -> bool:
    """Whether this time is given as experts' opinions rather than as a number."""
    return isinstance(event.values.get(key), dict)


def stated_law(event: Fields) -> Law | None:
    """The law that the event gives in numbers, if it gives one."""
    event.allow(EVENT_KEYS)
    keys = [key for key in LAW_KEYS if key in event]
    if len(keys) > 1:
        raise event.refuse(f"it has both {keys[0]} and {keys[1]}. Keep one.")
    if "probability" in event:
        return Probability(event.number("probability", FRACTION))
    if "rate" in event:
        return Rate(_rate(event))
    if "mttf" in event and not in_words(event, "mttf"):
        return Rate(1 / event.number("mttf", POSITIVE))
    if "weibull" in event:
        life = event.table("weibull")
        life.allow(("shape", "scale"))
        return Weibull(life.number("shape", POSITIVE), life.number("scale", POSITIVE))
    return None


def stated_repair_hours(event: Fields) -> float | None:
    if in_words(event, "repair_hours"):
        return None
    return event.optional_number("repair_hours", POSITIVE)


def _rate(event: Fields) -> float:
    """For each hour; or a handbook's base rate times its factors."""
    if not isinstance(event.values["rate"], dict):
        return event.number("rate", NOT_NEGATIVE)
    rate = event.table("rate")
    rate.allow(("base", "factors", "per_hours"))
    factors = rate.numbers("factors", NOT_NEGATIVE) if "factors" in rate else ()
    per_hour = rate.number("base", NOT_NEGATIVE) * math.prod(factors)
    per_hour /= rate.number("per_hours", POSITIVE)
    if per_hour not in NOT_NEGATIVE:
        raise rate.refuse("the rate is too large to be one. Check its factors.")
    return per_hour
