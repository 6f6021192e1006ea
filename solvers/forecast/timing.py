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
_RECENT_WEEKS = 12
# An interval counted less often than this is a stray, such as the night service at New Year.
_OPERATING_SHARE = 0.25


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
class Timing:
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


def regular(minutes: Whole) -> tuple[Whole, Timing]:
    """The times, with any that are slightly off moved onto the step, and their timing."""
    distinct = np.unique(minutes)
    step = commonest(np.diff(distinct)) if len(distinct) > 1 else 60
    if DAY_MIN % step == 0:
        offset = commonest(distinct % step)
        minutes = (minutes - offset + step // 2) // step * step + offset
        distinct = np.unique(minutes)
    same_each_day = step <= DAY_MIN and len(np.unique(distinct % DAY_MIN)) <= DAY_MIN // step + 1
    # Until a night has passed, nothing shows that the service ever stops.
    if not same_each_day or distinct[0] // DAY_MIN == distinct[-1] // DAY_MIN:
        return minutes, Timing(step, step, distinct[-1:] % step)
    return minutes, Timing(step, WEEK_MIN, _operating(distinct))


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
    if days[-1] - days[0] >= 11 and np.count_nonzero(chances >= 2) >= 4:
        operates &= chances > 0
    starts: Whole = np.arange(7)[:, None] * DAY_MIN + slots
    return starts[operates] if operates.any() else np.unique(minutes % WEEK_MIN)


def commonest(values: Whole) -> int:
    distinct, counts = np.unique(values, return_counts=True)
    return int(distinct[counts.argmax()])
