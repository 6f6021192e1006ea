"""Made-up railways and incidents with a bit of everything, for the checker to judge plans on."""

from itertools import pairwise
from math import inf
from random import Random

import networkx as nx

from solvers.railway import (
    AcceptedTrain,
    Call,
    Case,
    Closure,
    CostRule,
    InsertionChanges,
    LateTrain,
    PassengerFlow,
    Pin,
    Restriction,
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


def any_trouble(case, rng):
    """One to three troubles of any kind near some train. Only some of them come with a closure."""
    runs = list(planned_runs(case).items())
    around = rng.choice(runs)[1].departs[0]
    near = [(name, run) for name, run in runs if abs(run.departs[0] - around) <= 60]
    kinds = [_slow, _one_track, _fewer_tracks, _late, _failed, _cancelled, _trapped, _phases, _shut]
    facts = []
    for kind in rng.choices(kinds, k=rng.choice([1, 1, 2, 3])):
        name, run = rng.choice(near)
        facts += kind(_Spot(case, name, run, rng.randrange(len(run.arcs))), rng)
    return _with_facts(Scenario(), facts)


def later_news(case, scenario, rng):
    """The same incident some minutes on, with one fact changed or added. Nothing is issued."""
    timed = [*scenario.closures_in(case), *scenario.restrictions_in(case)]
    trains = list(scenario.late_trains_in(case))
    since = _start_of(case, timed, trains) if scenario.now is None else scenario.now
    now = int(since) + rng.choice([1, 3, 5, 10, 20, 40])
    lasting = [fact for fact in timed if now < fact.span[1] < inf]
    change = rng.choice(["closure", "train", *["later", "earlier", "phase"] * bool(lasting)])
    if change == "closure":
        closure = _shut(_spot_near(case, now, rng), rng)[0]
        start = max(0, now + rng.choice([-5, 0, 0, 10]))
        timed.append(closure.model_copy(update={"start": start, "until": start + _length(rng)}))
    elif change == "train":
        trains += rng.choice([_late, _late, _failed, _cancelled])(_spot_near(case, now, rng), rng)
    else:
        fact = rng.choice(lasting)
        start, until = fact.span
        sooner = rng.randint(int(max(now, start)), int(until))
        end = until + rng.choice([10, 30, 60]) if change == "later" else sooner
        ends = dict.fromkeys({"until_earliest", "until_latest"} & fact.model_fields_set)
        timed[timed.index(fact)] = fact.model_copy(update=ends | {"until": end})
        if change == "phase":
            left = rng.choice([{"tracks": 1}, {"speed_kmh": 30} if fact.segment else {"tracks": 1}])
            place = {"segment": fact.segment, "station": fact.station}
            timed.append(Restriction(**place, **left, start=end, until=until + _length(rng)))
    return _with_facts(scenario.model_copy(update={"now": now}), [*timed, *trains])


class _Spot:
    """A train, as it leaves the station at some position of its route."""

    def __init__(self, case, train, run, position):
        row = case.train[train]
        self.train, self.segment = train, case.segments[run.arcs[position] >> 1].id
        route = [case.segments[arc >> 1].id for arc in run.arcs]
        stations = case.stations_along(row.origin, route)
        self.station, self.next_station = stations[position : position + 2]
        self.departs = int(run.departs[position])

    def times(self, rng):
        """A span that begins shortly before the train leaves, and now and then has no end."""
        start = max(0, self.departs - rng.randint(0, 15))
        return {"start": start, "until": None if rng.random() < 0.05 else start + _length(rng)}


def _length(rng):
    return rng.choice([10, 20, 40, 90, 180])


def _shut(spot, rng):
    place = {"station": spot.next_station} if rng.random() < 0.2 else {"segment": spot.segment}
    return [Closure(**place, **spot.times(rng))]


def _slow(spot, rng):
    speed_kmh = rng.choice([10, 20, 40, 80])
    return [Restriction(segment=spot.segment, speed_kmh=speed_kmh, **spot.times(rng))]


def _one_track(spot, rng):
    return [Restriction(segment=spot.segment, tracks=1, **spot.times(rng))]


def _fewer_tracks(spot, rng):
    station = rng.choice([spot.station, spot.next_station])
    return [Restriction(station=station, tracks=rng.choice([1, 1, 2]), **spot.times(rng))]


def _late(spot, rng):
    station = rng.choice([None, spot.station, spot.station, spot.station])
    return [LateTrain(train=spot.train, station=station, delay_min=rng.choice([2, 5, 15, 45]))]


def _failed(spot, rng):
    """At times the other trains pass it on one track."""
    minutes = rng.choice([5, 20, 60])
    train = LateTrain(train=spot.train, station=spot.station, delay_min=minutes, state="failed")
    times = {"start": spot.departs + 1, "until": spot.departs + minutes + 10}
    return [train, *[Restriction(segment=spot.segment, tracks=1, **times)] * (rng.random() < 0.4)]


def _trapped(spot, rng):
    start = spot.departs + 1
    closure = Closure(segment=spot.segment, start=start, until=start + _length(rng))
    return [closure, LateTrain(train=spot.train, station=spot.station, state="trapped")]


def _cancelled(spot, rng):
    station = rng.choice([None, None, spot.station])
    return [LateTrain(train=spot.train, station=station, state="cancelled")]


def _phases(spot, rng):
    """Closed, then one track, then slow."""
    start = spot.times(rng)["start"]
    opens = start + rng.choice([10, 30, 60])
    both_tracks = opens + rng.choice([15, 45])
    until = both_tracks + _length(rng)
    return [
        Closure(segment=spot.segment, start=start, until=opens),
        Restriction(segment=spot.segment, tracks=1, start=opens, until=both_tracks),
        Restriction(segment=spot.segment, speed_kmh=30, start=both_tracks, until=until),
    ]


def _spot_near(case, time, rng):
    """One of the departures nearest to a time, before it or after."""
    runs = planned_runs(case)
    nearest = sorted(
        (abs(run.departs[position] - time), name, position)
        for name, run in runs.items()
        for position in range(len(run.arcs))
    )
    _, name, position = rng.choice(nearest[:8])
    return _Spot(case, name, runs[name], position)


def _start_of(case, timed, trains):
    """When the incident starts, to within a few minutes."""
    runs = planned_runs(case)
    times = [fact.start for fact in timed if fact.start is not None]
    for row in trains:
        train = case.train[row.train]
        stations = case.stations_along(train.origin, train.route)
        times.append(runs[row.train].departs[stations.index(row.station or train.origin)])
    return min(times, default=0)


def _with_facts(scenario, facts):
    """A train keeps only its latest report."""
    tables = {
        "closures": tuple(fact for fact in facts if isinstance(fact, Closure)),
        "restrictions": tuple(fact for fact in facts if isinstance(fact, Restriction)),
        "late_trains": tuple({f.train: f for f in facts if isinstance(f, LateTrain)}.values()),
    }
    return scenario.model_copy(update=tables)
