"""Which trains passengers take, where the rescheduler's measure only says when they arrive.

This is the same profile connection scan. Among the ways to arrive earliest it takes the one with
fewest changes, and then fewest stops, so that nobody rides to and fro instead of waiting.
"""

from math import inf

import numpy as np
from numpy.typing import NDArray

from solvers.rescheduling.passengers import (
    ARRIVES,
    CHANGE_MIN,
    DEPARTS,
    FROM,
    GOES_ON,
    TO,
    Departures,
    Rides,
)
from solvers.track.track import Floats, Ints, Mask

TOLERANCE_MIN = 0.02
# A way is ranked by one whole number, which holds its arrival, its boardings and its stops.
_TICKS_PER_MIN = 10_000
_TICK, _BOARDING, _STOP = 2.0**20, 2.0**12, 1.0


class Router:
    """The best ways to some stations by one day's rides. A ride of -1 stands for none."""

    def __init__(self, rides: Rides, train_of: Ints, goals: Ints, station_count: int) -> None:
        self.rides, self.train_of = rides, train_of
        self._departures, self._station_count = Departures(rides), station_count
        self._column = np.full(station_count, len(goals))
        self._column[goals] = np.arange(len(goals))
        self._aboard, platform = self._scan(len(goals) + 1)

        count, order = len(rides), self._departures.order
        stays = self._aboard[1:] + _STOP == self._aboard[:-1]
        self._last = _next_where(~stays | (rides[:, [GOES_ON]] == 0))
        is_best = (self._aboard[:count] + _BOARDING == platform[:count]) & (platform[:count] < inf)
        self._first = np.full(platform.shape, -1, dtype=np.int32)
        self._first[order] = np.append(order, -1).astype(np.int32)[_next_where(is_best[order])]
        self._first[platform == inf] = -1

    def first_ride(self, station: Ints, time: Floats, goal: Ints) -> Ints:
        """The ride to board, for those at a station from some time."""
        ride = self._departures.first(station, time - TOLERANCE_MIN)
        return np.asarray(self._first[ride, self._column[goal]], dtype=np.intp)

    def last_ride(self, ride: Ints, goal: Ints) -> Ints:
        """The ride after which to get off, for those who are aboard."""
        return np.asarray(self._last[ride, self._column[goal]], dtype=np.intp)

    def arrival(self, ride: Ints, goal: Ints) -> Floats:
        """When those who are aboard reach their goal."""
        ticks: Floats = np.floor(self._aboard[ride, self._column[goal]] / _TICK)
        return ticks / _TICKS_PER_MIN

    def ride_of(self, train: Ints, station: Ints) -> Ints:
        """The first ride of each train from a station."""
        keys = self.train_of * self._station_count + self.rides[:, FROM].astype(np.intp)
        known, ride = np.unique(keys, return_index=True)
        wanted = train * self._station_count + station
        at = known.searchsorted(wanted)
        return np.where(np.append(known, -1)[at] == wanted, np.append(ride, -1)[at], -1)

    def _scan(self, width: int) -> tuple[Floats, Floats]:
        """The ranks for those aboard each ride and those on its platform. The last row is never."""
        rides, departures = self.rides, self._departures
        aboard, platform = (np.full((len(rides) + 1, width), inf) for _ in range(2))
        ends = self._column[rides[:, TO].astype(np.intp)]
        aboard[np.arange(len(rides)), ends] = (rides[:, ARRIVES] * _TICKS_PER_MIN).round() * _TICK
        onward = np.where(rides[:, GOES_ON] > 0, np.arange(len(rides)) + 1, -1)
        change = departures.first(rides[:, TO], rides[:, ARRIVES] + CHANGE_MIN - TOLERANCE_MIN)
        order = np.argsort(rides[:, DEPARTS], kind="stable")[::-1]
        steps = np.column_stack([order, onward[order], change[order]]).tolist()
        later = departures.following().tolist()
        for ride, stays_for, changes_to in steps:
            row = aboard[ride]
            np.minimum(row, np.minimum(aboard[stays_for], platform[changes_to]) + _STOP, out=row)
            np.minimum(row + _BOARDING, platform[later[ride]], out=platform[ride])
        return aboard, platform


def _next_where(is_wanted: Mask) -> NDArray[np.int32]:
    """For each cell, the first wanted row at or below it, or else the number of rows."""
    count = len(is_wanted)
    rows = np.where(is_wanted, np.arange(count, dtype=np.int32)[:, None], np.int32(count))
    return np.minimum.accumulate(rows[::-1])[::-1]
