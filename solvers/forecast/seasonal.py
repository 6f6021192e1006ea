"""Our method: fuzzy relations on deviations from a weekly profile that knows holidays.

The model walks through the history a day at a time, expecting each day before it sees it. So its
past forecasts are a backtest, and days to come are simply days on which nothing was counted.
Deviations are logarithms of ratios.
"""

from collections import deque
from collections.abc import Mapping

import numpy as np

from solvers.forecast.calendar import Role
from solvers.forecast.occasions import Occasion, expected_effect
from solvers.forecast.paper import midpoints
from solvers.forecast.timing import Floats, Whole, weekday_of

P = dict(
    weeks=10,
    trim=0.25,
    floor=0.03,
    span=0.4,
    slow=0.15,
    kind=0.35,
    prior=0.03,
    forget=0.995,
    huber=0.03,
    clip=0.35,
    near=0.5,
    width=1.0,
    tail=4.0,
    carry=0.5,
    hol=0.3,
    wk=0.4,
)
# The weights of the clues before any have been learnt, in the order of `Model._clues`.
_FIRST_WEIGHTS = np.array([0.3, 0.15, 0.2, 0.1, 0.3, 0.2, 0.0])


class DailyRelations:
    """Which deviation of a whole day follows which, in fuzzy sets that overlap."""

    def __init__(self, sets: int) -> None:
        self._middles = midpoints(sets) * P["span"]
        self._width = 2 * P["span"] / sets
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


