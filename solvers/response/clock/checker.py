"""Verifies a plan on the clock from the tables alone. It shares no code with the solver."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from math import inf, isclose

from solvers.audit import fits
from solvers.audit.times import (
    SLIP_MIN,
    Move,
    accepted_moves,
    clashes,
    days_later,
    least_minutes,
    meets,
    moves_of,
    span_of,
    timetabled,
)
from solvers.railway import Case, Scenario, Train
from solvers.repathing import checker as for_the_period
from solvers.repathing.plan import Assignment, Plan

_USUAL_HEADWAY_MIN = 3.0
_DAYS_AROUND = range(-3, 5)


def check(case: Case, scenario: Scenario, plan: Plan) -> list[str]:
    """Every way in which a plan from `respond` breaks the rules. A sound plan has none."""
    planned = {train.id: timetabled(case, train) for train in case.trains if train.count}
    is_timed = any(abs(end) < inf for c in scenario.closures_in(case) for end in span_of(c))
    if not (is_timed and any(planned.values())):
        return for_the_period.check(case, scenario, plan)
    found = [
        f"{train.id} stands for {train.count} trains, but the plan has {placed}."
        for train in case.trains
        if (placed := sum(a.count for a in plan.assignments if a.train == train.id)) != train.count
    ]
    timed = [a for a in plan.assignments if planned[a.train]]
    day = {a.train: getattr(a, "day", 0) for a in timed}
    others = [
        move._replace(train=f"{name} of day {other:+}")
        for name in day
        for other in _DAYS_AROUND
        if other != day[name]
        for move in days_later(planned[name], other)
    ]
    found += _missed_on_other_days(case, scenario, timed, planned)
    planned = {name: days_later(planned[name], day[name]) for name in day}
    actual = {a.train: _moves(case, a) if hasattr(a, "calls") else planned[a.train] for a in timed}
    others += [*accepted_moves(case, scenario), *(m for own in actual.values() for m in own)]
    headway = scenario.headway_in(case) or case.settings.headway_min or _USUAL_HEADWAY_MIN
    for a in timed:
        own, old = actual[a.train], planned[a.train]
        new = [move for index, move in enumerate(own) if not _is_kept(move, old[index : index + 1])]
        found += _against_closures(case, scenario, a, own, old, new)
        found += _against_the_track(case, case.train[a.train], own, old, new)
        found += clashes(case, new, others, headway) if new else []
        found += _misnamed(case, scenario, a, own, old)
    if not isclose(sum(a.count * a.cost for a in plan.assignments), plan.cost, rel_tol=1e-9):
        found.append(f"The trains' costs do not add up to {plan.cost}.")
    return found


def _missed_on_other_days(
    case: Case, scenario: Scenario, timed: Sequence[Assignment], planned: Mapping[str, list[Move]]
) -> Iterator[str]:
    """The timetable repeats, so a train left as planned also ran yesterday and runs tomorrow."""
    for closure in scenario.closures_in(case):
        since, until = span_of(closure)
        if closure.capacity or until - since == inf:
            continue
        for a, day in product((a for a in timed if a.outcome == "planned"), (-1, 1)):
            moves = days_later(planned[a.train], day)
            ahead = [move for move in moves if move.enters >= since - SLIP_MIN]
            if meets(case, closure, ahead, from_origin=ahead == moves):
                yield f"{a.train} of day {day:+} enters {closure.segment or closure.station}."


def _moves(case: Case, a: Assignment) -> list[Move]:
    times = [(call.arrives, call.departs) for call in getattr(a, "calls", ())]
    return moves_of(case, a.train, case.train[a.train].origin, a.segments, times)


def _is_kept(move: Move, old: Sequence[Move]) -> bool:
    return any(
        move[:3] == o[:3]
        and max(abs(move.enters - o.enters), abs(move.leaves - o.leaves)) < SLIP_MIN
        for o in old
    )


def _against_closures(
    case: Case, scenario: Scenario, a: Assignment, own: list[Move], old: list[Move], new: list[Move]
) -> Iterator[str]:
    closures = scenario.closures_in(case)
    for closure in closures:
        # A train that is already heading for a station when that closes cannot be stopped.
        stoppable = [
            move for move in own if move in new or move.enters >= span_of(closure)[0] - SLIP_MIN
        ]
        if not closure.capacity and meets(
            case, closure, stoppable, from_origin=stoppable[:1] == own[:1]
        ):
            yield f"{a.train} enters {closure.segment or closure.station} while it is closed."
    met = [closure for closure in closures if meets(case, closure, old)]
    if a.outcome != "planned" and not (met or a.pinned):
        yield f"{a.train} is {a.outcome}, though it meets no closure."
    now = min((span_of(closure)[0] for closure in met or closures), default=inf)
    for index, move in enumerate(old):
        if move.enters < now - SLIP_MIN and not _is_kept(move, own[index : index + 1]):
            yield f"{a.train} is changed on {move.segment}, which it entered before the incident."


def _against_the_track(
    case: Case, train: Train, own: list[Move], old: list[Move], new: list[Move]
) -> Iterator[str]:
    kind = case.train_type[train.type]
    for index, move in enumerate(own):
        if move not in new:
            continue
        segment = case.segment[move.segment]
        timed = [m.leaves - m.enters for m in old if m[1:3] == move[1:3]]
        if not timed and (
            segment.exit_from(move.entry) is None
            or not fits(case, train, segment, may_detach=False)
        ):
            yield f"{train.id} may not use {move.segment} from {move.entry}."
        if move.leaves - move.enters < min(timed or [least_minutes(kind, segment)]) - SLIP_MIN:
            yield f"{train.id} runs too fast on {move.segment}."
        if move.enters < (own[index - 1].leaves if index else old[0].enters) - SLIP_MIN:
            yield f"{train.id} leaves {move.entry} too early."


def _misnamed(
    case: Case, scenario: Scenario, a: Assignment, own: list[Move], old: list[Move]
) -> Iterator[str]:
    train, route, planned = case.train[a.train], a.segments, tuple(move.segment for move in old)
    ends = case.stations_along(train.origin, route)[-1] == train.destination
    is_right = {
        "planned": route == planned and all(map(_is_kept, own, ([move] for move in old))),
        "held": route == planned,
        "diverted": route != planned and ends,
        "turned": 0 < len(route) < len(planned) and route == planned[: len(route)],
        "cancelled": not route,
    }
    if not is_right[a.outcome] or len(own) != len(route):
        yield f"{a.train} is wrongly called {a.outcome}."
    elif a.outcome in ("held", "diverted"):
        late_min = max(0, own[-1].leaves - old[-1].leaves)
        if abs(late_min - a.added_min) > SLIP_MIN:
            yield f"{a.train} is {late_min:g} min late, not {a.added_min:g}."
        if abs((cost := _running_cost(case, scenario, a)) - a.cost) > 1e-3:
            yield f"{a.train} costs {cost}, not {a.cost}."


def _running_cost(case: Case, scenario: Scenario, a: Assignment) -> float:
    cost = 0.0
    for rule in case.cost_rules:
        if rule.kind != "cancel" and rule.charges(case.train[a.train].type):
            used = [
                s.length_km for s in map(case.segment.__getitem__, a.segments) if rule.matches(s)
            ]
            amounts = {
                "km": sum(used),
                "train": len(used),
                "minute": a.added_min,
                "stop": len(a.missed_stops),
            }
            cost += amounts[rule.per] * scenario.price(rule)
    return cost
