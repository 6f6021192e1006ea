"""Made-up holiday cases."""

from itertools import combinations, pairwise, permutations
from random import Random

from solvers.railway import (
    Case,
    Demand,
    DemandChanges,
    RunCost,
    Scenario,
    Segment,
    Station,
    TrainType,
)


def choosing(closures=None, **changes):
    return Scenario(closures=closures, demand=DemandChanges(**changes))


def segment(start, end, length_km=10, **more):
    return Segment(
        id=more.pop("id", start + end), start=start, end=end, length_km=length_km, **more
    )


def line(size, seed=0):
    """Stations in a row, with demand between all of them and two types of train."""
    random, names = Random(seed), [f"S{i}" for i in range(size)]
    segments = [
        segment(a, b, random.randint(40, 140), capacity=4 * size**2) for a, b in pairwise(names)
    ]
    costs = []
    for a, b in combinations(range(size), 2):
        km = sum(s.length_km for s in segments[a:b])
        for kind, rate in (("long", 100), ("short", 60)):
            prices = {"loaded_cost": rate * km, "empty_cost": 0.8 * rate * km}
            costs.append(RunCost(train_type=kind, start=names[a], end=names[b], **prices))
    return Case(
        stations=[Station(id=name, capacity=5 * size) for name in names],
        segments=segments,
        train_types=[
            TrainType(id="long", seats=1200, fixed_cost=10_000),
            TrainType(id="short", seats=550, fixed_cost=7000),
        ],
        run_costs=costs,
        demand=[
            Demand(
                origin=a,
                destination=b,
                passengers=random.randint(200, 5000),
                min_trains=random.randint(0, 1),
                max_trains=8,
            )
            for a, b in permutations(names, 2)
        ],
    )