class Model:
    """What has been learnt from the days so far. A day is a count for each of `slots_min`."""

    def __init__(self, slots_min: Whole, roles: Mapping[int, Role], sets: int) -> None:
        size, hours = len(slots_min), slots_min / 60
        self._roles, self._relations = roles, DailyRelations(sets)
        self._weeks: list[deque[Floats]] = [deque(maxlen=int(P["weeks"])) for _ in range(7)]
        self._profile = np.full((7, size), np.nan)
        self._stand_in = np.full(size, np.nan)
        self._occasions: list[Occasion] = []
        self._nearby = np.exp(-np.abs(hours[:, None] - hours) / P["width"])
        self._evening = np.exp((hours - hours[-1]) / 1.5)
        self._morning = np.exp((hours[-1] - 24 - hours) / P["tail"])
        self._yesterday, self._by_kind = np.zeros(size), np.zeros((2, size))
        self._by_weekday = np.zeros((7, size))
        self._daily = self._level = self._last_night = self._surprise = 0.0
        self._gram = np.zeros((len(_FIRST_WEIGHTS),) * 2)
        self._moments = np.zeros(len(_FIRST_WEIGHTS))

    def step(self, day: int, counts: Floats) -> tuple[Floats, Floats]:
        """Expect a day, then learn from its counts, of which any may be NaN.

        Gives the expectation, and the day with its gaps filled in the light of its counts.
        """
        role, weekday, seen = self._roles.get(day), weekday_of(day), ~np.isnan(counts)
        self._stand_in = np.where(np.isnan(self._stand_in), counts, self._stand_in)
        usual = self._usual(weekday)
        # The floor keeps a handful of passengers at night from counting as a large ratio.
        floor = P["floor"] * usual.mean() + 1
        base = usual + floor
        share = base / base.sum()
        clues = self._clues(weekday)
        drift = self._weights() @ clues
        effect, rest = np.zeros_like(base), np.zeros_like(base)
        if role:
            rest = np.log((self._rest_day() + floor) / base)
            effect = expected_effect(day, role, self._occasions, rest, share)
            if role.is_holiday:
                drift = np.full_like(base, self._level * P["hol"])
                effect = effect + P["carry"] * self._surprise
        expected = base * np.exp(drift + effect)

        error = np.where(seen, np.log((counts + floor) / expected), 0)
        covered = float(share @ seen)
        surprise = float(share @ error.clip(-1, 1)) / (covered + 0.15)
        error[~seen] = surprise if covered else 0
        filled = np.where(seen, counts, _passengers(expected * np.exp(error), floor, usual, role))
        holiday = role is not None and role.is_holiday
        known = not np.isnan(self._profile[weekday]).all()
        if role and covered > 0.5 and not np.isnan(self._profile).all():
            over_usual = effect + error
            self._occasions.append(Occasion(day, role, over_usual, over_usual - rest))
        self._surprise = surprise + P["carry"] * self._surprise if holiday else 0.0
        if not holiday and known:
            deviation = drift + error.clip(-P["clip"], P["clip"]) * (P["near"] if role else 1)
            if covered > 0.5 and not role:
                self._learn_weights(clues, deviation, share * seen / (np.abs(error) + P["huber"]))
                self._relations.relate(self._daily, float(share @ deviation))
            self._note(weekday, deviation, share)
        if not holiday and covered:
            ordinary = np.maximum((filled + floor) / np.exp(effect) - floor, 0)
            self._remember(weekday, ordinary if known else np.where(seen, counts, np.nan))
        return _passengers(expected, floor, usual, role), filled

    def _usual(self, weekday: int) -> Floats:
        """The weekday's profile. What it lacks is taken from days of its kind, then from any."""
        usual: Floats = self._profile[weekday]
        for others in (slice(0, 5) if weekday < 5 else slice(5, 7), slice(0, 7)):
            if not np.isnan(usual).any():
                return usual
            usual = np.where(np.isnan(usual), _mean(self._profile[others]), usual)
        return np.nan_to_num(np.where(np.isnan(usual), self._stand_in, usual))

    def _rest_day(self) -> Floats:
        """The mean of the two days least like the others, wherever the weekend falls."""
        week = np.array([self._usual(weekday) for weekday in range(7)])
        oddness = np.abs(week - np.median(week, axis=0)).sum(axis=1)
        rest: Floats = week[np.argsort(oddness, kind="stable")[-2:]].mean(axis=0)
        return rest

    def _clues(self, weekday: int) -> Floats:
        clues = np.empty((len(_FIRST_WEIGHTS), len(self._yesterday)))
        clues[0] = self._relations.after(self._daily)
        clues[1] = self._yesterday
        clues[2] = self._by_kind[int(weekday >= 5)]
        clues[3] = self._level
        clues[4] = self._morning * self._last_night
        clues[5] = self._by_weekday[weekday]
        clues[6] = self._yesterday * (weekday in (0, 5))
        return clues

    def _weights(self) -> Floats:
        ridge = P["prior"] * np.eye(len(_FIRST_WEIGHTS))
        return np.linalg.solve(self._gram + ridge, self._moments + ridge @ _FIRST_WEIGHTS)

    def _learn_weights(self, clues: Floats, deviation: Floats, trust: Floats) -> None:
        """Least squares, in which dividing `trust` by the error makes it least absolute error."""
        weighted = clues * trust * P["huber"]
        self._gram = P["forget"] * self._gram + weighted @ clues.T
        self._moments = P["forget"] * self._moments + weighted @ deviation

    def _note(self, weekday: int, deviation: Floats, share: Floats) -> None:
        self._daily = float(share @ deviation)
        self._yesterday = self._nearby @ (share * deviation) / (self._nearby @ share)
        self._last_night = float(self._evening @ deviation / self._evening.sum())
        self._level += P["slow"] * (self._daily - self._level)
        kind = self._by_kind[int(weekday >= 5)]
        kind += P["kind"] * (deviation - kind)
        self._by_weekday[weekday] += P["wk"] * (deviation - self._level - self._by_weekday[weekday])

    def _remember(self, weekday: int, counts: Floats) -> None:
        """Make the profile the mean of the middle half of the weekday's latest counts."""
        self._weeks[weekday].append(counts)
        ranked = np.sort(self._weeks[weekday], axis=0)
        trim = int((len(ranked) + 1) * P["trim"])
        self._profile[weekday] = _mean(ranked[trim : len(ranked) - trim])


def _passengers(floored: Floats, floor: float, usual: Floats, role: Role | None) -> Floats:
    """Take the floor off again. An interval that is always empty stays so on an ordinary day."""
    return np.maximum(floored - floor, 0) * (usual > 0 if role is None else usual.any())


def _mean(rows: Floats) -> Floats:
    """Each column's mean without its NaNs; NaN if it has nothing else."""
    known = ~np.isnan(rows)
    total, count = np.where(known, rows, 0).sum(axis=0), known.sum(axis=0)
    return np.where(count, total / np.maximum(count, 1), np.nan)
