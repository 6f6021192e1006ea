"""Small cases: one made by hand, with variations, and seeded random ones with their brute force."""

import random
from collections import Counter
from math import inf

from solvers import audit
from solvers.railway import (
    Call,
    Case,
    Closure,
    CostRule,
    Scenario,
    Segment,
    Station,
    Train,
    TrainType,
)
from solvers.repathing import checker

RUN = CostRule(id="run", kind="running", per="km", mode=1)
CANCEL = CostRule(id="cancel", kind="cancel", per="train", mode=1000)


def segment(name, km, **more):
    return Segment(id=name, start=name[0], end=name[1], length_km=km, **more)


def triangle(*, changes=None, kind=None, count=3, costs=(RUN, CANCEL), trains=None, **tables):
    """Trains from A to C by B (20 km), which can also go by D (30 km) or by E (50 km).

    `changes` maps the id of a station or segment to the fields that differ.
    """
    changes = changes or {}
    lengths = {"AB": 10, "BC": 10, "AD": 15, "DC": 15, "AE": 25, "EC": 25}
    planned = Train(id="T", type="t", origin="A", destination="C", count=count, route=("AB", "BC"))
    return Case(
        stations=[Station(id=name, **changes.get(name, {})) for name in "ABCDE"],
        segments=[segment(name, km, **changes.get(name, {})) for name, km in lengths.items()],
        train_types=[TrainType(id="t", **kind or {})],
        trains=[planned] if trains is None else trains,
        costs=costs,
        **tables,
    )


def closing(*segments, **more):
    return Scenario(closures=[Closure(segment=name) for name in segments], **more)


def routes(plan):
    """How many trains take each route, with "" for cancelled."""
    counted = Counter()
    for assignment in plan.assignments:
        counted[" ".join(assignment.segments)] += assignment.count
    return dict(counted)


def random_case(seed, *, stations=5, segments=7, trains=3, timetables=True):
    """A case that mixes every feature, with capacities tight enough to bind."""
    rng = random.Random(seed)
    names = [f"n{i}" for i in range(stations)]

    def maybe(chance, value, otherwise=None):
        return value if rng.random() < chance else otherwise

    ends = [(names[i], rng.choice(names[:i])) for i in range(1, stations)]
    ends += [rng.sample(names, 2) for _ in range(segments - len(ends))]
    track = [
        Segment(
            id=f"s{i}",
            start=start,
            end=end,
            length_km=maybe(0.9, rng.randint(1, 40), 0),
            capacity=maybe(0.7, rng.randint(1, 3)),
            single_track=rng.random() < 0.4,
            one_way=rng.random() < 0.1,
            rail_type=rng.choice(["fast", "slow", ""]),
            speed_kmh=maybe(0.8, rng.choice([30, 80, 250])),
            electrified=rng.random() < 0.85,
            max_tonnes=maybe(0.1, 1000),
            max_length_m=maybe(0.1, 400),
        )
        for i, (start, end) in enumerate(ends)
    ]
    fleet, timetable = [], []
    for number in range(trains):
        passed, route = _random_walk(rng, names, track)
        if passed[0] == passed[-1]:
            continue
        name = f"t{number}"
        fleet.append(
            Train(
                id=name,
                type=rng.choice(["express", "freight"]),
                origin=passed[0],
                destination=passed[-1],
                count=rng.choice([1, 1, 2]),
                route=maybe(0.85, route, ()),
            )
        )
        if timetables and rng.random() < 0.6:
            timetable += _random_calls(rng, name, passed)

    def rule(kind, per, most, **more):
        low, mode, high = sorted(rng.randint(0, most) for _ in range(3))
        name = f"{kind}-{per}-{len(more)}"
        return CostRule(id=name, kind=kind, per=per, low=low, mode=mode, high=high, **more)

    costs = [
        rule("running", "km", 5),
        maybe(0.6, rule("running", "km", 20, rail_type=("fast",))),
        maybe(0.6, rule("transfer", "train", 80, segment=(rng.choice(track).id,))),
        maybe(0.7, rule("social", "minute", 12)),
        maybe(0.7, rule("social", "stop", 400)),
        maybe(0.7, rule("cancel", "train", 2500)),
        maybe(
            0.3, rule("cancel", rng.choice(["km", "stop", "minute"]), 50, train_type=("express",))
        ),
    ]
    case = Case(
        stations=[Station(id=name, capacity=maybe(0.25, rng.randint(2, 4))) for name in names],
        segments=track,
        train_types=[
            TrainType(id="express", electric=True, speed_kmh=maybe(0.5, 160)),
            TrainType(
                id="freight", tonnes=2000, length_m=600, rail_types=maybe(0.3, ("slow",), ())
            ),
        ],
        trains=fleet,
        timetable=timetable,
        costs=list(filter(None, costs)),
    )
    closures = [
        Closure(segment=rng.choice(track).id, capacity=rng.choice([0, 0, 1])),
        maybe(0.2, Closure(station=rng.choice(names), capacity=rng.choice([0, 2]))),
    ]
    scenario = Scenario(
        closures=list(filter(None, closures)),
        w_high=rng.choice([0, 0.5]),
        w_low=rng.choice([0, 0.7, 1.5]),
        expand=rng.choice([1, 1, 2]),
        move_any=rng.random() < 0.2,
    )
    return case, scenario


