"""Earliest arrivals, by the profile form of the connection scan (Dibbelt and others)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.rescheduling.checker.trips import SLIP_MIN

Times = NDArray[np.float64]
Numbers = NDArray[np.intp]

_CHANGE_MIN = 2.0
_MOST_CELLS = 30_000_000
"""Destinations are taken in batches, so that their table of arrivals stays within this."""


class Connection(NamedTuple):
    """A trip from one stop to its next. Trips and stations are numbered."""

    departs: float
    arrives: float
    trip: int
    here: int
    there: int


class Groups(NamedTuple):
    """Passengers who set out together, with one entry in each array for each group."""

    origin: Numbers
    destination: Numbers
    sets_out: Times


def earliest_arrivals(connections: Sequence[Connection], groups: Groups) -> Times:
    """When each group can arrive, which is infinite if it cannot.

    Each trip's connections must be given in running order.
    """
    arrivals = np.full(len(groups.origin), np.inf)
    if not connections:
        return arrivals
    scan = _Scan(connections)
    boards = scan.first_from(groups.origin, groups.sets_out)
    destinations, column = np.unique(groups.destination, return_inverse=True)
    batch = max(1, _MOST_CELLS // len(connections))
    for first in range(0, len(destinations), batch):
        profile = scan.profile(destinations[first : first + batch].tolist())
        within = (first <= column) & (column < first + batch)
        arrivals[within] = profile[boards[within], column[within] - first]
    return arrivals


class _Scan:
    """Connections by departure. The position past the last one stands for no connection."""

    def __init__(self, connections: Sequence[Connection]) -> None:
        self._connections = sorted(connections, key=lambda connection: connection.departs)
        departs, arrives, _, here, there = np.array(self._connections).T
        self._none = len(departs)
        by_station = np.argsort(here, kind="stable")
        # NumPy orders complex numbers by their real part first: here, by station and then by time.
        self._draft = (here + 1j * departs)[by_station]
        self._position = np.append(by_station, self._none)
        self._station = np.append(here[by_station], -1)
        self._after_change = self.first_from(there.astype(np.intp), arrives + _CHANGE_MIN).tolist()
        later = np.empty(self._none, np.intp)
        is_same_station = self._station[1:] == self._station[:-1]
        later[by_station] = np.where(is_same_station, self._position[1:], self._none)
        self._next_from_here = later.tolist()

    def first_from(self, stations: Numbers, ready: Times) -> Numbers:
        """The first connection that can be caught by those who are ready at some stations."""
        found = np.searchsorted(self._draft, stations + 1j * (ready - SLIP_MIN))
        return np.where(self._station[found] == stations, self._position[found], self._none)

    def profile(self, destinations: Sequence[int]) -> Times:
        """The earliest arrival at each destination of those who are in time for each connection."""
        column = {station: index for index, station in enumerate(destinations)}
        profile = np.full((self._none + 1, len(destinations)), np.inf)
        aboard: dict[int, Times] = {}
        for position in reversed(range(self._none)):
            _, arrives, trip, _, there = self._connections[position]
            best = np.minimum(aboard.get(trip, np.inf), profile[self._after_change[position]])
            if there in column:
                best[column[there]] = arrives
            aboard[trip] = best
            np.minimum(best, profile[self._next_from_here[position]], out=profile[position])
        return profile
