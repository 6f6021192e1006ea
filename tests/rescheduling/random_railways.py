"""Made-up railways and incidents with a bit of everything, for the checker to judge plans on."""

from itertools import pairwise
from random import Random

import networkx as nx

from solvers.railway import (
    AcceptedTrain,
    Call,
    Case,
    Closure,
    CostRule,
    InsertionChanges,
    PassengerFlow,
    Pin,
    Scenario,
    Segment,
    Settings,
    Station,
    Train,
    TrainType,
)
from solvers.track.timetable import planned_runs

COSTS = [
    CostRule(id="run", kind="running", per="km", mode=2),
    CostRule(id="late", kind="social", per="minute", mode=8),
    CostRule(id="stop", kind="social", per="stop", mode=150),
    CostRule(id="cancel", kind="cancel", per="train", mode=900),
    CostRule(id="lost", kind="cancel", per="km", mode=3),
]


def random_railway(seed):
    """A line with a branch and perhaps a way round. Its timetable was made with no care at all."""
    rng = Random(seed)
    line = [f"S{n}" for n in range(rng.randint(5, 8))]
    links = [*pairwise(line), (line[2], "B1"), ("B1", "B2")]
    if rng.random() < 0.5:
        links.append(("B1", line[-2]))
    graph, ends = nx.Graph(links[: len(line) + 1]), (line[0], line[-1], "B2")
    knows_tracks, knows_turns = rng.random() < 0.8, rng.random() < 0.7
    stations = [
        Station(
            id=name,
            loop=name in ends or rng.random() < 0.85,
            tracks=rng.choice([1, 2, 2, 2, 3]) if knows_tracks else None,
            can_turn=rng.random() < 0.5 if knows_turns else None,
            depot=rng.random() < (0.7 if name in ends else 0.1),
        )
        for name in graph
    ]
    segments = [
        Segment(id=a + b, start=a, end=b, length_km=rng.randint(3, 9), tracks=tracks)
        for a, b in links
        for tracks in [rng.choice([1, 1, 2, 2, 2, 2, 3, 4])]
    ]
    stock = rng.choice(["", "fleet", "fleet"])
    types = [
        TrainType(id=name, speed_kmh=speed, stock=stock, turn_min=rng.randint(3, 8))
        for name, speed in (("slow", 60), ("fast", 100))
    ]
    trains, calls = _trains(rng, graph, ends, segments, types)
    journeys = [
        PassengerFlow(origin=a, destination=b, start=0, until=1440, passengers=rng.randint(1, 3000))
        for a, b in (rng.sample(sorted(graph), 2) for _ in range(rng.choice([0, 8])))
    ]
    people = [CostRule(id="people", kind="social", per="passenger_minute", mode=0.25)]
    return Case(
        settings=Settings(headway_min=rng.choice([2, 3])),
        stations=stations,
        segments=segments,
        train_types=types,
        trains=trains,
        timetable=calls,
        costs=COSTS + people * bool(journeys),
        journeys=journeys,
    )


def _trains(rng, graph, ends, segments, types):
    """Each set runs out and back a few times, in the morning or around midnight."""
    between = {frozenset((s.start, s.end)): s for s in segments}
    trains, calls, first = [], [], rng.choice([420, 420, 1320])
    for unit in range(rng.randint(3, 7)):
        route, kind = nx.shortest_path(graph, *rng.sample(ends, 2)), rng.choice(types)
        time = first + rng.randint(0, 120)
        for leg in range(rng.choice([2, 2, 4])):
            name, used = f"{unit}.{leg}", [between[frozenset(pair)] for pair in pairwise(route)]
            calls.append(Call(train=name, station=route[0], departs=time))
            for station, segment in zip(route[1:], used, strict=True):
                arrives = time + round(60 * segment.length_km / kind.speed_kmh + 0.5)
                time = arrives + rng.choice([0, 1, 1, 3])
                calls.append(Call(train=name, station=station, arrives=arrives, departs=time))
            ids = tuple(segment.id for segment in used)
            trains.append(
                Train(id=name, type=kind.id, origin=route[0], destination=route[-1], route=ids)
            )
            route, time = route[::-1], time + rng.randint(4, 25)
    return trains, calls


def random_incident(case, seed):
    """One to three closures of all kinds near some train, and at times pins or an extra train."""
    rng, closures, runs = Random(seed), [], planned_runs(case)
    around = int(rng.choice(list(runs.values())).departs[0])
    for _ in range(rng.choice([1, 1, 2, 3])):
        segment = case.segment[rng.choice(case.train[rng.choice(list(runs))].route)]
        place = {"station": segment.end} if rng.random() < 0.2 else {"segment": segment.id}
        start = (around + rng.randint(0, 40)) % 1440
        times = {"start": start, "until": start + rng.choice([5, 15, 40, 90, 300])}
        odd = rng.choice([{}] * 9 + [{"until": None}, {"capacity": 1}])
        if closures and rng.random() < 0.1:
            odd = {"start": None, "until": None}
        closures.append(Closure(**place, **times | odd))
    pins = [
        Pin(train=train, action=rng.choice(["hold", "turn", None]))
        for train in rng.sample(list(runs), rng.choice([0, 0, 0, 1, 2]))
    ]
    accepted = [_extra_train(case, rng, around)] if rng.random() < 0.15 else []
    return Scenario(closures=closures, pins=pins, insertion=InsertionChanges(accepted=accepted))


def _extra_train(case, rng, around):
    like = case.train[rng.choice(list(planned_runs(case)))]
    run = planned_runs(case)[like.id]
    shift = around + rng.randint(45, 120) - run.departs[0]
    times = tuple(zip((run.arrives + shift).tolist(), (run.departs + shift).tolist(), strict=True))
    return AcceptedTrain(
        id="extra", type=like.type, origin=like.origin, segments=like.route, times=times
    )


def busy_incident(case, seed):
    """One segment is closed just before some train comes to it."""
    rng = Random(seed)
    run = rng.choice(list(planned_runs(case).values()))
    position = rng.randrange(len(run.arcs))
    start = max(0, int(run.departs[position]) - rng.randint(0, 10))
    until = start + rng.choice([5, 10, 20, 30, 45, 60, 90, 120, 180])
    segment = case.segments[run.arcs[position] >> 1]
    return Scenario(closures=[Closure(segment=segment.id, start=start, until=until)])
