"""Possible futures of the readings, allowing for all that a short series leaves unknown.

A forecast from one fitted ARIMA takes its drift, coefficients and differencing as certain, and
its bounds are far too narrow. Here many ARIMAs near the identified one are weighted by their
likelihood. statsmodels filters one model at a time, so this Kalman filter takes them together.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from rcmcbr.arrays import Floats, Integers
from rcmcbr.reliability.remaining.identification import Order

PATHS = 4000
_MODELS = 600
_LEVEL, _SLOPE, _BEND, _ARMA, _STATES = 0, 1, 2, 3, 6
_UNKNOWN_VARIANCE = 1e7
_IDENTIFIED_SHARE = 0.5


@dataclass(frozen=True, eq=False)
class Filtered:
    """A batch of models after the last reading. Variances are in units of `squares` / `freedom`.

    Each state is the level, slope and bend of the trend, then three ARMA states.
    """

    transitions: Floats
    shocks: Floats
    observed: Floats
    means: Floats
    covariances: Floats
    squares: Floats
    freedom: int
    log_likelihoods: Floats


@dataclass(frozen=True, eq=False)
class Futures:
    """One drawn model, state and shock size for each path."""

    transitions: Floats
    shocks: Floats
    observed: Floats
    states: Floats

    @property
    def slopes(self) -> Floats:
        return self.states[:, _SLOPE]

    @property
    def bends(self) -> Floats:
        return self.states[:, _BEND]

    def shifted(self, level: float, slope: float) -> "Futures":
        states = self.states.copy()
        states[:, [_LEVEL, _SLOPE]] += level, slope
        return replace(self, states=states)

    def readings(self, rng: np.random.Generator) -> Iterator[Floats]:
        """Every path's next reading, and the next, without end."""
        states = self.states
        while True:
            states = np.einsum("kij,kj->ki", self.transitions, states)
            states += self.shocks * rng.standard_normal((len(states), 1))
            yield np.einsum("ki,ki->k", self.observed, states)


def draw_futures(
    values: Floats, order: Order, rng: np.random.Generator, *, bending: bool
) -> Futures:
    """`bending` lets the trend be a parabola."""
    p, d, q = order
    shares = np.where(np.arange(3) == d, _IDENTIFIED_SHARE, (1 - _IDENTIFIED_SHARE) / 2)
    differences = rng.choice(3, _MODELS, p=shares)
    ar, ma = (_coefficients(terms, rng) for terms in (p, q))
    fit = kalman_filter(values, differences, ar, -ma, bending=bending)
    weights = np.exp(np.nan_to_num(fit.log_likelihoods - np.nanmax(fit.log_likelihoods), nan=-1e3))
    picked = rng.choice(_MODELS, PATHS, p=weights / weights.sum())
    sizes = np.sqrt(fit.squares[picked] / rng.chisquare(fit.freedom, PATHS))[:, None]
    spreads, axes = np.linalg.eigh(np.nan_to_num(fit.covariances))
    noise = np.sqrt(np.maximum(spreads, 0))[picked] * rng.standard_normal((PATHS, _STATES))
    states = fit.means[picked] + sizes * np.einsum("kij,kj->ki", axes[picked], noise)
    return Futures(
        fit.transitions[picked], fit.shocks[picked] * sizes, fit.observed[picked], states
    )


def kalman_filter(
    values: Floats, differences: Integers, ar: Floats, ma: Floats, *, bending: bool
) -> Filtered:
    """The trend is unknown and the shock size is integrated out, so likelihoods compare across
    `differences`. `ar` and `ma` have two coefficients for each model."""
    count = len(differences)
    transitions = np.zeros((count, _STATES, _STATES))
    transitions[:, :_ARMA, :_ARMA] = np.eye(3) + np.eye(3, k=1)
    transitions[:, _ARMA:, _ARMA:] = np.eye(3, k=1)
    transitions[:, _ARMA : _ARMA + 2, _ARMA] = ar
    # The ARMA noise adds to the reading, its level or its slope: 0, 1 or 2 differences.
    observed = np.zeros((count, _STATES))
    observed[:, _LEVEL], observed[:, _ARMA] = 1, differences == 0
    transitions[:, _LEVEL, _ARMA], transitions[:, _SLOPE, _ARMA] = (
        differences == 1,
        differences == 2,
    )
    shocks = np.zeros((count, _STATES))
    shocks[:, _ARMA], shocks[:, _ARMA + 1 :] = 1, ma
    noise = shocks[:, :, None] * shocks[:, None, :]

    unknowns = 3 if bending else 2
    means, covariances = np.zeros((count, _STATES)), np.zeros_like(noise)
    covariances[:, _ARMA:, _ARMA:] = _stationary(
        transitions[:, _ARMA:, _ARMA:], noise[:, _ARMA:, _ARMA:]
    )
    covariances[:, range(unknowns), range(unknowns)] = _UNKNOWN_VARIANCE
    transposed = transitions.transpose(0, 2, 1).copy()
    squares, log_variances, seen = np.zeros(count), np.zeros(count), 0
    for position, value in enumerate(values):
        if position:
            means = np.einsum("kij,kj->ki", transitions, means)
            covariances = transitions @ covariances @ transposed + noise
        if np.isnan(value):
            continue
        links = np.einsum("kij,kj->ki", covariances, observed)
        variances = np.maximum(np.einsum("ki,ki->k", links, observed), 1e-12)
        errors = value - np.einsum("ki,ki->k", means, observed)
        gains = links / variances[:, None]
        means = means + gains * errors[:, None]
        covariances = covariances - gains[:, :, None] * links[:, None, :]
        covariances = (covariances + covariances.transpose(0, 2, 1)) / 2
        log_variances += np.log(variances)
        seen += 1
        if seen > unknowns:
            squares += errors**2 / variances
    freedom, squares = seen - unknowns, np.maximum(squares, 1e-300)
    fitness = -(log_variances + freedom * np.log(squares)) / 2
    return Filtered(transitions, shocks, observed, means, covariances, squares, freedom, fitness)


def _coefficients(order: int, rng: np.random.Generator) -> Floats:
    """Stationary pairs, from partial autocorrelations. A term beyond `order` is often absent."""
    partial = 0.995 * np.sin(rng.uniform(-np.pi / 2, np.pi / 2, (_MODELS, 2)))
    chances = ((0.3, 0.0), (0.7, 0.0), (1.0, 0.5))[order]
    partial *= rng.random((_MODELS, 2)) < chances
    return np.column_stack([partial[:, 0] * (1 - partial[:, 1]), partial[:, 1]])


def _stationary(transitions: Floats, noise: Floats) -> Floats:
    """Solves P = T P T' + noise for each model."""
    count, size, _ = noise.shape
    squared = np.einsum("kij,klm->kiljm", transitions, transitions).reshape(count, size**2, -1)
    flat = np.linalg.solve(np.eye(size**2) - squared, noise.reshape(count, -1, 1))
    return flat.reshape(noise.shape).astype(np.float64)
