"""The sets in a depot. Trains take them in the order in which they are due to leave."""

from bisect import bisect_left, bisect_right, insort
from collections.abc import Iterable, Iterator
from math import inf

from solvers.rescheduling.duties import Duty
from solvers.rescheduling.rules import TOUCH_MIN

Departure = tuple[float, float, str, int, Duty]
"""When a duty left or can leave; to break ties its due time, train and number; and the duty."""


class Depot:
    """One stock at one station, for one day."""

    def __init__(
        self, at_dawn: int, departures: Iterable[Departure], ready: Iterable[float]
    ) -> None:
        self._at_dawn, self._departures, self._ready = at_dawn, sorted(departures), sorted(ready)
        self._planned_balance = len(self._ready) - len(self._departures)
        self._changed = inf, -inf

    @property
    def surplus(self) -> int:
        """The sets that end the day here, beyond those that the timetable leaves."""
        return len(self._ready) - len(self._departures) - self._planned_balance

    def ready_for(self, departure: Departure) -> float:
        """When there is a set for a departure. That is infinite if none ever comes."""
        return self._set_for(bisect_left(self._departures, departure))

    def add_departure(self, departure: Departure) -> None:
        insort(self._departures, departure)
        self._changed = -inf, inf

    def remove_departure(self, departure: Departure) -> None:
        self._departures.remove(departure)
        self._changed = -inf, inf

    def move_arrival(self, was_ready: float, ready: float) -> None:
        """An infinite time stands for a set that does not come."""
        if was_ready < inf:
            del self._ready[bisect_left(self._ready, was_ready - TOUCH_MIN)]
        if ready < inf:
            insort(self._ready, ready)
        since, until = self._changed
        self._changed = min(since, was_ready, ready), max(until, was_ready, ready)

    def changes(self) -> Iterator[tuple[Departure, float]]:
        """The departures whose set may have changed since the last call, each with its new time."""
        (since, until), self._changed = self._changed, (inf, -inf)
        first = self._at_dawn + bisect_left(self._ready, since - TOUCH_MIN) if since > -inf else 0
        last = self._at_dawn + bisect_right(self._ready, until + TOUCH_MIN) if until < inf else None
        for turn, departure in enumerate(self._departures[first:last], first):
            yield departure, self._set_for(turn)

    def _set_for(self, turn: int) -> float:
        if turn < self._at_dawn:
            return -inf
        arrival = turn - self._at_dawn
        return self._ready[arrival] if arrival < len(self._ready) else inf
