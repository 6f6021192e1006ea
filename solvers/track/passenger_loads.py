"""What stands in for passengers' minutes where their journeys are not followed one by one."""

from collections import Counter
from collections.abc import Mapping

import numpy as np
from scipy.sparse import csgraph, csr_array

from solvers.railway import Case

STRANDED_MIN = 180
"""What a passenger loses whose train does not come."""
MISSED_STOP_MIN = STRANDED_MIN / 4
"""For each passenger on board: a stop that is missed strands a quarter as many."""

_LEAST_KM = 1e-9


def mean_loads(case: Case) -> Mapping[str, float]:
    """The people on board one train of each type.

    That is the mean of its trains' `passengers`. A type with none takes the journeys' passenger-km
    over the train-km, unless it is freight: it has no seats, and other types have seats or people.
    """
    people = dict.fromkeys(case.train_type, 0.0)
    counted: Counter[str] = Counter()
    for train in case.trains:
        if train.passengers is not None and train.count:
            people[train.type] += train.count * train.passengers
            counted[train.type] += train.count
    carriers = {kind.id for kind in case.train_types if kind.seats or people[kind.id]}
    carriers = carriers or set(people)
    loads = {name: people[name] / max(counted[name], 1) for name in people}
    if case.journeys and (unknown := carriers - counted.keys()):
        loads |= dict.fromkeys(unknown, _load_from_journeys(case, carriers))
    return loads


def _load_from_journeys(case: Case, carriers: set[str]) -> float:
    people: dict[tuple[str, str], float] = {}
    for flow in case.journeys:
        ends = flow.origin, flow.destination
        people[ends] = people.get(ends, 0) + flow.passengers
    trains = [train for train in case.trains if train.type in carriers]
    unrouted = [train for train in trains if not train.route]
    km = _shortest_km(case, {*people, *((t.origin, t.destination) for t in unrouted)})
    train_km = sum(t.count * km[t.origin, t.destination] for t in unrouted)
    train_km += sum(t.count * case.segment[name].length_km for t in trains for name in t.route)
    return sum(people[ends] * km[ends] for ends in people) / train_km if train_km else 0.0


def _shortest_km(case: Case, pairs: set[tuple[str, str]]) -> dict[tuple[str, str], float]:
    """The distance between each pair of stations, or 0 if no track joins them."""
    number = {name: at for at, name in enumerate(case.station)}
    links: dict[tuple[int, int], float] = {}
    for segment in case.segments:
        ends = number[segment.start], number[segment.end]
        links[ends] = min(links.get(ends, np.inf), max(segment.length_km, _LEAST_KM))
    starts, ends_at = np.array(list(links), dtype=np.int32).reshape(-1, 2).T
    graph = csr_array((list(links.values()), (starts, ends_at)), (len(number), len(number)))
    row = {name: at for at, name in enumerate({origin for origin, _ in pairs})}
    km = csgraph.dijkstra(graph, directed=False, indices=[number[name] for name in row])
    km[np.isinf(km)] = 0
    return {(a, b): float(km[row[a], number[b]]) for a, b in pairs}
