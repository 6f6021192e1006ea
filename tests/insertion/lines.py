"""Made-up lines with random timetables."""

from itertools import pairwise
from random import Random

from solvers.insertion.delays import TERMS
from solvers.railway import Call, Case, Segment, Station, Train, TrainType

TYPES = (
    TrainType(id="fast", speed_kmh=120, stop_cost=300, wait_cost_per_min=6),
    TrainType(id="slow", speed_kmh=70, stop_cost=80, wait_cost_per_min=1),
)


def random_line(seed, stations=4, trains=8, hours=(8, 11), single=0.4, loops=0.7):
    """Trains run over parts of the line, with no regard to each other, and pass some stations."""
    rng, names = Random(seed), [f"s{i}" for i in range(stations)]
    segments = [
        Segment(
            id=f"e{i}",
            start=names[i],
            end=names[i + 1],
            length_km=rng.randint(3, 20),
            single_track=rng.random() < single,
        )
        for i in range(stations - 1)
    ]
    rows, calls = [], []
    for number in range(trains):
        kind, (a, b) = rng.choice(TYPES), rng.sample(range(stations), 2)
        way = [*range(a, b, 1 if a < b else -1), b]
        route = [segments[min(pair)] for pair in pairwise(way)]
        name, time = f"t{number}", rng.uniform(*hours) * 60 // 1
        ids = tuple(segment.id for segment in route)
        rows.append(
            Train(
                id=name,
                type=kind.id,
                origin=names[a],
                destination=names[b],
                route=ids,
                accuracy=rng.choice([*TERMS, None]),
            )
        )
        calls.append(Call(train=name, station=names[a], departs=time))
        for segment, station in zip(route, way[1:], strict=True):
            time += 60 * segment.length_km // kind.speed_kmh + 1
            if station == b or rng.random() < 0.7:
                calls.append(
                    Call(train=name, station=names[station], arrives=time, departs=time + 1)
                )
                time += 1
    places = [Station(id=name, loop=rng.random() < loops) for name in names]
    return Case(stations=places, segments=segments, train_types=TYPES, trains=rows, timetable=calls)
