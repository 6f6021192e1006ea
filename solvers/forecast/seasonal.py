"""Our method: fuzzy relations on deviations from a weekly profile that knows holidays.

The model walks through the history a day at a time, expecting each day before it sees it. So its
past forecasts are a backtest, and days to come are simply days on which nothing was counted.
Deviations are logarithms of ratios.
"""

from collections.abc import Mapping
from copy import deepcopy

import numpy as np

from solvers.forecast.calendar import DayRole
from solvers.forecast.drift import Drift
from solvers.forecast.level_shifts import LevelShift
from solvers.forecast.occasions import Occasion, expected_effect
from solvers.forecast.profile import Profile
from solvers.forecast.timing import Floats, Whole, weekday_of

_LARGEST_LESSON = 0.3
"""An error counts as no more than this, so that one flood or parade does not linger."""
_HOLIDAY_CARRY = 0.5
"""How much of a surprise on a holiday's eve, or on its earlier days, is expected to last."""


class SeasonalModel:
    """What has been learnt from the days so far. A day is a count for each of `slots_min`."""

    def __init__(self, slots_min: Whole, roles: Mapping[int, DayRole], sets: int) -> None:
        self._roles = roles
        self._profile, self._drift = Profile(len(slots_min)), Drift(slots_min, sets)
        self._occasions: list[Occasion] = []
        self._surprise = 0.0

    def after(self, shift: LevelShift) -> "SeasonalModel":
        """A copy that expects the new level."""
        model = deepcopy(self)
        model._profile.rescale(shift.factors, shift.first_day)
        return model

    def step(self, day: int, counts: Floats) -> tuple[Floats, Floats]:
        """Expect a day, then learn from its counts, of which any may be NaN.

        Gives the expectation, and the same revised by how the counted part of the day went.
        """
        role = self._roles.get(day)
        weekday = role.weekday(day) if role else weekday_of(day)
        holiday = role is not None and role.is_holiday
        usual = self._profile.usual(weekday)
        # The floor keeps a handful of passengers at night from counting as a large ratio.
        floor = 0.03 * usual.mean() + 1
        base, clues = usual + floor, self._drift.clues(weekday)
        share, drift, in_use = base / base.sum(), self._drift.weights @ clues, usual > 0
        effect = rest = np.zeros_like(base)
        if role:
            rest = np.log((self._profile.rest_day() + floor) / base)
            effect = expected_effect(day, role, self._occasions, rest, share)
        if holiday:
            effect, in_use = effect + _HOLIDAY_CARRY * self._surprise, in_use | (rest > 0)
        expected = base * np.exp(drift + effect)

        seen = ~np.isnan(counts)
        error = np.where(seen, np.log((counts + floor) / expected), 0)
        covered = float(share @ seen)
        # A few early counts say little about the rest of a day.
        surprise = float(share @ error.clip(-1, 1)) / (covered + 0.15) if usual.any() else 0.0
        error[~seen] = surprise
        self._surprise = surprise + holiday * _HOLIDAY_CARRY * self._surprise
        if role and covered > 0.5 and self._profile.knows():
            self._occasions.append(Occasion(day, role, effect + error, effect + error - rest))
        # A rush on a holiday's eve belongs to the occasion, and says nothing of the level.
        if not covered or (role and not holiday and surprise > _LARGEST_LESSON):
            self._drift.fade()
        elif not holiday and self._profile.knows(weekday):
            deviation = drift + error.clip(-_LARGEST_LESSON, _LARGEST_LESSON)
            if covered > 0.5 and not role:
                self._drift.learn(clues, deviation, share, error)
            self._drift.note(weekday, deviation, share)
        if covered:
            plain = counts if holiday else counts / np.exp(effect)
            self._profile.remember(day, plain, ordinary=not holiday and weekday == weekday_of(day))
        revised = expected * np.exp(surprise)
        return np.maximum(expected - floor, 0) * in_use, np.maximum(revised - floor, 0) * in_use
