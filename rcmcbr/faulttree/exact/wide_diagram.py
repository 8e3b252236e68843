"""The passes over a large diagram, a whole level at a time. Only this needs numpy."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import numpy as np

from rcmcbr.faulttree.exact.diagram import Diagram, Level, Number, Values, Weights

_NARROWEST_MEAN_LEVEL = 16


class WideDiagram(Diagram):
    def children(self, level: Level) -> tuple[list[int], list[int]]:
        nodes = slice(level.start, level.stop)
        return self.high[nodes].tolist(), self.low[nodes].tolist()

    def larger(self, first: Number, second: Number) -> Number:
        return np.maximum(first, second)

    def fold(
        self, step: Callable[[int, Number, Number], Number], false: Number, true: Number
    ) -> Values:
        values: Values = np.empty((self.size, *np.shape(true)), _storage(true))
        values[0], values[1] = false, true
        for variable, start, stop in self.levels:
            high, low = self.high[start:stop], self.low[start:stop]
            values[start:stop] = step(variable, values.take(high, 0), values.take(low, 0))
        return values

    def reach(self, weights: Weights, one: Number) -> Values:
        reach: Values = np.full(self.size, one - one, _storage(one))
        reach[self.root] = one
        for variable, start, stop in reversed(self.levels):
            for children, weight in zip((self.high, self.low), weights[variable], strict=True):
                np.add.at(reach, children[start:stop], weight * reach[start:stop])
        return reach

    def conditionals(
        self, weights: Weights, reach: Values, values: Values
    ) -> Iterator[tuple[int, Number, Number]]:
        widths = [2, *(level.stop - level.start for level in self.levels)]
        depth = np.repeat(np.arange(len(widths), dtype=np.int32), widths)
        passing = np.zeros(len(widths), values.dtype)
        for variable, start, stop in reversed(self.levels):
            skipped = passing[: depth[start]].sum()
            totals = []
            for children, weight in zip((self.high, self.low), weights[variable], strict=True):
                flows = reach[start:stop] * values.take(children[start:stop])
                np.add.at(passing, depth.take(children[start:stop]), weight * flows)
                totals.append(skipped + flows.sum())
            yield variable, totals[0], totals[1]

    def slope(self, level: Level, reach: Values, values: Values) -> tuple[Number, Number]:
        nodes = slice(level.start, level.stop)
        high, low = values.take(self.high[nodes]), values.take(self.low[nodes])
        net, gross = (high - low).astype(reach.dtype), (high + low).astype(reach.dtype)
        return (reach[nodes] * net).sum(), (reach[nodes] * gross).sum()


def _storage(example: Number) -> type:
    return float if isinstance(example, float | np.ndarray) else object


def read_dddmp(path: Path, variables: Sequence[int]) -> Diagram:
    """The one function in a text DDDMP file, whose lines are: node, level, high, low."""
    with path.open(encoding="ascii") as file:
        header = {}
        while (words := next(file).split()) != [".nodes"]:
            header[words[0]] = words[1:]
        terminals = [next(file).split()[1] in ("T", "B") for _ in range(2)]
        count = int(header[".nnodes"][0])
    rows = np.loadtxt(
        path, np.int32, comments=None, skiprows=len(header) + 3, max_rows=count - 2, ndmin=2
    )
    depths = rows[:, 1]
    if (depths[1:] > depths[:-1]).any() or (np.diff(rows[:, 0]) != 1).any():
        raise RuntimeError("The diagram library did not write its nodes from the bottom up.")
    renumbered = np.arange(-1, count, dtype=np.int32)
    renumbered[1:3] = terminals
    ends = np.array([0, 1], np.int32)
    high, low = (np.concatenate([ends, renumbered[rows[:, column]]]) for column in (2, 3))
    starts = [0, *(np.flatnonzero(np.diff(depths)) + 1).tolist()]
    support = [variables[int(position)] for position in header[".ids"]]
    levels = [
        Level(support[depths[start]], start + 2, stop + 2)
        for start, stop in zip(starts, [*starts[1:], len(rows)], strict=True)
    ]
    if count < _NARROWEST_MEAN_LEVEL * len(levels):
        return Diagram(levels, high.tolist(), low.tolist(), count - 1)
    return WideDiagram(levels, high, low, count - 1)
