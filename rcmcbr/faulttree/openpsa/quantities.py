"""Reading expressions and parameters, and telling which law an expression is."""

import math
from contextlib import suppress

from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.expressions import FUNCTIONS, MISSION_TIME, Call, Expression, evaluate
from rcmcbr.faulttree.laws import Formula, Law, Probability, Rate, Weibull
from rcmcbr.faulttree.openpsa.definitions import Definition, Names
from rcmcbr.faulttree.openpsa.xml_file import Element

_DEEPEST, _MOST_TERMS = 100, 10_000
_UNITS = ("bool", "int", "float", "hours", "hours-1", "demands")
_TIME = Call(MISSION_TIME)


class Quantities:
    def __init__(self, parameters: Names) -> None:
        self._parameters = parameters
        self._values: dict[str, Expression] = {}
        self._open: list[str] = []
        # One that nothing uses must be sound too.
        for definition in parameters.by_id.values():
            self._parameter(definition, 0)

    def read(self, element: Element, scope: str, depth: int = 0) -> Expression:
        """Whatever does not depend on time is worked out at once."""
        tag = element.tag
        if depth > _DEEPEST:
            element.refuse(f"expressions and parameters nest over {_DEEPEST} deep. Simplify them.")
        if tag not in FUNCTIONS and tag != "switch":
            return self._leaf(element, scope, depth)
        element.check_attributes()
        if tag == "periodic-test" and len(element.content()) > 5:
            element.unsupported("Use its form with 4 or with 5 arguments.")
        parts = element.parts(*FUNCTIONS[tag][1:]) if tag in FUNCTIONS else element.parts(1)
        if tag == "histogram":
            parts = [parts[0], *_pairs(parts[1:], "bin")]
        elif tag == "switch":
            parts = [*_pairs(parts[:-1], "case"), parts[-1]]
        arguments = [self.read(part, scope, depth + 1) for part in parts]
        if tag != "switch":
            return call(tag, *arguments)
        while len(arguments) > 1:
            arguments[-3:] = [call("ite", *arguments[-3:])]
        return arguments[0]

    def _leaf(self, element: Element, scope: str, depth: int) -> Expression:
        if element.tag not in ("float", "int", "bool", "parameter", MISSION_TIME):
            element.unsupported("Give a number, a parameter or a built-in such as <exponential>.")
        element.check_attributes()
        element.parts(0, 0)
        _check_unit(element)
        if element.tag == "parameter":
            return self._parameter(self._parameters.find(element, scope), depth + 1)
        if element.tag == MISSION_TIME:
            return _TIME
        return float(element.truth()) if element.tag == "bool" else number(element)

    def _parameter(self, definition: Definition, depth: int) -> Expression:
        name, _, scope, element = definition
        if name in self._open:
            loop = " -> ".join([*self._open[self._open.index(name) :], name])
            element.refuse(f'parameter "{name}" is in a loop: {loop}. Give one of them a number.')
        if name not in self._values:
            _check_unit(element)
            self._open.append(name)
            self._values[name] = self.read(element.parts(1, 1)[0], scope, depth)
            self._open.pop()
        return self._values[name]


def call(function: str, *arguments: Expression) -> Expression:
    expression = Call(function, arguments)
    if function == "ite" and not isinstance(arguments[0], Call):
        return arguments[1 if arguments[0] else 2]
    if not any(isinstance(argument, Call) for argument in arguments):
        # A fault is reported when an event needs the value: it may lie in a branch not taken.
        with suppress(RcmcbrError):
            return evaluate(expression, 0.0, "")
    return expression


def as_law(expression: Expression, place: str) -> Law:
    match expression:
        case Call("exponential", (float(rate), Call(function=time))) if time == MISSION_TIME:
            return Rate(rate)
        case Call("Weibull", (float(scale), float(shape), 0.0, Call(function=time))) if (
            time == MISSION_TIME
        ):
            return Weibull(shape, scale)
    if _depends_on_time(expression, place):
        return Formula(expression, place)
    value = evaluate(expression, 0.0, place)
    if not 0 <= value <= 1:
        raise RcmcbrError(f"{place} has probability {value!r}. Give a number between 0 and 1.")
    return Probability(value + 0.0)


def number(element: Element) -> float:
    text = element.get("value")
    value = math.nan
    with suppress(ValueError):
        value = float(text)
    if "_" in text or not math.isfinite(value):
        element.refuse(f'"{text[:40]}" is not a number. Write it like 0.001 or 1e-3.')
    return value


def _depends_on_time(expression: Expression, place: str) -> bool:
    """Also refuses parameters that use each other so often that they would take for ever."""
    found, terms, pending = False, 0, [(expression, 0)]
    while pending:
        term, depth = pending.pop()
        terms += 1
        if terms > _MOST_TERMS or depth > _DEEPEST:
            raise RcmcbrError(
                f"{place} has an expression of over {_MOST_TERMS:,} terms or {_DEEPEST} levels. "
                "Simplify it."
            )
        if isinstance(term, Call):
            found |= term.function == MISSION_TIME
            pending += [(argument, depth + 1) for argument in term.arguments]
    return found


def _pairs(elements: list[Element], tag: str) -> list[Element]:
    for element in elements:
        if element.tag != tag:
            element.unsupported(f"Give a <{tag}>.")
    return [part for element in elements for part in element.parts(2, 2)]


def _check_unit(element: Element) -> None:
    """Tools differ on whether a unit converts the value, so either reading could be wrong."""
    if "unit" in element.attributes and element.get("unit") not in _UNITS:
        name = element.attributes.get("name", element.tag)
        element.refuse(
            f'the unit "{element.get("unit")}" of "{name}" is not supported. Give times in hours '
            'and rates per hour (unit="hours" or "hours-1").'
        )
