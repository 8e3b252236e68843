"""The sparse solvers against each other and against exact fractions, on stiff chains."""

from fractions import Fraction

import numpy as np
import pytest
from pytest import approx

from rcmcbr.reliability.system.markov import multilevel
from rcmcbr.reliability.system.markov.chain import Dynamics
from rcmcbr.reliability.system.markov.transient import by_resolvent, by_squaring, by_uniformisation


def quiet(*fraction):
    pass


def stiff_chain(seed, count):
    random = np.random.default_rng(seed)
    repair = 10 ** random.uniform(-3, 2, count)
    repair[: seed % 3] = 0
    dynamics = Dynamics(10 ** random.uniform(-8, -1, count), repair, np.zeros(count), 1 + seed % 4)
    return dynamics.chain().within(dynamics.down.sum(axis=0) < count - seed % 2)


def exact_mean_time(chain):
    rates = [[Fraction(rate) for rate in row] for row in chain.rates.toarray().T]
    rows = [[-rate for rate in row] + [Fraction(1)] for row in rates]
    for k, row in enumerate(rows):
        row[k] = sum(rates[k]) + Fraction(chain.exits[k])
    while len(rows) > 1:
        last, k = rows.pop(), len(rows)
        rows = [[a - row[k] / last[k] * b for a, b in zip(row, last, strict=True)] for row in rows]
    return float(rows[0][-1] / rows[0][0])


@pytest.mark.parametrize("seed", range(6))
def test_multilevel_mean_time_matches_exact_fractions(seed, monkeypatch):
    monkeypatch.setattr(multilevel, "_DIRECT_STATES", 2)
    chain = stiff_chain(seed, 4)
    times = multilevel.Multilevel(chain).occupancy(chain.start, 1e-10, quiet)
    assert times.sum() == approx(exact_mean_time(chain), rel=1e-9)


@pytest.mark.parametrize("seed", range(6))
def test_the_three_transient_methods_agree(seed):
    chain = stiff_chain(seed, 7).with_sink()
    outputs = np.array([chain.states < 2**32, chain.states >= 2**32], dtype=float)
    for method, hours in ((by_uniformisation, 10), (by_resolvent, 10.0 ** (4 + seed))):
        found, dense = (solve(chain, hours, outputs, quiet) for solve in (method, by_squaring))
        assert found == approx(dense, abs=1e-8)
        assert found[1, -1] == approx(dense[1, -1], rel=1e-7, abs=0)
