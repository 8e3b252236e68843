"""A finished decision diagram as flat tables, and the passes over it.

Node 0 is false and node 1 is true. The others follow level by level, from the bottom up.
The passes take any kind of number: floats, whole numbers, decimals or arrays.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

Number = Any
Values = Any
# For each variable, the weight of its being true and of its being false.
Weights = Mapping[int, tuple[Number, Number]]


class Level(NamedTuple):
    variable: int
    start: int
    stop: int


@dataclass(frozen=True, eq=False)
class Diagram:
    """Works node by node on lists, which is the quickest way while levels are narrow."""

    levels: Sequence[Level]
    high: Values
    low: Values
    root: int

    @property
    def size(self) -> int:
        return len(self.high)

    def variable_at(self, node: int) -> int:
        """The variable that a node tests. Nodes 0 and 1 test none."""
        level = bisect_right(self.levels, node, key=lambda level: level.start) - 1
        return self.levels[level].variable

    def children(self, level: Level) -> tuple[list[int], list[int]]:
        return self.high[level.start : level.stop], self.low[level.start : level.stop]

    def larger(self, first: Number, second: Number) -> Number:
        """The maximum, for use inside a step of `fold`."""
        return first if first >= second else second

    def fold(
        self, step: Callable[[int, Number, Number], Number], false: Number, true: Number
    ) -> Values:
        """Each node's value, from its variable and the values of its high and low children."""
        values = [false, true]
        high, low = self.high, self.low
        for variable, start, stop in self.levels:
            for node in range(start, stop):
                values.append(step(variable, values[high[node]], values[low[node]]))
        return values

    def weigh(self, weights: Weights, false: Number, true: Number) -> Values:
        """Each node's sum, over its paths, of the product of the weights on the path."""

        def step(variable: int, high: Number, low: Number) -> Number:
            on, off = weights[variable]
            return on * high + off * low

        return self.fold(step, false, true)

    def reach(self, weights: Weights, one: Number) -> Values:
        """The probability that the path from the root passes through each node."""
        reach = [one - one] * self.size
        reach[self.root] = one
        for variable, start, stop in reversed(self.levels):
            on, off = weights[variable]
            for node in range(start, stop):
                reach[self.high[node]] += on * reach[node]
                reach[self.low[node]] += off * reach[node]
        return reach

    def conditionals(
        self, weights: Weights, reach: Values, values: Values
    ) -> Iterator[tuple[int, Number, Number]]:
        """Each variable, with the root's value if it is true and if it is false.

        Paths that skip a level are added up as they pass it, so nothing is ever subtracted.
        """
        depth = [-1, -1]
        for index, level in enumerate(self.levels):
            depth += [index] * (level.stop - level.start)
        passing: dict[int, Number] = {}
        for variable, start, stop in reversed(self.levels):
            passing.pop(depth[start], None)
            if_true = if_false = sum(passing.values())
            on, off = weights[variable]
            for node in range(start, stop):
                high, low = self.high[node], self.low[node]
                up, down = reach[node] * values[high], reach[node] * values[low]
                if_true += up
                if_false += down
                passing[depth[high]] = passing.get(depth[high], 0) + on * up
                passing[depth[low]] = passing.get(depth[low], 0) + off * down
            yield variable, if_true, if_false

    def slope(self, level: Level, reach: Values, values: Values) -> tuple[Number, Number]:
        """How the root's value changes with a variable, and the size of what was subtracted."""
        number = type(reach[0])
        net = gross = reach[0] * 0
        for node in range(level.start, level.stop):
            high, low = values[self.high[node]], values[self.low[node]]
            net += reach[node] * number(high - low)
            gross += reach[node] * number(high + low)
        return net, gross
