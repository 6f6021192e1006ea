"""Which set forms which train in the timetable, and how many sets each depot needs for it."""

from collections import defaultdict, deque
from functools import lru_cache
from itertools import accumulate

from solvers.railway import Case
from solvers.rescheduling.rules import TOUCH_MIN, USUAL_TURN_MIN
from solvers.track.timetable import absent_on, planned_runs
from solvers.track.track import CASES_KEPT, track_of

Place = tuple[int, str]
"""A station and a stock."""


class Roster:
    """The timetable's use of sets, for one day. It covers the trains whose sets are counted."""

    def __init__(self, case: Case) -> None:
        self._case, self._runs, track = case, planned_runs(case), track_of(case)
        self.starts: dict[Place, list[str]] = defaultdict(list)
        """The trains that start at each place, the earliest first; and likewise those that end."""
        self.ends: dict[Place, list[str]] = defaultdict(list)
        for name, run in self._runs.items():
            if stock := case.train_type[run.type].stock:
                self.starts[int(track.tail[run.arcs[0]]), stock].append(name)
                self.ends[int(track.head[run.arcs[-1]]), stock].append(name)
        for names in self.starts.values():
            names.sort(key=self._departs)
        for names in self.ends.values():
            names.sort(key=self._arrives)

        self.forms: dict[str, str] = {}
        """The train that each one's set goes on as, without entering a depot."""
        self.makeshift_depots: set[Place] = set()
        """Places that are no depot, but where the timetable takes out or puts away sets."""
        for place in sorted({*self.starts, *self.ends}):
            if not case.stations[place[0]].depot:
                self._link(place)
        self.formed_by = {later: earlier for earlier, later in self.forms.items()}

    def is_depot(self, place: Place) -> bool:
        return self._case.stations[place[0]].depot or place in self.makeshift_depots

    def turn_min(self, train: str, onward: str | None = None) -> float:
        """What a train's set needs before it leaves again. A planned turn may be shorter."""
        given = self._case.train_type[self._runs[train].type].turn_min
        turn_min = USUAL_TURN_MIN if given is None else given
        if onward and self.forms.get(train) == onward:
            return min(turn_min, self._departs(onward) - self._arrives(train))
        return turn_min

    def ready(self, train: str) -> float:
        """When a train's set is planned to be fit to leave again."""
        return self._arrives(train) + self.turn_min(train)

    def sets_at_dawn(self, place: Place, day: int = 0) -> int:
        """The fewest sets with which a depot can run a day's timetable."""
        absent = absent_on(self._case, day)
        starts, ends = (set(side.get(place, ())) - absent for side in (self.starts, self.ends))
        changes = [(self._departs(name) + TOUCH_MIN, 1) for name in starts]
        changes += [(self.ready(name), -1) for name in ends]
        return max(accumulate((change for _, change in sorted(changes)), initial=0))

    def working_of(self, train: str) -> list[str]:
        """The trains that a train's set runs in turn, from one depot to the next."""
        while train in self.formed_by:
            train = self.formed_by[train]
        trains = [train]
        while trains[-1] in self.forms:
            trains.append(self.forms[trains[-1]])
        return trains

    def _link(self, place: Place) -> None:
        """By the trains' `next` where it is given, and otherwise first in, first out."""
        starts, ends = self.starts.get(place, []), self.ends.get(place, [])
        links = {name: to for name in ends if (to := self._case.train[name].next) in starts}
        waiting = deque(name for name in ends if name not in links)
        for name in starts:
            if name not in links.values() and waiting:
                links[waiting.popleft()] = name
        forms = {name: to for name, to in links.items() if to}
        is_in_time = all(self._arrives(a) <= self._departs(b) for a, b in forms.items())
        is_daily = not any(self._case.train[name].day_offsets for name in (*starts, *ends))
        if is_daily and is_in_time and len(forms) == len(starts) == len(ends):
            self.forms |= forms
        else:
            self.makeshift_depots.add(place)

    def _departs(self, train: str) -> float:
        return float(self._runs[train].departs[0])

    def _arrives(self, train: str) -> float:
        return float(self._runs[train].arrives[-1])


@lru_cache(maxsize=CASES_KEPT)
def roster_of(case: Case) -> Roster:
    return Roster(case)
