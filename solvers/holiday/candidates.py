"""The candidate runs that the model chooses from, and the caps on them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, permutations
from math import ceil, inf, isfinite
from typing import Literal

import numpy as np

from solvers.holiday.plan import OtherTrains
from solvers.holiday.routes import OpenNetwork
from solvers.milp import Budget
from solvers.railway import Case, Demand, Scenario, TrainType
from solvers.track.track import Arcs
from solvers.words import counted

Ends = tuple[str, str]
Stops = tuple[str, ...]

# Past this many pairs of stations, those with no demand are offered only between neighbours.
_MOST_PAIRS = 900


@dataclass(frozen=True, eq=False)
class CandidateRun:
    """One way to run a train. Its costs include the type's fixed cost."""

    type: str
    seats: int
    stops: Stops
    arcs: Arcs
    is_detour: bool
    loaded_cost: float
    empty_cost: float

    @property
    def ends(self) -> Ends:
        return self.stops[0], self.stops[-1]


@dataclass(frozen=True, eq=False)
class Cap:
    """The most trains that some runs may have together."""

    kind: Literal["pair", "station", "segment"]
    id: str
    label: str
    capacity: int
    runs: tuple[CandidateRun, ...]

    def __str__(self) -> str:
        what = {"pair": "may have", "station": "can start", "segment": "has room for"}[self.kind]
        amount = f"at most {counted(self.capacity, 'train')}" if self.capacity else "no train"
        return f"{self.label} {what} {amount}"


