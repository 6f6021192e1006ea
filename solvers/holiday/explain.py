"""Turns an allocation into a plan, with the reasons why passengers are left behind."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from solvers.holiday.candidates import CandidateRun, Candidates, Cap, Ends, Stops
from solvers.holiday.model import TOLERANCE, Allocation, legs_of, seats_by_line
from solvers.holiday.plan import Limit, Pair, Plan, Service
from solvers.holiday.search import ParetoPoint

_MOST_NAMED = 3
_DEARER = "There is room for another train, at a higher cost."
_NO_TIME = "There is room for another train, but the search ended before it was added."


def explained_plan(
    candidates: Candidates, point: ParetoPoint, notes: tuple[str, ...], seconds: float
) -> Plan:
    allocation, trains = point.allocation, point.allocation.trains
    used = {cap: sum(trains[run] for run in cap.runs) for cap in candidates.caps}
    obstacles = _BindingLimits(
        candidates,
        [cap for cap in candidates.caps if used[cap] >= cap.capacity],
        _DEARER if point.is_fewest else _NO_TIME,
    )
    served: dict[Ends, float] = defaultdict(float)
    for (_, ends), riders in allocation.riding.items():
        served[ends] += riders

    pairs, binding, seats = [], set(), _seats(allocation)
    for ends, passengers in candidates.passengers.items():
        carried, reason = passengers, ""
        if served[ends] < passengers - TOLERANCE:
            carried = round(served[ends], 6)
            caps, reason = obstacles.explain(ends)
            binding.update(caps)
        offered = max(carried, round(seats[ends], 6))
        pairs.append(Pair(*ends, passengers, carried, offered, carried / (offered or 1), reason))

    if not point.is_fewest:
        notes += ("The search ended early: it may be possible to serve more passengers.",)
    return Plan(
        status="optimal" if point.is_proven else "feasible",
        cost=allocation.cost,
        bound=allocation.cost if point.is_proven else min(max(point.bound, 0.0), allocation.cost),
        unserved=allocation.unserved,
        seconds=seconds,
        notes=notes,
        trains=tuple(_services(candidates, allocation)),
        pairs=tuple(pairs),
        limits=tuple(Limit(c.kind, c.id, c.label, c.capacity, used[c], c in binding) for c in used),
        timed_out=not point.is_proven,
    )


def _services(candidates: Candidates, allocation: Allocation) -> Iterator[Service]:
    ridden = {stops for stops, _ in allocation.riding}
    run_empty = {run.ends for run in allocation.empty}
    for run in (run for runs in candidates.between.values() for run in runs):
        loaded, empty = allocation.loaded[run], allocation.empty[run]
        if not loaded + empty:
            continue
        cost = round(loaded * run.loaded_cost + empty * run.empty_cost, 6)
        # The model calls every train loaded unless running empty saves something.
        is_idle = run.stops not in ridden and run.empty_cost == run.loaded_cost
        if is_idle and run.ends[::-1] not in run_empty:
            loaded, empty = 0, loaded
            run_empty.add(run.ends)
        segments = candidates.network.track.segment_ids(run.arcs)
        stops = run.stops if loaded else run.ends
        yield Service(*run.ends, run.type, loaded, empty, segments, stops, cost)


def _seats(allocation: Allocation) -> dict[Stops, float]:
    """Each pair's seats. Those of a through train are shared out on the pair's fullest leg."""
    by_line = seats_by_line(allocation.loaded)
    seats: dict[Stops, float] = defaultdict(float)
    seats.update({stops: count for stops, count in by_line.items() if len(stops) == 2})
    shared = {key: riders for key, riders in allocation.riding.items() if len(key[0]) > 2}
    aboard: dict[tuple[Stops, int], float] = defaultdict(float)
    for (stops, ends), riders in shared.items():
        for leg in legs_of(stops, ends):
            aboard[stops, leg] += riders
    for (stops, ends), riders in shared.items():
        fullest = max(aboard[stops, leg] for leg in legs_of(stops, ends))
        seats[ends] += by_line[stops] * riders / fullest
    return seats


class _BindingLimits:
    """What stands in the way of one more train."""

    def __init__(self, candidates: Candidates, full: list[Cap], if_room: str) -> None:
        """`if_room` is the reason to give where nothing does."""
        self._candidates, self._if_room = candidates, if_room
        self._full: dict[CandidateRun, list[Cap]] = defaultdict(list)
        for cap in full:
            for run in cap.runs:
                self._full[run].append(cap)
        self._leaving: dict[tuple[str, str], list[CandidateRun]] = defaultdict(list)
        for run in candidates.runs:
            self._leaving[run.type, run.stops[0]].append(run)
        self._blocking: dict[CandidateRun, list[Cap] | None] = {}

    def explain(self, ends: Ends) -> tuple[list[Cap], str]:
        """The full caps that keep a pair from having another train, and the reason in words."""
        candidates = self._candidates
        runs = [run for stops in candidates.lines_for[ends] for run in candidates.lines[stops]]
        if not runs:
            return [], why_no_train(candidates, ends)
        caps: Counter[Cap] = Counter()
        for run in runs:
            if run not in self._blocking:
                self._blocking[run] = self._full[run] or self._on_the_way_back(run)
            if (blocking := self._blocking[run]) is None:
                return [], self._if_room
            caps.update(blocking)
        named = [str(cap) for cap, _ in caps.most_common(_MOST_NAMED)]
        if len(caps) > len(named):
            named.append(f"other full limits: {len(caps) - len(named)}")
        if not all(self._full[run] for run in runs):
            named.insert(0, "The train set could not return")
        return list(caps), f"{'; '.join(named)}."

    def _on_the_way_back(self, run: CandidateRun) -> list[Cap] | None:
        """The caps that keep a run's set from returning, or None if it can or need not."""
        if not self._candidates.changes.return_sets:
            return None
        reached, blocked = [run.stops[-1]], []
        for station in reached:
            for onward in self._leaving[run.type, station]:
                if self._full[onward]:
                    blocked.append(onward)
                elif onward.stops[-1] == run.stops[0]:
                    return None
                elif onward.stops[-1] not in reached:
                    reached.append(onward.stops[-1])
        exits = (onward for onward in blocked if onward.stops[-1] not in reached)
        return list(dict.fromkeys(cap for onward in exits for cap in self._full[onward]))


def why_no_train(candidates: Candidates, ends: Ends) -> str:
    """Why no train can run between two stations."""
    if closed := [station for station in ends if station in candidates.network.closed]:
        return f"{candidates.name(closed[0])} is closed."
    if not candidates.priced_types(ends):
        return "The run_costs table has no row for these stations and a train type with seats."
    return "No open route takes a passenger train between these stations."
