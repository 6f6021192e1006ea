"""Moves as a plan that people can follow: named routes, rounds and reasons."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import count

import numpy as np

from solvers.milp import Budget
from solvers.parallel.candidates import CandidateRoute, RoutePool
from solvers.parallel.damping import FlowMove, score
from solvers.parallel.overflow import Overflow
from solvers.parallel.plan import Assignment, Flow, Method, ParallelRoute, Plan, Round
from solvers.parallel.reasons import obstacles
from solvers.track.landmarks import via
from solvers.track.track import Floats, Ints

_SHORTEST_LISTED = 3
_NO_TIME = "The time limit ran out before a route, or the reason why none fits, was found."


class Explainer:
    def __init__(
        self,
        overflow: Overflow,
        pools: Sequence[RoutePool],
        used: Sequence[FlowMove],
        budget: Budget,
    ) -> None:
        """`used` holds the moves of every plan to explain, so that all name their routes alike.

        Once time is up, unused routes are no longer listed, nor obstacles sought.
        """
        self._budget, self._listing = budget, budget.share(0.6)
        self._overflow, self._pools, self._track = overflow, pools, overflow.track
        self._names = [
            self._name_routes(pool, [move.route for move in used if move.flow == flow])
            for flow, pool in enumerate(pools)
        ]
        self._is_listing_cut = self._listing.is_spent

    def plan(
        self,
        method: Method,
        moves: Sequence[FlowMove],
        seconds: float,
        *,
        is_proven: bool,
        timed_out: bool,
    ) -> Plan:
        overflow, room = self._overflow, self._overflow.spare.copy()
        taken: Counter[CandidateRoute] = Counter()
        for move in moves:
            taken[move.route] += move.trains
            np.subtract.at(room, move.route.slots, move.trains)
        routes = {
            route: self._describe(pool, route, name, taken[route])
            for pool, names in zip(self._pools, self._names, strict=True)
            for route, name in names.items()
        }
        flows = tuple(
            self._flow(
                pool, tuple(map(routes.__getitem__, names)), sum(map(taken.__getitem__, names))
            )
            for pool, names in zip(self._pools, self._names, strict=True)
        )
        placed, generalised_km = score(moves)
        return Plan(
            method=method,
            status="optimal" if is_proven else "feasible",
            placed=placed,
            cancelled=sum(flow.cancelled for flow in flows),
            generalised_km=generalised_km,
            seconds=seconds,
            assignments=tuple(self._assignments(moves, flows, room)),
            flows=flows,
            rounds=tuple(self._rounds(moves, routes)) if method == "damping" else (),
            full=self._places(np.flatnonzero((room == 0) & (overflow.capacity > 0))),
            timed_out=timed_out or self._is_listing_cut or self._budget.is_spent,
        )

    def _name_routes(
        self, pool: RoutePool, used: Sequence[CandidateRoute]
    ) -> dict[CandidateRoute, str]:
        """The routes to list. The shortest are numbered first, so damping does not rename them."""
        track, planned = self._track, pool.flow.journey.planned
        shortest = [] if self._listing.is_spent else self._shortest(pool)
        overridden = list(map(pool.candidate, pool.overrides))
        listed = [
            *([pool.candidate(planned)] if planned else []),
            *(route for route in overridden if route.override.name),
            *shortest,
            *sorted([*overridden, *used], key=lambda route: route.length_km),
        ]
        taken = {route.id for route in track.case.routes}
        numbers = (name for name in map(str, count(1)) if name not in taken)
        return {
            route: route.override.name or ("planned" if route.arcs == planned else next(numbers))
            for route in dict.fromkeys(listed)
        }

    def _shortest(self, pool: RoutePool) -> list[CandidateRoute]:
        *_, usable = pool.networks(self._overflow.spare)
        shortest: list[CandidateRoute] = []
        for route in pool.extend(usable, _SHORTEST_LISTED, self._track.km):
            if not any(pool.are_twins(route.arcs, other.arcs) for other in shortest):
                shortest.append(route)
        if 0 < len(shortest) < _SHORTEST_LISTED:
            return pool.distinct(usable, _SHORTEST_LISTED, self._track.km)
        return shortest

    def _describe(
        self, pool: RoutePool, route: CandidateRoute, name: str, moved: int
    ) -> ParallelRoute:
        flow, segments = pool.flow, self._track.segment_ids(route.arcs)
        is_planned = route.arcs == flow.journey.planned
        return ParallelRoute(
            name=name,
            key=route.override.key
            or route.override.name
            or "|".join(min(segments, segments[::-1]) if self._is_two_way(route) else segments),
            via=via(self._track, flow.journey.planned, route.arcs),
            segments=segments,
            length_km=route.length_km,
            detour_rate=route.detour_rate,
            added_min=route.added_min,
            max_tonnes=route.max_tonnes,
            spare=float(self._overflow.spare[route.slots].min()) if route.is_allowed else 0.0,
            factors=route.factors,
            damping=route.damping,
            source=route.override.source,
            trains_before=(flow.count + flow.staying) * is_planned,
            trains=moved + flow.staying * is_planned,
        )

    def _is_two_way(self, route: CandidateRoute) -> bool:
        return bool(self._track.runnable[np.array(route.arcs) ^ 1].all())

    def _flow(self, pool: RoutePool, routes: tuple[ParallelRoute, ...], placed: int) -> Flow:
        case, journey = self._overflow.case, pool.flow.journey
        return Flow(
            trains=tuple(case.trains[row].id for row, _ in pool.flow.rows),
            type=journey.type,
            origin=case.stations[journey.origin].id,
            destination=case.stations[journey.destination].id,
            moved=pool.flow.count,
            cancelled=pool.flow.count - placed,
            cause=self._cause(pool),
            routes=routes,
        )

    def _cause(self, pool: RoutePool) -> str:
        overflow, slots = self._overflow, self._track.slots(pool.flow.journey.planned)
        return overflow.traffic.shortage(slots, overflow.capacity) or "It has no planned route."

    def _rounds(
        self, moves: Sequence[FlowMove], routes: dict[CandidateRoute, ParallelRoute]
    ) -> Iterator[Round]:
        room, waiting = self._overflow.spare.copy(), sum(pool.flow.count for pool in self._pools)
        for flow, route, trains in moves:
            np.subtract.at(room, route.slots, trains)
            filled, waiting = route.slots[room[route.slots] == 0], waiting - trains
            yield Round(
                flow=flow,
                route=routes[route],
                count=trains,
                waiting=waiting,
                filled=self._places(filled),
                full_at=self._track.label(filled[0]) if len(filled) else "",
            )

    def _places(self, slots: Ints) -> tuple[tuple[str, str], ...]:
        track = self._track
        places = (
            ("segment" if s < track.arc_count else "station", track.place(s).id) for s in slots
        )
        return tuple(dict.fromkeys(places))

    def _assignments(
        self, moves: Sequence[FlowMove], flows: Sequence[Flow], room: Floats
    ) -> Iterator[Assignment]:
        overflow, trains = self._overflow, self._overflow.case.trains
        by_row = defaultdict(list)
        for row in np.flatnonzero(overflow.staying).tolist():
            train, staying = trains[row], int(overflow.staying[row])
            by_row[row].append(
                Assignment(train=train.id, count=staying, outcome="planned", segments=train.route)
            )
        waiting = [dict(pool.flow.rows) for pool in self._pools]
        for flow, route, places in moves:
            is_usual = route.arcs == self._pools[flow].usual
            for row, left in waiting[flow].items():
                if share := min(places, left):
                    waiting[flow][row], places = left - share, places - share
                    moved = Assignment(
                        train=trains[row].id,
                        count=share,
                        outcome="planned" if is_usual else "diverted",
                        segments=self._track.segment_ids(route.arcs),
                        generalised_km=route.generalised_km,
                        reason=flows[flow].cause,
                    )
                    by_row[row].append(moved)
        for pool, explained_flow, rows in zip(self._pools, flows, waiting, strict=True):
            reason = ""
            if explained_flow.cancelled:
                found = [_NO_TIME] if self._budget.is_spent else obstacles(overflow, pool, room)
                reason = " ".join([explained_flow.cause, *found])
            for row, left in rows.items():
                gone = Assignment(
                    train=trains[row].id,
                    count=left,
                    outcome="cancelled",
                    segments=(),
                    reason=reason,
                )
                if left:
                    by_row[row].append(gone)
        return (assignment for row in sorted(by_row) for assignment in by_row[row])
