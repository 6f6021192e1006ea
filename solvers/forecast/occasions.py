"""What a holiday, or a day beside one, does to demand: learnt from those that came before."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from solvers.forecast.calendar import DayRole
from solvers.forecast.timing import Floats

_NAMESAKE_WEIGHT = 40.0
# How many examples it takes to believe half of an effect. Holidays differ a lot among themselves.
_HOLIDAY_DOUBT, _NEAR_HOLIDAY_DOUBT = 5.0, 3.0
_PLAIN_EFFECT = 0.35
_LEAST_YEAR_DAYS = 300
_LEAST_LEVEL_DAYS = 3


@dataclass(frozen=True, eq=False)
class Occasion:
    """A past day's log ratios to an ordinary day of its weekday, and to a day of rest."""

    day: int
    role: DayRole
    over_usual: Floats
    over_rest: Floats

    @property
    def rest(self) -> Floats:
        """The log ratio of a day of rest to an ordinary day, as it then stood."""
        return self.over_usual - self.over_rest


def expected_effect(
    day: int, role: DayRole, past: list[Occasion], rest: Floats, share: Floats
) -> Floats:
    """The day's log ratio to an ordinary one. `rest` is that of a day of rest.

    `share` is each interval's part of a day's passengers.
    """
    last_time = _same_break_before(day, role, past)
    days = [seen for seen in last_time if seen.role.is_holiday]
    if role.is_holiday and _ignored_the_week(days, share):
        # Its days now fall on other days of the week, so they are restated for this one.
        past = [replace(s, over_usual=s.over_rest + rest) if s in days else s for s in past]
        last_time = _same_break_before(day, role, past)
    if role.distance > 0 or not last_time or _is_laid_out_alike(role, last_time[0].role):
        return _from_like_days(day, role, past, rest, share)
    # No day has both the same place in the break and the same date in the festival. So other
    # breaks tell what a place does, and last time tells what the festival adds to that.
    others = [seen for seen in past if not role.shared_festival(seen.role)]
    added = {
        seen.role.position: seen.over_usual
        - _from_place(seen.day, seen.role, others, seen.rest, share)
        for seen in last_time
    }
    own = _festival_effect(role, last_time[0].role, added, share)
    own = _typical(own[None], np.array([_NAMESAKE_WEIGHT]), share, doubt=_HOLIDAY_DOUBT)
    return _from_place(day, role, others, rest, share) + own


def _same_break_before(day: int, role: DayRole, past: list[Occasion]) -> list[Occasion]:
    """The counted days in and around the festival's latest break in an earlier year."""
    earlier = [seen for seen in past if day - seen.day > _LEAST_YEAR_DAYS]
    for festival in role.festivals:
        for latest in reversed(earlier):
            if latest.role.is_holiday and festival in latest.role.festivals:
                start = latest.day - latest.role.position
                return [seen for seen in past if seen.day - seen.role.position == start]
    return []


def _ignored_the_week(days: list[Occasion], share: Floats) -> bool:
    """Whether a busy break kept to a level of its own, on weekdays and at the weekend alike."""
    if len(days) < _LEAST_LEVEL_DAYS:
        return False
    over_usual = np.array([seen.over_usual @ share for seen in days])
    over_rest = np.array([seen.over_rest @ share for seen in days])
    return bool(over_usual.mean() > 0 and 2 * over_rest.std() < over_usual.std())


def _moved_days(role: DayRole, other: DayRole) -> int:
    """How much later in the other's break the festival that they share falls."""
    festival = role.shared_festival(other)
    return other.festivals[festival] - role.festivals[festival] if festival else 0


def _is_laid_out_alike(role: DayRole, other: DayRole) -> bool:
    return role.length == other.length and not _moved_days(role, other)


