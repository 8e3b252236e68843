"""Box and Jenkins's steps, with statsmodels: stationarity, the ARIMA order and the residuals."""

import math
import warnings
from dataclasses import dataclass

import numpy as np

from rcmcbr.arrays import Floats
from rcmcbr.progress import Progress

Order = tuple[int, int, int]

SIGNIFICANCE = 0.05
_MOST_DIFFERENCES = 2
_ORDERS = ((0, 0), (0, 1), (1, 0), (1, 1), (0, 2), (2, 0))
_READINGS_PER_PARAMETER = 4


@dataclass(frozen=True)
class Identified:
    """`dickey_fuller` has a p-value for each number of differences tried, from none.

    Coefficients have statsmodels's signs: x = ar * previous x + shock + ma * previous shock.
    """

    order: Order
    ar: tuple[float, ...]
    ma: tuple[float, ...]
    dickey_fuller: tuple[float, ...]
    ljung_box: float

    @property
    def stationary(self) -> bool:
        return self.dickey_fuller[-1] < SIGNIFICANCE

    def as_dict(self) -> dict[str, object]:
        return {
            "order": list(self.order),
            "ar": list(self.ar),
            "ma": list(self.ma),
            "dickey_fuller_p_values": list(self.dickey_fuller),
            "ljung_box_p_value": self.ljung_box,
        }


def identify(values: Floats, progress: Progress | None = None) -> Identified:
    """`values` are evenly spaced, with NaN for a missing one, and of about unit scatter."""
    from statsmodels.stats.diagnostic import acorr_ljungbox
    from statsmodels.tsa.statespace.sarimax import SARIMAX

    # statsmodels warns of each poor candidate, and discarding those is the point of the search.
    with warnings.catch_warnings(action="ignore"):
        p_values = _dickey_fuller(values)
        d, present = len(p_values) - 1, np.isfinite(values)
        count = int(present.sum()) - d
        # The readings drift along a line or, once differenced twice, a parabola.
        trend = np.vander(np.linspace(0, 1, len(values)), max(d, 1) + 1)
        level = values - trend @ np.linalg.lstsq(trend[present], values[present])[0]
        fits = []
        for done, (p, q) in enumerate(_ORDERS):
            if progress:
                progress(done / len(_ORDERS))
            if p + q and (p + q + 1) * _READINGS_PER_PARAMETER > count:
                continue
            model = SARIMAX(level, order=(p, d, q), concentrate_scale=True)
            parameters = np.zeros(p + q)
            try:
                if p + q:
                    parameters = model.fit(parameters, disp=False, return_params=True, pgtol=1e-3)
                fitness = float(model.loglike(parameters))
            except np.linalg.LinAlgError:
                continue
            size = p + q + 2
            aicc = 2 * size * count / (count - size - 1) - 2 * fitness
            fits.append((aicc if math.isfinite(aicc) else math.inf, p, q, model, parameters))
        _, p, q, model, parameters = min(fits, key=lambda fit: fit[:3])
        errors = model.filter(parameters, return_ssm=True).standardized_forecasts_error[0]
        lags = max(min(10, count // 5), p + q + 1)
        check = acorr_ljungbox(errors[present][d:], lags=[lags], model_df=p + q)
    ar, ma = parameters[:p].tolist(), parameters[p:].tolist()
    ljung_box = float(check["lb_pvalue"].iloc[0])
    return Identified((p, d, q), tuple(ar), tuple(ma), tuple(p_values), ljung_box)


def _dickey_fuller(values: Floats) -> list[float]:
    """Difference until the test passes. It cannot skip gaps, so it alone sees them closed up."""
    from statsmodels.tsa.stattools import adfuller

    steps = np.flatnonzero(np.isfinite(values))
    slope = np.polyfit(steps, values[steps], 1)[0]
    series = values[steps] - slope * (steps - np.arange(len(steps)))
    p_values: list[float] = []
    for differences in range(_MOST_DIFFERENCES + 1):
        lags = min(len(series) // 10, 4)
        try:
            p_values.append(float(adfuller(np.diff(series, differences), maxlag=lags)[1]))
        except (ValueError, np.linalg.LinAlgError):  # nothing varies any more
            p_values.append(0.0)
        if p_values[-1] < SIGNIFICANCE:
            break
    return p_values
