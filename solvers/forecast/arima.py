"""The baseline ARIMA(2,0,2), fitted by statsmodels.

It avoids the Kalman filter, whose many tiny matrix products make BLAS's threads fight for the
cores: on a busy machine that is several times slower, for the same likelihood.
"""

import warnings
from contextlib import suppress
from importlib import import_module

import numpy as np

from solvers.forecast.timing import Floats

Polynomials = tuple[Floats, Floats]
"""The autoregressive and the moving-average lag polynomial."""


def load_arima() -> None:
    """Import its libraries now. That takes seconds, which would count against a time limit."""
    import_module("statsmodels.tsa.arima.estimators.innovations")
    import_module("scipy.signal")


def fit(counts: Floats) -> Polynomials:
    """Maximum likelihood. Counts that cannot be fitted are taken for noise about their mean."""
    if np.ptp(counts):
        from statsmodels.tsa.arima.estimators.innovations import innovations_mle

        # It warns of its starting values and of slow convergence; the backtest is the judge.
        with warnings.catch_warnings(action="ignore"), suppress(ValueError):
            found, _ = innovations_mle(
                counts / counts.std(), order=(2, 0, 2), minimize_kwargs={"options": {"maxiter": 50}}
            )
            if np.isfinite(found.params).all():
                return found.ar_poly.coef, found.ma_poly.coef
    return np.ones(1), np.ones(1)


def extend(polynomials: Polynomials, counts: Floats, horizon: int) -> Floats:
    """Recover the shocks that made the counts, and run on with no more."""
    from scipy.signal import lfilter

    ar, ma = polynomials
    shocks = np.append(lfilter(ar, ma, counts - counts.mean()), np.zeros(horizon))
    values: Floats = np.maximum(lfilter(ma, ar, shocks)[-horizon:] + counts.mean(), 0)
    return values
