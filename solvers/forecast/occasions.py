"""What a holiday, or a day beside one, does to demand: learnt from those that came before."""

from dataclasses import dataclass

import numpy as np

from solvers.forecast.calendar import DayRole
from solvers.forecast.timing import Floats, weekday_of

_NAMESAKE_WEIGHT = 40.0
# How many examples it takes to believe half of an effect. Holidays differ a lot among themselves.
_HOLIDAY_DOUBT, _NEAR_HOLIDAY_DOUBT = 5.0, 3.0
_PLAIN_EFFECT = 0.35


@dataclass(frozen=True, eq=False)
class Occasion:
    """A past day's log ratios to an ordinary day of its weekday, and to a day of rest."""

    day: int
    role: DayRole
    over_usual: Floats
    over_rest: Floats


def expected_effect(
    day: int, role: DayRole, past: list[Occasion], rest: Floats, share: Floats
) -> Floats:
    """The day's log ratio to an ordinary one. `rest` is that of a day of rest.

    `share` is each interval's part of a day's passengers.
    """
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
        same_place &= role.position in (other.position, role.length - 1)
    else:
        weekdays, same_place = (weekday_of(day), weekday_of(seen.day)), True
        weight *= 1.0 if (weekdays[0] < 5) == (weekdays[1] < 5) else 0.1
    if role.names & other.names and day - seen.day > 300:
        weight *= _NAMESAKE_WEIGHT if same_place else 4
    return weight if day - seen.day < 500 else weight / 2


def _stage(role: DayRole) -> tuple[bool, bool]:
    """Whether it is the first day and whether the last: people leave on one, and return on one."""
    return role.position == 0, role.position == role.length - 1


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
