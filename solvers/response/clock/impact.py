"""Which trains meet a closure while it lasts, and what capacity is free meanwhile."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import inf, isfinite

import numpy as np

from solvers.insertion.line import TOUCH_MIN
from solvers.railway import Case, Closure, Scenario
from solvers.railway.clock import DAY_MIN
from solvers.repathing.plan import Outcome
from solvers.track.timetable import Run, planned_runs
from solvers.track.track import Arcs, Floats, Track, track_of
from solvers.track.traffic import Journey, traffic_of

_DAYS = 0, -1, 1


@dataclass(frozen=True)
class Hit:
    """A train that must change. Positions count the stations of its planned route from 0."""

    run: Run
    closures: tuple[Closure, ...]
    """Those that it would meet, the first first. A train that is only pinned has none."""
    position: int
    """The first station that it has not left when the closure starts."""
    last_clear: int
    """The last station that it can reach as planned."""

    def due(self, outcome: Outcome, arcs: Arcs) -> float:
        """When it was planned to be where it ends."""
        return float(self.run.arrives[len(arcs) if outcome == "turned" else -1])

    def journey(self, track: Track, start: int) -> Journey:
        """The rest of its journey, from a position on."""
        run, stations = self.run, track.stations(self.run.arcs)
        stops = tuple(stations[i] for i in sorted(run.stops) if start < i < len(run.arcs))
        minutes = (run.arrives[1:] - run.departs[:-1]).tolist()
        ends, timed = (stations[start], stations[-1]), tuple(zip(run.arcs, minutes, strict=True))
        return Journey(run.type, *ends, run.arcs[start:], stops, timed, sum(minutes[start:]))


class Impact:
    """An incident held against the timetable."""

    def __init__(self, case: Case, scenario: Scenario) -> None:
        self.case, self.track, self._planned = case, track_of(case), planned_runs(case)
        self.closures = tuple(scenario.closures_in(case))
        days = self._days_met()
        self.runs = {**self._planned} | {
            name: self._planned[name].on_day(own[0]) for name, own in days.items()
        }
        """Each train on the day on which it meets the incident."""
        self.met_twice = [name for name, own in days.items() if len(own) > 1]
        self._inside: list[tuple[str, int]] = []
        self.shut: list[Closure] = []
        """The closures with no room left for a train that changes."""
        self._left: list[Closure] = []
        met: dict[str, list[tuple[int, Closure]]] = {}
        for closure in self.closures:
            for run, last_clear in self._turned_away(closure):
                met.setdefault(run.train, []).append((last_clear, closure))
        self.hits = {name: self._hit(self.runs[name], own) for name, own in met.items()}
        for pin in scenario.pins:
            if pin.train in self.runs and pin.train not in self.hits:
                run, now = self.runs[pin.train], min(c.span[0] for c in self.closures)
                self.hits[pin.train] = Hit(run, (), _position(run, now), len(run.arcs))

        first = min(run.departs[0] for run in self._planned.values())
        last = max(run.arrives[-1] for run in self._planned.values())
        start, end = case.settings.period_start, case.settings.period_end
        self._period_min = max(
            1.0, (last if end is None else end) - (first if start is None else start)
        )
        starts, ends = zip(*(closure.span for closure in self.closures), strict=True)
        self.window = min(starts), max(ends)
        since, until = self.window
        self._days = _DAYS if isfinite(until - since) else (0,)
        self._window_min = sum(
            max(0, min(until, last + day * DAY_MIN) - max(since, first + day * DAY_MIN))
            for day in self._days
        )

    @property
    def under_way(self) -> list[str]:
        """The trains past the last signal when a closure starts, and not stopped sooner."""
        hits = self.hits
        return [
            name
            for name, index in self._inside
            if not (name in hits and hits[name].closures and hits[name].last_clear <= index)
        ]

    def _days_met(self) -> dict[str, list[int]]:
        """The timetable repeats, so at night a closure meets the trains of two of its days."""
        days = defaultdict(list)
        for day in _DAYS:
            met = (
                run.train
                for closure in self.closures
                if not day or isfinite(closure.span[1] - closure.span[0])
                for run, _, _, can_stop in self._meeting(closure, self._planned, day)
                if can_stop
            )
            for name in dict.fromkeys(met):
                days[name].append(day)
        return days

    def _turned_away(self, closure: Closure) -> Iterator[tuple[Run, int]]:
        """A closure that leaves some capacity lets the first trains through, by priority."""
        passed: Counter[int] = Counter()
        meeting = sorted(self._meeting(closure, self.runs), key=lambda m: self.rank(*m[:2]))
        for run, index, slot, can_stop in meeting:
            count = self.case.train[run.train].count
            if not can_stop:
                self._inside.append((run.train, index))
            elif passed[slot] + count > closure.capacity:
                yield run, index
                self.shut += [closure] * (closure not in self.shut)
            else:
                passed[slot] += count
        left = closure.capacity - max(passed.values(), default=0)
        self._left.append(closure.model_copy(update={"capacity": left}))
        self.shut += [closure] * (not left and closure not in self.shut)

    def _meeting(
        self, closure: Closure, runs: Mapping[str, Run], days_later: int = 0
    ) -> Iterator[tuple[Run, int, int, bool]]:
        """Each pass through a closure: the train, the station before it, the slot, and whether
        the train can still be stopped at that station."""
        since, until = (end - days_later * DAY_MIN - TOUCH_MIN for end in closure.span)
        track, slots, traffic = self.track, self.track.slots_of(closure), traffic_of(self.case)
        is_near = traffic.using(np.isin(np.arange(track.slot_count), slots)) | ~traffic.has_route
        for row in np.flatnonzero(is_near).tolist():
            run = runs.get(self.case.trains[row].id)
            if not run or run.arrives[-1] < since or run.departs[0] >= until:
                continue
            # Slots alternate between stations and segments, from the origin on.
            along = track.slots(run.arcs)
            for place in np.flatnonzero(np.isin(along, slots)).tolist():
                before = max(0, (place - 1) // 2)
                enters, reaches = run.departs[before], run.arrives[before + 1]
                comes = reaches if place and closure.station else enters
                is_inside = bool(closure.segment) and enters < since < reaches - 2 * TOUCH_MIN
                if since <= comes < until or is_inside:
                    yield run, before, int(along[place]), since <= enters

    def _hit(self, run: Run, met: Sequence[tuple[int, Closure]]) -> Hit:
        met = sorted(met, key=lambda entry: entry[0])
        closures = tuple(dict.fromkeys(closure for _, closure in met))
        position = _position(run, min(closure.span[0] for closure in closures))
        return Hit(run, closures, position, met[0][0])

    def barriers(self, hit: Hit) -> list[int]:
        """The last station before the first closure that a train meets, and before each that it
        would meet after waiting for that one."""
        run, found = hit.run, {hit.last_clear}
        along = self.track.slots(run.arcs)
        late_min = hit.closures[0].span[1] - run.departs[hit.last_clear]
        for closure in self.shut if isfinite(late_min) else ():
            since, until = closure.span
            places = np.flatnonzero(np.isin(along, self.track.slots_of(closure)))
            found |= {
                before
                for before in ((places - 1) // 2).tolist()
                if before > hit.last_clear
                and since < run.arrives[before + 1] + late_min
                and run.departs[before] + late_min < until
            }
        return sorted(found)

    def rank(self, run: Run, position: int) -> tuple[float, float, str]:
        """Higher priority (1 is first) goes first, and then the train that is due first."""
        priority = self.case.train_type[run.type].priority
        time = run.departs[min(position, len(run.arcs))]
        return inf if priority is None else priority, time, run.train

    def capacity(self) -> Floats:
        """Each slot's share of the period's capacity that falls in the incident's window."""
        share = min(1.0, max(1.0, self._window_min) / self._period_min)
        return np.asarray(np.ceil(np.round(self.track.usual_capacity * share, 6)))

    def load(self, run: Run) -> Floats:
        """What a train takes up within the incident's window."""
        times = np.column_stack([run.arrives, run.departs]).ravel()[:-1]
        slots = self.track.slots(run.arcs)
        within = slots[((self.window[0] <= times) & (times < self.window[1]))[: len(slots)]]
        count = self.case.train[run.train].count
        return np.asarray(count * np.bincount(within, minlength=self.track.slot_count), dtype=float)

    def planned_load(self) -> Floats:
        since, until = self.window
        active = (
            run.on_day(day)
            for day in self._days
            for run in self._planned.values()
            if run.departs[0] < until - day * DAY_MIN and run.arrives[-1] >= since - day * DAY_MIN
        )
        return sum(map(self.load, active), np.zeros(self.track.slot_count))

    def room(self, planned_load: Floats) -> Floats:
        """What is free for diverted trains, beside all that were planned."""
        left = self.track.capacity(c for c in self._left if c not in self.shut)
        is_cut = left < self.track.usual_capacity
        return np.minimum(self.capacity() - planned_load, np.where(is_cut, left, inf))

    @property
    def last_reopening(self) -> float:
        return max((end for c in self.closures for end in c.span if isfinite(end)), default=0.0)


def _position(run: Run, now: float) -> int:
    return int(np.searchsorted(run.departs[:-1], now - TOUCH_MIN))