def _random_walk(rng, names, track):
    passed, route = [rng.choice(names)], []
    for _ in range(rng.randint(2, 4)):
        options = [s for s in track if s.exit_from(passed[-1])]
        onward = [s for s in options if s.exit_from(passed[-1]) not in passed]
        if choices := options if rng.random() < 0.15 else onward:
            step = rng.choice(choices)
            route.append(step.id)
            passed.append(step.exit_from(passed[-1]))
    return passed, tuple(route)


def _random_calls(rng, train, passed):
    clock, calls = 480, []
    for position, station in enumerate(passed):
        if 0 < position < len(passed) - 1 and rng.random() < 0.2:
            continue
        arrives, clock = clock, clock + rng.randint(0, 3)
        stops = rng.random() < 0.9
        calls.append(
            Call(train=train, station=station, arrives=arrives, departs=clock, stops=stops)
        )
        clock += rng.randint(2, 40)
    return calls


def brute_force(case, scenario, last_resort):
    """The least cost over every combination of every useful route, priced by the checker."""
    planned = Counter()
    for train in case.trains:
        for place, passes in audit.places(case, train, train.route).items():
            planned[place] += passes * train.count
    over = {place for place, n in planned.items() if n > audit.capacity(case, scenario, place)}

    menus = []
    for train in case.trains:
        candidates = {train.route}
        if (
            scenario.move_any
            or not train.route
            or over & set(audit.places(case, train, train.route))
        ):
            candidates |= {(), *_walks(case, train)}
        menu = []
        for route in candidates:
            cost = checker.train_cost(case, scenario, train, route)
            menu.append((last_resort if cost is None else cost, audit.places(case, train, route)))
        menus += [_undominated(menu)] * train.count

    def best(depth, cost, load, limit):
        if depth == len(menus):
            return cost
        for price, use in menus[depth]:
            fits = all(load[p] + n <= audit.capacity(case, scenario, p) for p, n in use.items())
            if fits and cost + price < limit:
                limit = min(limit, best(depth + 1, cost + price, load + use, limit))
        return limit

    return best(0, 0.0, Counter(), inf)


def _undominated(menu):
    kept = []
    for cost, use in sorted(menu, key=lambda option: (option[0], option[1].total())):
        if not any(other <= use for _, other in kept):
            kept.append((cost, use))
    return kept


def _walks(case, train):
    """Every walk that repeats a station only after serving a stop: no other can be cheapest."""
    kind = case.train_type[train.type]
    stops = [call.station for call in case.calls.get(train.id, ())][1:-1]

    def extend(here, route, seen, ahead):
        if here == train.destination:
            yield route
        if here in ahead:
            yield from extend(here, route, {here}, ahead[ahead.index(here) + 1 :])
        for step in case.segments:
            there = step.exit_from(here)
            if there and there not in seen and not kind.barred_from(step):
                yield from extend(there, (*route, step.id), seen | {there}, ahead)

    return extend(train.origin, (), {train.origin}, stops)
