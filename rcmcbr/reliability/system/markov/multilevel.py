"""The time spent in each state before the chain exits, by multilevel aggregation.

Each level merges the states that differ only in the fastest parts, so stiff rates cost no more
than even ones. Nothing is subtracted on the way, so a state with a chance of 1e-60 is as accurate
as the likeliest one.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from rcmcbr.arrays import Floats, Integers
from rcmcbr.reliability.system.markov.chain import Chain

_DIRECT_STATES = 64
_MAX_CYCLES = 300
_MEMORY = 12
_FLOOR = 1e-290


class Unresolved(Exception):
    """A solver could not vouch for its answer."""


@dataclass(frozen=True)
class _Level:
    """States in order of how many parts are down: those of one layer never lead to each other."""

    rates: sparse.csr_array
    layers: list[tuple[slice, sparse.csr_array]]
    group: Integers
    # For each rate, the one of the next level that it adds to; one past the last if to none.
    merged_into: Integers

    def merge(self, values: Floats) -> Floats:
        return np.asarray(np.bincount(self.group, values), dtype=float)


class Multilevel:
    def __init__(self, chain: Chain) -> None:
        self._levels: list[_Level] = []
        states, self._order = _by_layer(chain.states)
        self._exits = chain.exits[self._order]
        rates = chain.rates[self._order][:, self._order]
        while len(states) > _DIRECT_STATES:
            level, states, rates = _coarsen(states, rates)
            self._levels.append(level)
        self._coarsest = rates

    def occupancy(self, start: Floats, tolerance: float, pulse: Callable[[], None]) -> Floats:
        """Iterates the cycle on its own result, with Anderson's acceleration on the logarithms."""
        logs = np.zeros(len(start))
        results: list[Floats] = []
        changes: list[Floats] = []
        for count in range(_MAX_CYCLES):
            pulse()
            result = np.log(np.maximum(self.cycle(np.exp(logs))(start), _FLOOR))
            change = result - logs
            size = np.abs(change).max()
            if not np.isfinite(size):
                break
            if size < tolerance and count:
                return np.exp(result)
            logs = result
            if size > 1:
                results, changes = [], []
                continue
            results, changes = [*results[-_MEMORY:], result], [*changes[-_MEMORY:], change]
            if len(results) > 1:
                steps = np.diff(changes, axis=0)
                mix = np.linalg.lstsq(steps @ steps.T, steps @ change, rcond=1e-14)[0]
                logs = result - np.clip(mix @ np.diff(results, axis=0), -1, 1)
        raise Unresolved

    def cycle(self, estimate: Floats) -> Callable[[Floats], Floats]:
        """A linear map from a start to its occupancy, exact if that is in step with `estimate`.

        It holds until the next call, which refills the coarse rates in place.
        """
        weights, exits = estimate[self._order], self._exits
        shares, outflows = [], []
        below = [*(level.rates for level in self._levels), self._coarsest][1:]
        for level, coarse in zip(self._levels, below, strict=True):
            outflows.append(level.rates.sum(axis=0) + exits)
            totals = level.merge(weights)
            share = weights / totals[level.group]
            shares.append(share)
            flows = level.rates.data * share[level.rates.indices]
            coarse.data[:] = np.bincount(level.merged_into, flows, coarse.nnz + 1)[:-1]
            weights, exits = totals, level.merge(exits * share)
        for level in self._levels[1:]:
            for rows, layer in level.layers:
                first = level.rates.indptr[rows.start]
                layer.data[:] = level.rates.data[first : first + layer.nnz]
        inverse = _inverse(self._coarsest.toarray(), exits)

        def solve(start: Floats) -> Floats:
            sources = [start[self._order]]
            for level in self._levels:
                sources.append(level.merge(sources[-1]))
            times = inverse @ sources.pop()
            for level, share, outflow in zip(
                self._levels[::-1], shares[::-1], outflows[::-1], strict=True
            ):
                times, source = times[level.group] * share, sources.pop()
                for rows, layer in (*level.layers, *level.layers[-2::-1]):
                    times[rows] = (source[rows] + layer @ times) / outflow[rows]
            result = np.empty(len(times))
            result[self._order] = times
            return result

        return solve


def _by_layer(states: Integers) -> tuple[Integers, Integers]:
    order = np.argsort(_layer(states), kind="stable")
    return states[order], order


def _layer(states: Integers) -> Integers:
    """The sink, whose label is above every part's bit, comes last on its own."""
    return np.where(states >= 2**32, 99, np.bitwise_count(states)).astype(np.int64)


def _coarsen(
    states: Integers, rates: sparse.csr_array
) -> tuple[_Level, Integers, sparse.csr_array]:
    labels, group = np.unique(states >> 1, return_inverse=True)
    labels, order = _by_layer(labels)
    group, count = np.argsort(order)[group], len(labels)
    targets, sources = np.repeat(group, np.diff(rates.indptr)), group[rates.indices]
    # Rates within a group get the last key; one more makes sure that there is such a key.
    keys = np.append(np.where(targets == sources, count**2, targets * count + sources), count**2)
    keys, merged_into = np.unique(keys, return_inverse=True)
    rows, columns = np.divmod(keys[:-1], count)
    starts = np.searchsorted(rows, np.arange(count + 1))
    pattern = (np.ones(len(rows)), columns.astype(np.int32), starts.astype(np.int32))
    coarse = sparse.csr_array(pattern, shape=(count, count))
    edges = [0, *(np.flatnonzero(np.diff(_layer(states))) + 1), len(states)]
    layers = [(span, rates[span]) for span in map(slice, edges, edges[1:])]
    return _Level(rates, layers, group, merged_into[:-1]), labels, coarse


def _inverse(rates: Floats, exits: Floats) -> Floats:
    """Elimination in which each pivot is a sum of outflows (Grassmann, Taksar and Heyman)."""
    count = len(exits)
    table = np.zeros((count + 1, 2 * count))
    table[:count, :count], table[count, :count] = rates, exits
    table[:count, count:] = np.eye(count)
    for k in range(count):
        table[k, k + 1 :] /= table[k + 1 :, k].sum()
        table[k + 1 :, k + 1 :] += np.outer(table[k + 1 :, k], table[k, k + 1 :])
    inverse = table[:count, count:]
    for k in reversed(range(count)):
        inverse[k] += table[k, k + 1 : count] @ inverse[k + 1 :]
    return inverse