def _festival_effect(
    role: DayRole, before: DayRole, added: Mapping[int, Floats], share: Floats
) -> Floats:
    """What the festival adds to a day, from what it `added` at each position of a break `before`.

    Days are matched by their distance from the festival. People return when a break ends, however,
    so a last day matches the last, unless either is the festival itself.
    """

    def size(effect: Floats) -> float:
        return float(np.abs(effect) @ share)

    position, last = role.position + _moved_days(role, before), before.length - 1
    ends_with_return = last not in before.festivals.values()
    if role.is_holiday and ends_with_return:
        is_return = role.is_last and role.position not in role.festivals.values()
        position = last if is_return else min(position, last - 1)
    matched = added.get(position, np.zeros_like(share))
    all_days_had = min((added[at] for at in added if 0 <= at <= last), key=size)
    was_holiday = position in added and 0 <= position <= last
    if role.is_holiday == was_holiday:
        return matched
    return matched - all_days_had if was_holiday else max(matched, all_days_had, key=size)


def _from_place(
    day: int, role: DayRole, past: list[Occasion], rest: Floats, share: Floats
) -> Floats:
    """Learnt from first, middle or last days alone, where the history has such."""
    place = role.distance, _stage(role)
    same = [seen for seen in past if (seen.role.distance, _stage(seen.role)) == place]
    return _from_like_days(day, role, same or past, rest, share)


def _from_like_days(
    day: int, role: DayRole, past: list[Occasion], rest: Floats, share: Floats
) -> Floats:
    alike = [seen for seen in past if seen.role.distance == role.distance]
    if not alike:
        return rest if role.is_holiday else np.zeros_like(rest)
    weights = np.array([_likeness(day, role, seen) for seen in alike])
    over_usual = np.array([seen.over_usual for seen in alike])
    if not role.is_holiday:
        return _typical(over_usual, weights, share, doubt=_NEAR_HOLIDAY_DOUBT)
    # Commuters treat a holiday as a Sunday; on a long-distance line it swells the usual day.
    over_rest = np.array([seen.over_rest for seen in alike])
    swells = weights @ over_usual @ share > 0
    if swells or _scatter(over_usual, weights, share) < _scatter(over_rest, weights, share):
        return _typical(over_usual, weights, share, doubt=0)
    return rest + _typical(over_rest, weights, share, doubt=_HOLIDAY_DOUBT)


def _likeness(day: int, role: DayRole, seen: Occasion) -> float:
    other = seen.role
    weight = 1.0 if (role.length > 1) == (other.length > 1) else 0.3
    if role.is_holiday:
        same_place = _stage(role) == _stage(other)
        weight *= 1.0 if same_place else 0.3
        same_place &= role.is_last or role.position + _moved_days(role, other) == other.position
    else:
        weekdays, same_place = (role.weekday(day), other.weekday(seen.day)), True
        weight *= 1.0 if (weekdays[0] < 5) == (weekdays[1] < 5) else 0.1
    if day - seen.day > _LEAST_YEAR_DAYS and role.shared_festival(other):
        weight *= _NAMESAKE_WEIGHT if same_place else 4
    return weight if day - seen.day < 500 else weight / 2


def _stage(role: DayRole) -> tuple[bool, bool]:
    """Whether it is the first day and whether the last: people leave on one, and return on one."""
    return role.position == 0, role.is_last


def _typical(effects: Floats, weights: Floats, share: Floats, doubt: float) -> Floats:
    """A weighted mean that discounts odd days. `doubt` is the weight of "no effect"."""
    centre = weights @ effects / weights.sum()
    for _ in range(3):
        distance = np.abs(effects - centre) @ share + 0.03
        trusted = weights * (np.average(distance, weights=weights) / distance)
        centre = trusted @ effects / trusted.sum()
    # An effect far larger than chance needs no second example to be believed.
    doubt /= 1 + (np.abs(centre) @ share / _PLAIN_EFFECT) ** 4
    shrunk: Floats = centre * weights.sum() / (weights.sum() + doubt)
    return shrunk


def _scatter(effects: Floats, weights: Floats, share: Floats) -> float:
    """How far the effects are from one factor for all hours of all days."""
    daily = effects @ share
    within = np.abs(effects - daily[:, None]) @ share
    between = np.abs(daily - np.average(daily, weights=weights))
    return float(np.average(within + between / 2, weights=weights))
