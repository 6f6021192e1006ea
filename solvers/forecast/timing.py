"""When a series is counted: its step, and the hours and weekdays on which it operates."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Whole = NDArray[np.int64]
Times = NDArray[np.datetime64]

DAY_MIN = 1440
WEEK_MIN = 7 * DAY_MIN
SHORTEST_MONTH_MIN = 28 * DAY_MIN
_RECENT_WEEKS = 12
# An interval counted less often than this is a stray, such as the night service at New Year.
_OPERATING_SHARE = 0.25
_STRAY_SHARE = 0.01


def minutes_of(times: Times) -> Whole:
    """Minutes since 1970 began."""
    return times.astype("datetime64[m]").astype(np.int64)


def times_of(minutes: Whole) -> Times:
    return minutes.astype("datetime64[m]")


def date_in_words(day: int) -> str:
    """Such as "7 March 2025", of a day since 1970 began."""
    when = date(1970, 1, 1) + timedelta(int(day))
    return f"{when.day} {when:%B} {when.year}"


def weekday_of(day: int) -> int:
    """Monday is 0. Days count from 1 January 1970, a Thursday."""
    return (day + 3) % 7


@dataclass(frozen=True, eq=False)
class CountTiming:
    """Intervals that start at `offsets_min` into every cycle, which is a week where that fits."""

    step_min: int
    cycle_min: int
    offsets_min: Whole

    def between(self, after_min: int, until_min: int) -> Whole:
        """The starts later than `after_min`, up to and including `until_min`."""
        cycles = np.arange(after_min // self.cycle_min, until_min // self.cycle_min + 1)
        starts = (cycles[:, None] * self.cycle_min + self.offsets_min).ravel()
        return starts[(starts > after_min) & (starts <= until_min)]

    def following(self, after_min: int, count: int) -> Whole:
        cycles = count // len(self.offsets_min) + 1
        return self.between(after_min, after_min + cycles * self.cycle_min)[:count]


def regular(minutes: Whole) -> tuple[Whole, CountTiming]:
    """The times, with any that are slightly off moved onto the step, and their timing."""
    step = _step(np.unique(minutes))
    minutes = _snapped(minutes, step)
    distinct = np.unique(minutes)
    same_each_day = step <= DAY_MIN and len(np.unique(distinct % DAY_MIN)) <= DAY_MIN // step + 1
    # Until a night has passed, nothing shows that the service ever stops.
    if not same_each_day or distinct[0] // DAY_MIN == distinct[-1] // DAY_MIN:
        return minutes, CountTiming(step, step, distinct[-1:] % step)
    return minutes, CountTiming(step, WEEK_MIN, _operating(distinct))


def _step(distinct: Whole) -> int:
    """The commonest gap, unless the times only fit a finer grid."""
    gaps = np.diff(distinct)
    step = commonest(gaps) if len(gaps) else 60
    # Peaks may be counted more often than the rest of the day.
    while len(np.unique(_snapped(distinct, step))) < (1 - _STRAY_SHARE) * len(distinct) - 1:
        step = commonest(gaps[gaps < step])
    # Counts on Mondays, Wednesdays and Fridays are daily ones, with days off.
    in_week = len(np.unique(distinct % WEEK_MIN))
    has_days_off = step % DAY_MIN == 0 and step < WEEK_MIN and in_week <= min(6, len(distinct) / 2)
    return DAY_MIN if has_days_off else step


def _snapped(minutes: Whole, step: int) -> Whole:
    if DAY_MIN % step:
        return minutes
    offset = commonest(minutes % step)
    return (minutes - offset + step // 2) // step * step + offset


def _operating(minutes: Whole) -> Whole:
    """The minutes of the week at which there has lately been a count."""
    days = np.unique(minutes // DAY_MIN)[-7 * _RECENT_WEEKS :]
    minutes = minutes[minutes >= days[0] * DAY_MIN]
    slots, slot = np.unique(minutes % DAY_MIN, return_inverse=True)
    seen = np.zeros((7, len(slots)))
    np.add.at(seen, (minutes // DAY_MIN % 7, slot), 1)
    chances = np.bincount(days % 7, minlength=7)[:, None]
    any_day = seen.sum(axis=0) >= min(_OPERATING_SHARE * len(days), seen.sum(axis=0).max())
    by_weekday = seen >= np.maximum(_OPERATING_SHARE * chances, 1)
    operates = np.where(chances >= 3, by_weekday, any_day)
    # With enough weeks to tell, a weekday that is all but never counted is a day off.
    if chances.max() >= 3 or np.count_nonzero(chances >= 2) >= 4:
        operates &= chances >= _OPERATING_SHARE * chances.max()
    starts: Whole = np.arange(7)[:, None] * DAY_MIN + slots
    if not operates.any():
        return np.unique(minutes % WEEK_MIN)
    # Longer hours, or a new day, are taken up once they have been kept for two weeks.
    last_week = minutes[minutes > minutes[-1] - WEEK_MIN]
    kept_up = last_week[np.isin(last_week - WEEK_MIN, minutes)]
    return np.union1d(starts[operates], kept_up % WEEK_MIN)


def commonest(values: Whole) -> int:
    distinct, counts = np.unique(values, return_counts=True)
    return int(distinct[counts.argmax()])
