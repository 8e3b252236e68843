"""Common-cause groups, spelled out as one event for each set of members that can fail together."""

import math
from itertools import combinations

from rcmcbr.faulttree.expressions import Call
from rcmcbr.faulttree.model import Event, Gate
from rcmcbr.faulttree.openpsa.definitions import Definition
from rcmcbr.faulttree.openpsa.quantities import Quantities, as_law, call
from rcmcbr.faulttree.openpsa.xml_file import Element

_MODELS = ("beta-factor", "MGL", "alpha-factor", "phi-factor")
_MOST_MEMBERS = 12


def expand(
    group: Definition, members: list[Definition], quantities: Quantities
) -> tuple[list[Gate], list[Event]]:
    """Each member becomes an OR gate over the events, such as [A B], that include it."""
    element, names = group.element, [member.id for member in members]
    model = element.choice("model", _MODELS)
    if model != "beta-factor" and len(names) > _MOST_MEMBERS:
        element.refuse(f'group "{group.id}" has over {_MOST_MEMBERS} members. Use beta-factor.')
    _, distribution, holder = element.parts(3, 3)
    if distribution.tag != "distribution":
        distribution.unsupported("Give the group's <distribution> after its members.")
    place = f'{element.place}: common-cause group "{group.id}"'
    total = quantities.read(distribution.parts(1, 1)[0], group.scope)
    as_law(total, place)
    factors = _factors(group, holder, len(names), quantities)
    events, causes = [], {name: list[str]() for name in names}
    for size, share in _shares(model, factors, len(names), element).items():
        law = as_law(call("mul", share, total), place)
        for together in combinations(names, size):
            description = f"Common cause in {group.id}" if size > 1 else f"{together[0]} alone"
            events.append(Event(f"[{' '.join(together)}]", law, description))
            for name in together:
                causes[name].append(events[-1].id)
    return [Gate(name, "or", tuple(inputs)) for name, inputs in causes.items()], events


def _factors(group: Definition, holder: Element, size: int, quantities: Quantities) -> list[float]:
    first = {"beta-factor": size, "MGL": 2}.get(group.element.get("model"), 1)
    factors = {}
    level = first - 1
    for element in holder.parts(1) if holder.tag == "factors" else [holder]:
        if element.tag != "factor":
            element.unsupported("Give a <factor>.")
        element.check_attributes()
        level = element.whole_number("level") if "level" in element.attributes else level + 1
        value = quantities.read(element.parts(1, 1)[0], group.scope)
        if isinstance(value, Call) or not 0 <= value <= 1:
            element.refuse(f'a factor of group "{group.id}" must be a number between 0 and 1.')
        if level in factors or not first <= level <= size:
            element.refuse(
                f'group "{group.id}" cannot have this factor of level {level}. '
                f"Give each level from {first} to {size} once."
            )
        factors[level] = value
    levels = range(first, first + len(factors))
    for missing in sorted(set(levels) - factors.keys()):
        holder.refuse(f'group "{group.id}" has no factor of level {missing}. Add it.')
    return [factors[level] for level in levels]


def _shares(model: str, factors: list[float], size: int, element: Element) -> dict[int, float]:
    """For each number of members, the share of the total that one such set of them has."""
    if model == "beta-factor":
        return {1: 1 - factors[0], size: factors[0]}
    if model == "MGL":
        return {
            k: math.prod(factors[: k - 1]) * (1 - further) / math.comb(size - 1, k - 1)
            for k, further in enumerate([*factors, 0.0], 1)
        }
    by_level = dict(enumerate(factors, 1))
    if not any(factors) or (model == "phi-factor" and abs(sum(factors) - 1) > 1e-4):
        element.refuse(f'the factors of group "{element.get("name")}" must add up to 1.')
    if model == "phi-factor":
        return by_level
    weighted = sum(k * alpha for k, alpha in by_level.items())
    return {k: k * alpha / weighted / math.comb(size - 1, k - 1) for k, alpha in by_level.items()}
