"""The states of a system and the rates between them. Bit k of a state is set if part k is down."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order

from rcmcbr.arrays import Flags, Floats, Integers


@dataclass(frozen=True)
class Chain:
    """`rates[j, i]` leads from state i to state j, and `exits[i]` out of the chain.

    There is no diagonal: every solver here avoids the subtraction that one would bring.
    """

    states: Integers
    rates: sparse.csr_array
    exits: Floats
    start: Floats

    @cached_property
    def outflow(self) -> Floats:
        return np.asarray(self.rates.sum(axis=0) + self.exits)

    def within(self, kept: Flags) -> "Chain":
        """The chain until it first leaves the kept states."""
        exits = self.exits + self.rates.T @ (~kept).astype(float)
        inside = np.flatnonzero(kept)
        return Chain(
            self.states[kept], self.rates[inside][:, inside], exits[kept], self.start[kept]
        )

    def reachable(self) -> Flags:
        return _spread(self.rates.T, self.start > 0)

    def always_exits(self) -> bool:
        return bool(_spread(self.rates, self.exits > 0).all())

    def with_sink(self) -> "Chain":
        """With one last state that collects the exits, so that their sum keeps its digits."""
        rates = sparse.vstack([self.rates, sparse.csr_array(self.exits[None])], format="csr")
        rates.resize((len(self.states) + 1,) * 2)
        states = np.append(self.states, 2**62)
        return Chain(states, rates, np.zeros(len(states)), np.append(self.start, 0.0))


@dataclass(frozen=True)
class Dynamics:
    """Each part's rates, and its chance of being down at the start.

    When more parts await repair than there are crews, the crews share their time equally.
    """

    failure: Floats
    repair: Floats
    down_at_start: Floats
    crews: int

    @cached_property
    def bits(self) -> Integers:
        """The fastest part takes the lowest bit, which the multilevel solver merges first."""
        order = np.argsort(-(self.failure + self.repair), kind="stable")
        return np.argsort(order).astype(np.int64)

    @cached_property
    def down(self) -> Flags:
        """For each part, the states in which it is down."""
        states = np.arange(2 ** len(self.bits))
        table = np.array([states >> bit & 1 == 1 for bit in self.bits], dtype=bool)
        return table.reshape(len(self.bits), len(states))

    @property
    def parts_wait(self) -> bool:
        return self.crews < int(np.count_nonzero(self.repair))

    def chain(self) -> Chain:
        count = self.down.shape[1]
        states = np.arange(count, dtype=np.int32)
        share = self.crews / np.maximum(self._awaiting_repair(), self.crews)
        # Row j holds one entry for each part: the rate into j from j with that part flipped.
        sources = states[:, None] ^ (1 << self.bits).astype(np.int32)
        inflows = np.where(self.down.T, self.failure, self.repair * share[sources])
        starts = np.arange(count + 1, dtype=np.int32) * len(self.bits)
        rates = sparse.csr_array((inflows.ravel(), sources.ravel(), starts), shape=(count, count))
        rates.eliminate_zeros()
        rates.sort_indices()
        start = np.exp(self._log_product(self.down_at_start, 1 - self.down_at_start))
        return Chain(states.astype(np.int64), rates, np.zeros(count), start)

    def steady_state(self) -> Floats:
        """Shared crews keep the chain reversible, so the answer is a product at any stiffness."""
        queue = np.arange(len(self.bits) + 1)
        delay = np.cumsum(np.log(np.maximum(queue / self.crews, 1)))
        logs = (
            self._log_product(*self.unhindered(np.array([np.inf]))) + delay[self._awaiting_repair()]
        )
        weights = np.exp(logs - logs.max())
        return np.asarray(weights / weights.sum())

    def unhindered(self, hours: Floats) -> tuple[Floats, Floats]:
        """Each part's chance of being down and of being up at these times, if none waits."""
        failure, repair = self.failure[:, None], self.repair[:, None]
        still = failure + repair == 0
        speed = np.where(still, 1.0, failure + repair)
        down = failure / speed * -np.expm1(-speed * hours)
        up = (repair + failure * np.exp(-speed * hours)) / speed
        at_start = self.down_at_start[:, None]
        return np.where(still, at_start, down), np.where(still, 1 - at_start, up)

    def _awaiting_repair(self) -> Integers:
        return np.asarray(self.down[self.repair > 0].sum(axis=0))

    def _log_product(self, down: Floats, up: Floats) -> Floats:
        logs = np.zeros(self.down.shape[1])
        with np.errstate(divide="ignore"):
            for is_down, q, p in zip(self.down, down.ravel(), up.ravel(), strict=True):
                logs += np.where(is_down, np.log(q), np.log(p))
        return logs


def _spread(edges: sparse.csr_array, seeds: Flags) -> Flags:
    """The nodes that edges, running from row to column, lead to from any of the seeds."""
    count = len(seeds)
    graph = sparse.vstack([edges.tocsr(), sparse.csr_array(seeds[None] * 1.0)], format="csr")
    graph.resize((count + 1, count + 1))
    found = np.zeros(count + 1, dtype=bool)
    found[breadth_first_order(graph, count, return_predecessors=False)] = True
    return found[:count]
