"""The recent level: how days deviate from the weekly profile, as logarithms of ratios."""

import numpy as np

from solvers.forecast.paper import midpoints
from solvers.forecast.timing import Floats, Whole

_UNIVERSE = 0.4
"""The fuzzy sets cover a day's deviations up to this, either way."""
_SMALL_ERROR = 0.03
_LEVEL_GAIN, _KIND_GAIN, _WEEKDAY_GAIN = 0.15, 0.35, 0.4
_MEMORY, _FIRST_WEIGHTS_TRUST = 0.995, 0.03
# The weights of the clues before any have been learnt, in the order of `Drift.clues`.
_FIRST_WEIGHTS = np.array([0.3, 0.15, 0.2, 0.1, 0.3, 0.2, 0.0])


class DailyRelations:
    """Which deviation of a whole day follows which, in fuzzy sets that overlap."""

    def __init__(self, sets: int) -> None:
        self._middles = midpoints(sets) * _UNIVERSE
        self._width = 2 * _UNIVERSE / sets
        # Until relations are seen, half of a deviation is taken to last.
        self._matrix = np.array([self._membership(middle / 2) for middle in self._middles])

    def relate(self, deviation: float, following: float) -> None:
        self._matrix += self._membership(deviation)[:, None] * self._membership(following)

    def after(self, deviation: float) -> float:
        """The paper's step 3, for each set that the deviation belongs to."""
        means = self._matrix @ self._middles / self._matrix.sum(axis=1)
        return float(self._membership(deviation) @ means)

    def _membership(self, deviation: float) -> Floats:
        within = min(max(deviation, self._middles[0]), self._middles[-1])
        grades: Floats = np.maximum(1 - np.abs(self._middles - within) / self._width, 0)
        return grades


class Drift:
    """How far ordinary days are straying from the profile: a weighted sum of recent clues."""

    def __init__(self, slots_min: Whole, sets: int) -> None:
        size, hours = len(slots_min), slots_min / 60
        self._relations = DailyRelations(sets)
        self._nearby = np.exp(-np.abs(hours[:, None] - hours))
        self._evening = np.exp((hours - hours[-1]) / 1.5)
        self._morning = np.exp((hours[-1] - 24 - hours) / 4)
        self._yesterday, self._by_kind = np.zeros(size), np.zeros((2, size))
        self._by_weekday = np.zeros((7, size))
        self._daily = self._level = self._last_night = 0.0
        self._gram = np.zeros((len(_FIRST_WEIGHTS),) * 2)
        self._moments, self.weights = np.zeros(len(_FIRST_WEIGHTS)), _FIRST_WEIGHTS

    def clues(self, weekday: int) -> Floats:
        """A row for each clue, and a column for each interval of the day."""
        clues = np.empty((len(_FIRST_WEIGHTS), len(self._yesterday)))
        clues[0] = self._relations.after(self._daily)
        clues[1] = self._yesterday
        clues[2] = self._by_kind[int(weekday >= 5)]
        clues[3] = self._level
        clues[4] = self._morning * self._last_night
        clues[5] = self._by_weekday[weekday]
        clues[6] = self._yesterday * (weekday in (0, 5))  # Yesterday was another kind of day.
        return clues

    def learn(self, clues: Floats, deviation: Floats, share: Floats, error: Floats) -> None:
        """Add a relation, and refit the weights. Discounting by the error aims at its least sum."""
        self._relations.relate(self._daily, float(share @ deviation))
        weighted = clues * share / (np.abs(error) / _SMALL_ERROR + 1)
        self._gram = _MEMORY * self._gram + weighted @ clues.T
        self._moments = _MEMORY * self._moments + weighted @ deviation
        ridge = _FIRST_WEIGHTS_TRUST * np.eye(len(_FIRST_WEIGHTS))
        self.weights = np.linalg.solve(self._gram + ridge, self._moments + ridge @ _FIRST_WEIGHTS)

    def note(self, weekday: int, deviation: Floats, share: Floats) -> None:
        self._daily = float(share @ deviation)
        self._yesterday = self._nearby @ (share * deviation) / (self._nearby @ share)
        self._last_night = float(self._evening @ deviation / self._evening.sum())
        self._level += _LEVEL_GAIN * (self._daily - self._level)
        kind, same_day = self._by_kind[int(weekday >= 5)], self._by_weekday[weekday]
        kind += _KIND_GAIN * (deviation - kind)
        same_day += _WEEKDAY_GAIN * (deviation - self._level - same_day)

    def fade(self) -> None:
        """Pass a day without counts: follow the relations, and let yesterday give way to them."""
        self._daily = self._last_night = self._relations.after(self._daily)
        self._yesterday = (self._yesterday + self._daily) / 2