class Candidates:
    """The demand after the surge, and all that may be run for it."""

    def __init__(
        self,
        case: Case,
        scenario: Scenario,
        demand: Sequence[Demand],
        besides: OtherTrains,
        budget: Budget,
    ) -> None:
        """Once time is up, only the shortest runs for the demand and its way back are added."""
        self._budget = budget
        self.case, self.changes = case, scenario.demand
        self.network = OpenNetwork(case, scenario, besides)
        self.rows = {(row.origin, row.destination): row for row in demand}
        self.passengers = {
            ends: round(row.passengers * self.changes.surge, 6) for ends, row in self.rows.items()
        }
        self.types = [kind for kind in case.train_types if kind.seats]
        self.is_pruned = False
        """Whether runs between distant stations with no demand were left out."""
        self._named = dict.fromkeys(station for ends in self.rows for station in ends)
        self._costs = {(c.train_type, frozenset((c.start, c.end))): c for c in case.run_costs}

        self.runs = list(self._shortest_runs())
        self.runs += list(self._detours())
        self.is_cut_short = budget.is_spent
        self.between: dict[Ends, list[CandidateRun]] = defaultdict(list)
        self.lines: dict[Stops, list[CandidateRun]] = defaultdict(list)
        """The runs that make the same stops, whose seats are therefore alike to passengers."""
        for run in self.runs:
            self.between[run.ends].append(run)
            self.lines[run.stops].append(run)
        self.lines_for: dict[Ends, list[Stops]] = {ends: [] for ends in self.rows}
        for stops in self.lines:
            for ends in self.riders(stops):
                self.lines_for[ends].append(stops)
        self.minimums = {
            ends: row.min_trains
            for ends, row in self.rows.items()
            if row.min_trains and ends in self.between
        }
        self.caps = [*self._pair_caps(), *self._station_caps(), *self._segment_caps()]

    def riders(self, stops: Stops) -> list[Ends]:
        """The pairs whose passengers can use a train that makes these stops."""
        return [ends for ends in combinations(stops, 2) if self.passengers.get(ends)]

    def most_needed(self, ends: Ends) -> int:
        """No plan is the better for putting on more trains than this for one pair's sake."""
        fewest_seats = min(kind.seats or 1 for kind in self.types)
        return self.rows[ends].min_trains + ceil(self.passengers[ends] / fewest_seats)

    def name(self, station: str) -> str:
        return self.case.station[station].label if self.case.stations else station

    def label(self, ends: Ends) -> str:
        return " to ".join(map(self.name, ends))

    def priced_types(self, ends: Ends) -> list[TrainType]:
        """The types whose cost between two stations is known."""
        costs = self._costs
        return [kind for kind in self.types if not costs or (kind.id, frozenset(ends)) in costs]

    def _shortest_runs(self) -> Iterator[CandidateRun]:
        for ends in dict.fromkeys([*self.rows, *self._other_pairs()]):
            is_needed = ends in self.rows or ends[::-1] in self.rows
            if self.network.closed.intersection(ends) or (not is_needed and self._budget.is_spent):
                continue
            for kind in self.priced_types(ends):
                arcs = self.network.shortest(kind.id, *ends) if self.case.segments else ()
                if arcs or not self.case.segments:
                    run = self._run(kind, ends, arcs, is_detour=False)
                    if ends in self.rows or self.changes.return_sets or self.riders(run.stops):
                        yield run

    def _other_pairs(self) -> list[Ends]:
        """Pairs that need no train themselves, but may bring sets back or carry others."""
        if not (self.changes.return_sets or self.changes.through):
            return []
        pairs = [(a, b) for a, b in permutations(self._named, 2) if self.priced_types((a, b))]
        if len(pairs) <= _MOST_PAIRS or not self.case.segments:
            return pairs
        self.is_pruned = True
        km = {
            ends: min(self.network.distance_km(kind.id, *ends) for kind in self.types)
            for ends in pairs
            if not self._budget.is_spent
        }
        return [(b, a) for a, b in self.rows] + sorted(km, key=km.__getitem__)[: _MOST_PAIRS // 2]

    def _detours(self) -> Iterator[CandidateRun]:
        """Other routes for the pairs with demand, and for their way back."""
        track = self.network.track
        needs: dict[Ends, int] = {}
        if self.changes.return_sets:
            needs = {(b, a): self.most_needed((a, b)) for a, b in self.rows}
        needs |= {ends: max(needs.get(ends, 0), self.most_needed(ends)) for ends in self.rows}
        runs = [run for run in self.runs if run.arcs and run.ends in needs]
        wanted = np.zeros(track.slot_count)
        for ends, arcs in {(run.ends, run.arcs) for run in runs}:
            wanted[track.slot[list(arcs)]] += needs[ends]
        # A pair's own trains may all take a detour, on top of those whose shortest route it is.
        for run in runs:
            if self._budget.is_spent:
                return
            asking = wanted + needs[run.ends]
            asking[track.slot[list(run.arcs)]] -= needs[run.ends]
            for arcs in self.network.detours(run.type, run.arcs, asking):
                yield self._run(self.case.train_type[run.type], run.ends, arcs, is_detour=True)

    def _run(self, kind: TrainType, ends: Ends, arcs: Arcs, *, is_detour: bool) -> CandidateRun:
        stops: Stops = ends
        if self.changes.through and arcs:
            passed = (self.case.stations[i].id for i in self.network.track.stations(arcs))
            stops = tuple(station for station in passed if station in self._named)
        if row := self._costs.get((kind.id, frozenset(ends))):
            loaded = row.loaded_cost
            empty = loaded if row.empty_cost is None else row.empty_cost
        else:
            loaded = empty = self.network.price(kind.id, arcs)
        fixed = kind.fixed_cost
        return CandidateRun(
            kind.id, kind.seats or 0, stops, arcs, is_detour, fixed + loaded, fixed + empty
        )

    def _pair_caps(self) -> Iterator[Cap]:
        for ends, row in self.rows.items():
            if row.max_trains is not None and (runs := self.between.get(ends)):
                yield Cap("pair", "|".join(ends), self.label(ends), row.max_trains, tuple(runs))

    def _station_caps(self) -> Iterator[Cap]:
        track = self.network.track
        for station in self._named if self.case.stations else ():
            room = self.network.room[track.arc_count + track.station_number[station]]
            runs = tuple(run for run in self.runs if run.stops[0] == station)
            if runs and isfinite(room):
                yield Cap("station", station, self.name(station), int(room), runs)

    def _segment_caps(self) -> Iterator[Cap]:
        """Of segments that carry the very same runs, only the tightest can matter."""
        track, room = self.network.track, self.network.room.tolist()
        users = defaultdict(list)
        for run in self.runs:
            for slot in track.slot[list(run.arcs)].tolist():
                if room[slot] < inf:
                    users[slot].append(run)
        tightest = {tuple(users[s]): s for s in sorted(users, key=room.__getitem__, reverse=True)}
        for runs, slot in sorted(tightest.items(), key=lambda item: item[1]):
            yield Cap("segment", track.place(slot).id, track.label(slot), int(room[slot]), runs)
