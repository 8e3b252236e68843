"""Where a chain with no exits is at evenly spaced times. Size and stiffness choose the method."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.fft import dct
from scipy.sparse.linalg import LinearOperator, gmres
from scipy.special import gammaln, xlogy

from rcmcbr.arrays import Floats
from rcmcbr.progress import Progress
from rcmcbr.reliability.system.markov.chain import Chain
from rcmcbr.reliability.system.markov.multilevel import Multilevel, Unresolved

STEPS = 20
_DENSE_STATES = 520
_MAX_JUMPS = 2500
_TERMS = 56
_POLE = 36.0
# Rounding in the resolvent grows with the number of jumps that fit in the time.
_MAX_RESOLVED_JUMPS = 1e13


def transient(chain: Chain, hours: float, outputs: Floats, progress: Progress) -> Floats:
    """Each row of `outputs` summed over the state probabilities, at STEPS + 1 times from 0."""
    jumps = hours * float(chain.outflow.max())
    if jumps == 0:
        return np.tile((outputs @ chain.start)[:, None], STEPS + 1)
    if len(chain.states) <= _DENSE_STATES:
        return by_squaring(chain, hours, outputs, progress)
    if jumps <= _MAX_JUMPS:
        return by_uniformisation(chain, hours, outputs, progress)
    if jumps > _MAX_RESOLVED_JUMPS:
        raise Unresolved
    return by_resolvent(chain, hours, outputs, progress)


def by_squaring(chain: Chain, hours: float, outputs: Floats, progress: Progress) -> Floats:
    """The dense matrix of one step, from a short one squared over and over."""
    jump, pace = _jump_matrix(chain)
    jumps = pace * hours / STEPS
    squarings = max(0, math.ceil(math.log2(jumps) if jumps else 0))
    chances = _poisson(np.array([jumps / 2.0**squarings]))[:, 0]
    power, step = np.eye(len(chain.states)), np.zeros(jump.shape)
    for chance in chances:
        step += chance * power
        power = jump @ power
    for done in range(squarings):
        progress(done / squarings)
        step = step @ step
        # Otherwise each squaring would double the rounding error in the total probability.
        step /= step.sum(axis=0)
    states = [chain.start]
    for _ in range(STEPS):
        states.append(step @ states[-1])
    return outputs @ np.array(states).T


def by_uniformisation(chain: Chain, hours: float, outputs: Floats, progress: Progress) -> Floats:
    """A sum over the number of jumps, which has only positive terms."""
    jump, pace = _jump_matrix(chain)
    chances = _poisson(pace * np.linspace(0, hours, STEPS + 1))
    state, seen = chain.start, []
    for count in range(len(chances)):
        if count % 50 == 0:
            progress(count / len(chances))
        seen.append(outputs @ state)
        state = jump @ state
    return np.asarray(np.array(seen).T @ chances)


def by_resolvent(chain: Chain, hours: float, outputs: Floats, progress: Progress) -> Floats:
    """exp(Qt) as a Chebyshev series in s(s - Q)⁻¹, whose length does not depend on stiffness.

    The eigenvalues of Q are real, so those of the resolvent lie between 0 and 1.
    """
    resolvent = _resolvent(chain, _POLE / hours, lambda: progress(0.0))
    previous, current = chain.start, 2 * resolvent(chain.start) - chain.start
    seen = [outputs @ previous, outputs @ current]
    for count in range(2, _TERMS):
        progress(count / _TERMS)
        previous, current = current, 4 * resolvent(current) - 2 * current - previous
        seen.append(outputs @ current)
    nodes = (1 + np.cos(np.pi * (np.arange(4 * _TERMS) + 0.5) / (4 * _TERMS))) / 2
    decay = np.exp(np.outer(1 - 1 / nodes, np.linspace(0, _POLE, STEPS + 1)))
    series = dct(decay, axis=0)[:_TERMS] / len(nodes)
    series[0] /= 2
    terms = np.array(seen).T
    values = terms @ series
    error = np.abs(terms[:, -4:]) @ np.abs(series[-4:, -1]) + 1e-10 * np.abs(terms) @ np.abs(
        series[:, -1]
    )
    if not (error < 1e-7).all():
        raise Unresolved
    # What is no larger than its own error is noise, not a probability.
    return np.where(values > 10 * error[:, None], np.minimum(values, 1), 0.0)


def _resolvent(chain: Chain, pole: float, pulse: Callable[[], None]) -> Callable[[Floats], Floats]:
    """By GMRES in units of each state's own probability, so rare states keep their digits."""
    solver = Multilevel(replace(chain, exits=np.full(len(chain.states), pole)))
    unit = solver.occupancy(pole * chain.start, 1e-2, pulse)
    cycle = solver.cycle(unit)
    imbalance = _imbalance(chain, pole)
    size = len(unit)
    operator = LinearOperator(
        (size, size), lambda y: cycle(imbalance(y * unit)) / unit, dtype=float
    )

    def solve(source: Floats) -> Floats:
        target = cycle(pole * source) / unit
        answer, failed = gmres(operator, target, target, rtol=1e-11, restart=30, maxiter=8)
        if failed:
            raise Unresolved
        return np.asarray(answer * unit)

    return solve


def _imbalance(chain: Chain, pole: float) -> Callable[[Floats], Floats]:
    """Applies s - Q through the net flow between each pair of states.

    Fast flows then cancel where they arise, and their rounding creates no probability.
    """
    pairs = sparse.triu(chain.rates + chain.rates.T, format="coo")
    low, high = pairs.row, pairs.col
    count, ends = len(low), np.column_stack([low, high]).ravel()
    layout = (ends, np.arange(0, 2 * count + 1, 2, dtype=ends.dtype))
    shape = (count, len(chain.states))
    both_ways = np.column_stack([chain.rates[high, low], -chain.rates[low, high]]).ravel()
    net_flow = sparse.csr_array((both_ways, *layout), shape=shape)
    leaving = sparse.csr_array((np.tile([1.0, -1.0], count), *layout), shape=shape).T
    return lambda x: pole * x + leaving @ (net_flow @ x)


def _jump_matrix(chain: Chain) -> tuple[sparse.csr_array, float]:
    pace = 1.02 * float(chain.outflow.max())
    return (chain.rates + sparse.diags_array(pace - chain.outflow)) / pace, pace


def _poisson(means: Floats) -> Floats:
    """The chance of each number of jumps, far enough that every part has had time to fail."""
    counts = np.arange(int(means.max() + 10 * math.sqrt(means.max())) + 32)[:, None]
    chances = np.exp(xlogy(counts, means) - means - gammaln(counts + 1))
    return np.asarray(chances / chances.sum(axis=0))
