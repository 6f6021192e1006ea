"""Moves as a plan that people can follow: named routes, rounds and reasons."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import count

import numpy as np

from solvers.parallel.damping import Move, score
from solvers.parallel.menu import Candidate, Menu
from solvers.parallel.plan import Assignment, Flow, Method, ParallelRoute, Plan, Round
from solvers.parallel.reasons import obstacles
from solvers.parallel.shift import Shift
from solvers.track.landmarks import via
from solvers.track.track import Floats, Ints

_SHORTEST_LISTED = 3


class Teller:
    def __init__(self, shift: Shift, menus: Sequence[Menu], used: Sequence[Move]) -> None:
        """`used` holds the moves of every plan to be told, so that all name their routes alike."""
        self._shift, self._menus, self._track = shift, menus, shift.track
        self._names = [
            self._name_routes(menu, [move.route for move in used if move.flow == flow])
            for flow, menu in enumerate(menus)
        ]

    def plan(
        self, method: Method, moves: Sequence[Move], seconds: float, *, is_proven: bool
    ) -> Plan:
        shift, room = self._shift, self._shift.spare.copy()
        taken: Counter[Candidate] = Counter()
        for move in moves:
            taken[move.route] += move.trains
            np.subtract.at(room, move.route.slots, move.trains)
        routes = {
            route: self._describe(menu, route, name, taken[route])
            for menu, names in zip(self._menus, self._names, strict=True)
            for route, name in names.items()
        }
        flows = tuple(
            self._flow(
                menu, tuple(map(routes.__getitem__, names)), sum(map(taken.__getitem__, names))
            )
            for menu, names in zip(self._menus, self._names, strict=True)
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
            full=self._places(np.flatnonzero((room == 0) & (shift.capacity > 0))),
        )

    def _name_routes(self, menu: Menu, used: Sequence[Candidate]) -> dict[Candidate, str]:
        """The routes to list. The shortest are numbered first, so damping does not rename them."""
        track, planned = self._track, menu.flow.journey.planned
        *_, usable = menu.networks(self._shift.spare)
        shortest: list[Candidate] = []
        for route in menu.extend(usable, _SHORTEST_LISTED, track.km):
            if not any(menu.are_twins(route.arcs, other.arcs) for other in shortest):
                shortest.append(route)
        if 0 < len(shortest) < _SHORTEST_LISTED:
            shortest = menu.distinct(usable, _SHORTEST_LISTED, track.km)
        given = list(map(menu.candidate, menu.given))
        listed = [
            *([menu.candidate(planned)] if planned else []),
            *(route for route in given if route.given.name),
            *shortest,
            *sorted([*given, *used], key=lambda route: route.length_km),
        ]
        taken = {route.id for route in track.case.routes}
        numbers = (name for name in map(str, count(1)) if name not in taken)
        return {
            route: route.given.name or ("planned" if route.arcs == planned else next(numbers))
            for route in dict.fromkeys(listed)
        }

    def _describe(self, menu: Menu, route: Candidate, name: str, moved: int) -> ParallelRoute:
        flow, segments = menu.flow, self._track.segment_ids(route.arcs)
        is_planned = route.arcs == flow.journey.planned
        return ParallelRoute(
            name=name,
            key=route.given.key
            or route.given.name
            or "|".join(min(segments, segments[::-1]) if self._is_two_way(route) else segments),
            via=via(self._track, flow.journey.planned, route.arcs),
            segments=segments,
            length_km=route.length_km,
            detour_rate=route.detour_rate,
            added_min=route.added_min,
            max_tonnes=route.max_tonnes,
            spare=float(self._shift.spare[route.slots].min()) if route.is_allowed else 0.0,
            factors=route.factors,
            damping=route.damping,
            source=route.given.source,
            trains_before=(flow.count + flow.staying) * is_planned,
            trains=moved + flow.staying * is_planned,
        )

    def _is_two_way(self, route: Candidate) -> bool:
        return bool(self._track.runnable[np.array(route.arcs) ^ 1].all())

    def _flow(self, menu: Menu, routes: tuple[ParallelRoute, ...], placed: int) -> Flow:
        case, journey = self._shift.case, menu.flow.journey
        return Flow(
            trains=tuple(case.trains[row].id for row, _ in menu.flow.rows),
            type=journey.type,
            origin=case.stations[journey.origin].id,
            destination=case.stations[journey.destination].id,
            moved=menu.flow.count,
            cancelled=menu.flow.count - placed,
            cause=self._cause(menu),
            routes=routes,
        )

    def _cause(self, menu: Menu) -> str:
        shift, slots = self._shift, self._track.slots(menu.flow.journey.planned)
        return shift.traffic.shortage(slots, shift.capacity) or "It has no planned route."

    def _rounds(
        self, moves: Sequence[Move], routes: dict[Candidate, ParallelRoute]
    ) -> Iterator[Round]:
        room, waiting = self._shift.spare.copy(), sum(menu.flow.count for menu in self._menus)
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
        self, moves: Sequence[Move], flows: Sequence[Flow], room: Floats
    ) -> Iterator[Assignment]:
        shift, trains = self._shift, self._shift.case.trains
        by_row = defaultdict(list)
        for row in np.flatnonzero(shift.staying).tolist():
            train, staying = trains[row], int(shift.staying[row])
            by_row[row].append(
                Assignment(train=train.id, count=staying, outcome="planned", segments=train.route)
            )
        waiting = [dict(menu.flow.rows) for menu in self._menus]
        for flow, route, places in moves:
            is_usual = route.arcs == self._menus[flow].usual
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
        for menu, flow_told, rows in zip(self._menus, flows, waiting, strict=True):
            reason = (
                " ".join([flow_told.cause, *obstacles(shift, menu, room)])
                if flow_told.cancelled
                else ""
            )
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
