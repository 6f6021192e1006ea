"""The forecast of Dou et al., section 3."""

from dataclasses import dataclass

import numpy as np

from solvers.forecast.series import Series
from solvers.forecast.timing import Floats, Times, Whole
from solvers.railway import InputError, Problem

# Step 4 compounds its rates, and would overflow on a long horizon.
_CEILING = 10


@dataclass(frozen=True, eq=False)
class Relations:
    """Tables 1 and 2. There is a row for each count that the next interval's count follows."""

    times: Times
    counts: Floats
    changes: Floats
    rates: Floats
    fuzzy_sets: Whole
    """Numbered from 1."""
    pairs: tuple[tuple[int, int], ...]
    """Each set and the one after it, in order of time."""
    matrix: Whole
    """How often the row's set was followed by the column's."""
    value_range: float


def relations(series: Series, *, sets: int = 8, value_range: float | None = None) -> Relations:
    """Work out the paper's fuzzy relations for a series.

    Args:
        series: The history, from `series_of`.
        sets: How many fuzzy sets the rates of change fall into.
        value_range: What a change is divided by to give its rate. None is the range of the counts.

    Returns:
        The series' change rates, their fuzzy sets, and which set follows which.

    Raises:
        InputError: There are fewer than 2 sets.
    """
    check_sets(sets)
    scale = _scale(series.counts, value_range)
    rates = change_rates(series.counts, scale)
    known = np.flatnonzero(~np.isnan(rates))
    pairs = _pairs(rates, sets)
    return Relations(
        times=series.times[known],
        counts=series.counts[known],
        changes=np.diff(series.counts)[known],
        rates=rates[known],
        fuzzy_sets=fuzzify(rates[known], sets) + 1,
        pairs=tuple(map(tuple, (pairs + 1).tolist())),
        matrix=_tally(pairs, sets),
        value_range=scale,
    )


def check_sets(sets: int) -> None:
    if sets < 2:
        raise InputError([Problem(f"{sets} fuzzy sets are too few.", "Use 2 or more.")])


def change_rates(counts: Floats, scale: float) -> Floats:
    """Eq. 1. A given range may be narrower than a change, so rates are kept within ±1."""
    return np.clip(np.diff(counts) / scale, -1, 1)


def fuzzify(rates: Floats, sets: int) -> Whole:
    """The set, from 0, in which each rate has full membership. A border belongs to the higher."""
    return np.clip((rates + 1) * sets // 2, 0, sets - 1).astype(np.int64)


def midpoints(sets: int) -> Floats:
    return (2 * np.arange(sets, dtype=np.float64) + 1) / sets - 1


def next_rate(followers: Whole, middles: Floats) -> float:
    """Step 3: the mean midpoint of the sets that followed. No change, if none ever has."""
    return float(followers @ middles) / max(int(followers.sum()), 1)


def extend(
    counts: Floats, horizon: int, sets: int, value_range: float | None, *, by_range: bool
) -> Floats:
    """Steps 1 to 4. Each rate multiplies the last value, as printed, or the range, as in eq. 1."""
    scale, middles = _scale(counts, value_range), midpoints(sets)
    rates, seen = change_rates(counts, scale), counts[~np.isnan(counts)]
    matrix, known = _tally(_pairs(rates, sets), sets), rates[~np.isnan(rates)]
    values = np.full(horizon, seen[-1])
    if not len(known) or not np.ptp(seen):
        return values
    last, ceiling = float(seen[-1]), _CEILING * float(seen.max())
    current = int(fuzzify(known[-1:], sets)[0])
    for step in range(horizon):
        change = next_rate(matrix[current], middles) * (scale if by_range else last)
        values[step] = value = min(max(last + change, 0.0), ceiling)
        following = min(max(int(((value - last) / scale + 1) * sets // 2), 0), sets - 1)
        matrix[current, following] += 1
        last, current = value, following
    return values


def _scale(counts: Floats, value_range: float | None) -> float:
    return value_range or float(np.nanmax(counts) - np.nanmin(counts)) or 1.0


def _pairs(rates: Floats, sets: int) -> Whole:
    """The relations, none of which spans a gap."""
    first = np.flatnonzero(~np.isnan(rates[:-1] + rates[1:]))
    return np.column_stack([fuzzify(rates[first], sets), fuzzify(rates[first + 1], sets)])


def _tally(pairs: Whole, sets: int) -> Whole:
    return np.bincount(pairs[:, 0] * sets + pairs[:, 1], minlength=sets**2).reshape(sets, sets)
