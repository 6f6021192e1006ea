"""Small cases and plans, written out by hand. Stations are letters, and times are minutes."""

from dataclasses import replace
from itertools import pairwise

from solvers.insertion import Timing
from solvers.railway import (
    AcceptedTrain,
    Call,
    Case,
    Closure,
    CostRule,
    InsertionChanges,
    Scenario,
    Segment,
    Station,
    Train,
    TrainType,
)
from solvers.repathing import Assignment
from solvers.rescheduling.plan import Order, Part, Reason, TimedAssignment, TimedPlan

FREE = CostRule(id="free", kind="running", per="km", mode=0)


def calls(path):
    """Reads "A100 B110-112 C122": at B from minute 110 until 112."""
    found = []
    for word in path.split():
        arrives, _, departs = word[1:].partition("-")
        found.append(Timing(word[0], float(arrives), float(departs or arrives)))
    return tuple(found)


def route(path):
    return tuple("".join(sorted(a.station + b.station)) for a, b in pairwise(calls(path)))


def railway(trains, *, stations=None, segments=None, kind=None, rows=None, **tables):
    """The line A B C D, with a way round from B to C by E. Every segment takes 10 minutes.

    `stations`, `segments` and `rows` change single rows by id, and `kind` the type `local`.
    """
    stations, segments, rows = stations or {}, segments or {}, rows or {}
    return Case(
        stations=[Station(id=name, **stations.get(name, {})) for name in "ABCDE"],
        segments=[
            Segment(id=name, start=name[0], end=name[1], length_km=10, **segments.get(name, {}))
            for name in ("AB", "BC", "CD", "BE", "CE")
        ],
        train_types=[
            TrainType(id="local", speed_kmh=60, **(kind or {})),
            TrainType(id="other", speed_kmh=60, stock="other" if kind else ""),
        ],
        trains=[
            Train(
                id=name,
                origin=calls(path)[0].station,
                destination=calls(path)[-1].station,
                route=route(path),
                **{"type": "local", **rows.get(name, {})},
            )
            for name, path in trains.items()
        ],
        timetable=[
            Call(train=name, station=call.station, arrives=call.arrives, departs=call.departs)
            for name, path in trains.items()
            for call in calls(path)
        ],
        **{"costs": [FREE], **tables},
    )


def closed(place="CE", start=0, until=1, capacity=0, *, extra=None, **changes):
    """One closure. The usual one hinders nothing, and leaves the whole day open to change."""
    column = "station" if len(place) == 1 else "segment"
    closure = Closure(**{column: place}, start=start, until=until, capacity=capacity)
    if extra:
        times = [(call.arrives, call.departs) for call in calls(extra)]
        train = AcceptedTrain(
            id="X", type="local", origin=extra[0], segments=route(extra), times=times
        )
        changes["insertion"] = InsertionChanges(accepted=[train])
    return Scenario(closures=[closure], **changes)


def part(path, late_min=0, **links):
    return Part(segments=route(path), calls=calls(path), late_min=late_min, **links)


def changed(train, outcome, *parts, order_at="B", **fields):
    order = Order(train=train, action="hold", station=order_at, time=0, reason=Reason("closure"))
    usual = {
        "count": 1,
        "cost": 0,
        "segments": parts[0].segments if parts else (),
        "calls": parts[0].calls if parts else (),
        "added_min": max((p.late_min for p in parts), default=0),
        "orders": (order,),
    }
    return TimedAssignment(
        train=train, outcome=outcome, parts=parts, retimed_from=0, **(usual | fields)
    )


def held(case, train, path, *, formed_by=None, forms=None, **fields):
    """The train on its whole route at new times."""
    due = case.calls[train][-1].arrives + 1440 * fields.get("day", 0)
    late_min = max(0, calls(path)[-1].arrives - due)
    whole = part(path, late_min, formed_by=formed_by, forms=forms)
    return changed(train, "held" if late_min else "planned", whole, **fields)


def plan(case, *changes, **fields):
    """The other trains run as planned."""
    names = {a.train for a in changes}
    kept = [
        Assignment(train=t.id, count=t.count, outcome="planned", segments=t.route, cost=0)
        for t in case.trains
        if t.id not in names
    ]
    whole = TimedPlan(
        status="feasible",
        cost=sum(a.count * a.cost for a in changes),
        bound=0,
        seconds=0,
        assignments=(*changes, *kept),
        quantities={},
    )
    return replace(whole, **fields)
