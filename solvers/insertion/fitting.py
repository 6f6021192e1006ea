"""The five accuracy terms, from records of delays.

Each term is one Erlang-2 law (the paper's eq. 3), so a railway's delays are a mixture of five. The
mixture's means are the terms' modes, and each triangle reaches to its neighbours' modes.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import isotonic_regression
from scipy.special import softmax

from solvers.fuzzy import Triangle
from solvers.insertion.delays import TERMS
from solvers.railway import InputError, Problem
from solvers.railway.trains import Accuracy
from solvers.track.track import Floats

FEWEST_RECORDS = 20
# Records say 0 for a train within a few seconds of its time, which no Erlang law ever gives.
_LEAST_DELAY_MIN = 0.25
# Left alone, two terms often end up with the same mean, which tells a dispatcher nothing.
_LEAST_RATIO = 1.5
_ROUNDS = 200


@dataclass(frozen=True, kw_only=True)
class Fit:
    """The terms that fit some records, and how well."""

    terms: Mapping[Accuracy, Triangle]
    shares: tuple[float, ...]
    """The share of the records that each term accounts for."""
    minutes: tuple[float, ...]
    """The records, in rising order."""

    def recorded_within(self, minutes: ArrayLike) -> Floats:
        """The share of the records that are no later."""
        return np.asarray(np.searchsorted(self.minutes, minutes, "right") / len(self.minutes))

    def fitted_within(self, minutes: ArrayLike) -> Floats:
        """The same share by the five terms."""
        modes = np.array([t.mode for t in self.terms.values()])
        return _within(np.asarray(minutes)[..., None], modes) @ self.shares

    def single_within(self, minutes: ArrayLike) -> Floats:
        """The same share by one Erlang-2 law with the records' mean."""
        return _within(np.asarray(minutes), max(_LEAST_DELAY_MIN, fmean(self.minutes)))

    @property
    def misfits(self) -> tuple[float, float]:
        """The widest gap to the recorded share at a whole minute: of the five, and of the one."""
        grid = np.arange(1, min(self.minutes[-1], 600) + 2)
        recorded = self.recorded_within(grid)
        five, one = (
            np.abs(law(grid) - recorded).max() for law in (self.fitted_within, self.single_within)
        )
        return float(five), float(one)

    def classify(
        self, minutes: Sequence[float], groups: Sequence[str]
    ) -> list[tuple[str, int, float, Accuracy]]:
        """Each group of records, with its size, its mean delay and the term nearest to that."""
        members = defaultdict(list)
        for delay, group in zip(minutes, groups, strict=True):
            members[group].append(delay)

        def nearest(mean: float) -> Accuracy:
            return min(
                TERMS, key=lambda t: abs(np.log(max(mean, _LEAST_DELAY_MIN) / self.terms[t].mode))
            )

        rows = [(name, len(own), fmean(own), nearest(fmean(own))) for name, own in members.items()]
        return sorted(rows, key=lambda row: row[2])


def fit_terms(minutes: Sequence[float]) -> Fit:
    """Fit the five terms of punctuality to recorded delays, by expectation-maximisation.

    Args:
        minutes: How late each train was. Early trains count as on time.

    Returns:
        Each term's fuzzy mean delay, and its share of the records.

    Raises:
        InputError: There are fewer than 20 delays.
    """
    if len(minutes) < FEWEST_RECORDS:
        cause = f"There are only {len(minutes)} delays, too few to fit five terms to."
        raise InputError([Problem(cause, f"Give at least {FEWEST_RECORDS}.")])
    recorded = np.sort(np.maximum(0.0, minutes))
    # Equal delays are taken together, which keeps a million records quick.
    delays, counts = np.unique(
        np.round(np.maximum(recorded, _LEAST_DELAY_MIN), 2), return_counts=True
    )
    means = np.maximum(
        _LEAST_DELAY_MIN, [part.mean() for part in np.array_split(recorded, len(TERMS))]
    )
    shares = np.full(len(TERMS), 1 / len(TERMS))
    for _ in range(_ROUNDS):
        fits = np.log(shares) - 2 * np.log(means) - 2 * delays[:, None] / means
        weights = softmax(fits, axis=1) * counts[:, None] + 1e-12
        shares, means = weights.sum(axis=0) / weights.sum(), delays @ weights / weights.sum(axis=0)
        means = _kept_apart(means, shares)
    modes = np.round(means, 2).tolist()
    corners = [modes[0] / 2, *modes, 2 * modes[-1]]
    terms = {term: Triangle(*corners[i : i + 3]) for i, term in enumerate(TERMS)}
    return Fit(
        terms=terms,
        shares=tuple(shares.tolist()),
        minutes=tuple(recorded.tolist()),
    )


def _kept_apart(means: Floats, shares: Floats) -> Floats:
    """The likeliest means of which each is at least `_LEAST_RATIO` times the one before."""
    ladder = _LEAST_RATIO ** np.arange(len(means))
    return np.asarray(isotonic_regression(means / ladder, weights=shares).x * ladder)


def _within(minutes: Floats, mean: Floats | float) -> Floats:
    scaled = 2 * minutes / mean
    return np.asarray(1 - np.exp(-scaled) * (1 + scaled))
