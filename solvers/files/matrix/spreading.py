"""From each pair's trips in a day to journeys, in the hours in which trains can carry them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from math import inf
from statistics import fmean
from typing import NamedTuple

import numpy as np

from solvers.files.matrix.profiles import FLAT, Profile, Weights
from solvers.railway import Case, PassengerFlow, Problem, format_clock
from solvers.railway.times import DAY_MIN
from solvers.words import counted

Pair = tuple[str, str]

MOST_ROWS = 60_000
_BLOCK_HOURS = (1, 2, 3, 4, 6, 12, 24)
_EARLIEST_WAIT_MIN = 10
_LEAST_SHARE_OF_DAY = 0.75


class _Slot(NamedTuple):
    start: float
    until: float
    per_min: float

    @property
    def weight(self) -> float:
        return (self.until - self.start) * self.per_min


class _Service:
    """When people can set out: by the timetable, or else in the case's period."""

    def __init__(self, case: Case) -> None:
        self._number = {station.id: at for at, station in enumerate(case.stations)}
        rides = [
            (a.departs, b.arrives, a.station, b.station)
            for calls in case.calls.values()
            for a, b in pairwise(call for call in calls if call.stops)
            if a.departs is not None and b.arrives is not None
        ]
        rides.sort(key=lambda ride: ride[:2])
        # The last departure from each station that still reaches each other, changes included.
        self._last = np.where(np.eye(len(self._number), dtype=bool), inf, -inf)
        departures = defaultdict(list)
        for departs, arrives, leaves, reaches in reversed(rides):
            here, there = self._last[self._number[leaves]], self._last[self._number[reaches]]
            np.maximum(here, departs, out=here, where=there >= arrives)
            departures[leaves].append(departs)
        self._hours = {station: _hours_of(times) for station, times in departures.items()}
        self.is_timed = bool(rides)
        start = case.settings.period_start or 0
        end = case.settings.period_end or DAY_MIN
        end += DAY_MIN if end <= start else 0
        period = [(max(start, at), min(end, at + 60)) for at in range(0, int(end) + 1, 60)]
        self.all_hours = _hours_of([r[0] for r in rides]) or [(a, b) for a, b in period if a < b]

    def hours(self, origin: str, destination: str) -> list[tuple[float, float]]:
        """The hours, or parts of them, for that trip. Empty if no train makes it."""
        last = float(self._last[self._number[origin], self._number[destination]])
        return [(a, min(b, last)) for a, b in self._hours.get(origin, ()) if a < last]


def _hours_of(departures: Sequence[float]) -> list[tuple[float, float]]:
    """The hours that lead up to some departures, from shortly before the first."""
    opens = max(0, min(departures, default=0) - _EARLIEST_WAIT_MIN)
    starts = sorted({max(0, -(-time // 60) - 1) * 60 for time in departures})
    return [(max(opens, start), start + 60) for start in starts]


def spread(
    case: Case, trips: Mapping[Pair, float], profile: Profile
) -> tuple[list[PassengerFlow], list[Problem]]:
    """Journeys that add up to the trips, to a hundredth of a passenger; and notes on them."""
    service = _Service(case)
    hours = {pair: service.hours(*pair) for pair in trips}
    for block in _BLOCK_HOURS:
        overall = _in_blocks(profile.overall, block)
        own = {origin: _in_blocks(weights, block) for origin, weights in profile.by_origin.items()}
        slots = {
            pair: _slots(hours[pair] or service.all_hours, own.get(pair[0], overall), overall, FLAT)
            for pair in trips
        }
        if sum(map(len, slots.values())) <= MOST_ROWS:
            break
    journeys, exact, written = [], 0.0, 0
    for (origin, destination), own_slots in slots.items():
        factor = trips[origin, destination] / sum(slot.weight for slot in own_slots)
        for slot in own_slots:
            # Rounding the running total, and not each row, loses nobody.
            exact += 100 * factor * slot.weight
            if hundredths := round(exact) - written:
                written += hundredths
                journeys.append(
                    PassengerFlow(
                        origin=origin,
                        destination=destination,
                        start=slot.start,
                        until=slot.until,
                        passengers=hundredths / 100,
                    )
                )
    unserved = sum(trips[pair] for pair in trips if service.is_timed and not hours[pair])
    return journeys, list(_notes(service, profile, block, unserved))


def _in_blocks(weights: Weights, hours: int) -> Weights:
    return tuple(fmean(weights[at - at % hours :][:hours]) for at in range(24))


def _slots(hours: Sequence[tuple[float, float]], *choices: Weights) -> list[_Slot]:
    """The hours by the first weights that put anyone in them. Neighbours alike are joined."""
    slots: list[_Slot] = []
    for weights in choices:
        for start, until in hours:
            weight = weights[int(start // 60) % 24]
            if slots and (slots[-1].until, slots[-1].per_min) == (start, weight):
                slots[-1] = _Slot(slots[-1].start, until, weight)
            elif weight:
                slots.append(_Slot(start, until, weight))
        if slots:
            break
    return slots


def _notes(service: _Service, profile: Profile, block: int, unserved: float) -> Iterator[Problem]:
    if block > 1:
        cause = f"Hours are averaged in blocks of {block}, since there are so many journeys."
        yield Problem(cause, "For sharper peaks, load a smaller part of the railway.")
    if unserved:
        cause = f"No train or connection in the timetable makes {counted(unserved, 'trip')}."
        yield Problem(cause, "They are loaded all the same. Check the codes and the day.")
    hours = service.all_hours
    share = sum(slot.weight for slot in _slots(hours, profile.overall)) / 60 / sum(profile.overall)
    if share < _LEAST_SHARE_OF_DAY:
        span = f"{format_clock(hours[0][0])} to {format_clock(hours[-1][1])}"
        cause = f"All trips are put in the hours with trains, {span}: {share:.0%} of the profile."
        yield Problem(cause, "If the case is only part of the day, scale them to that share.")
