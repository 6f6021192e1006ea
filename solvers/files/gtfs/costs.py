"""Made-up rates under which no closure can look like a saving.

A closure could save money by forcing a train onto a short cut. The few trains that have one worth
taking get a type of their own, which pays nothing by the km. All others pay the usual rates.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import accumulate
from statistics import fmean
from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import cdist

from solvers.files.estimates.costs import PER_KM, PER_PASSENGER_MINUTE, usual_costs
from solvers.files.gtfs.naming import unique_ids
from solvers.files.gtfs.network import InferredNetwork, Leg
from solvers.files.gtfs.places import Place
from solvers.files.gtfs.runs import Departure, Run
from solvers.railway import CostRule, Train, TrainType

# Repathing charges this for each person on board when a stop is missed.
_MISSED_STOP_MIN = 45
# Passengers' minutes fall further than running under a weight on the low values.
_MARGIN = 2
_NEGLIGIBLE_KM = 1e-6
# Taking some trains out of a type may lower its mean load, and so the price of a missed stop.
_LOAD_ALLOWANCE = 0.9


class PricedTrains(NamedTuple):
    """Tables of a case."""

    train_types: list[TrainType]
    trains: list[Train]
    costs: list[CostRule]


class _Stops(NamedTuple):
    """Where a train stops, and how far it has come at each."""

    network: InferredNetwork
    places: tuple[Place, ...]
    along_km: tuple[float, ...]


def price_trains(
    types: Mapping[str, TrainType],
    trains: Sequence[Train],
    departures: Sequence[Departure],
    legs: Sequence[Sequence[Leg]],
    networks: Mapping[str, InferredNetwork],
) -> PricedTrains:
    """The costs of some trains, each with its departure and legs, and the types that they need."""
    fleets: dict[str, list[tuple[Train, _Stops]]] = defaultdict(list)
    for train, (trip, run), own in zip(trains, departures, legs, strict=True):
        fleets[train.type].append((train, _stops(networks[trip.kind.mode], run, own)))
    names = unique_ids([*types, *(f"{name} (indirect)" for name in types)])[len(types) :]

    all_types, paying = list(types.values()), []
    retyped: dict[str, Train] = {}
    for name, own_name in zip(types, names, strict=True):
        indirect = _indirect_trains(fleets[name])
        if len(indirect) < len(fleets[name]):
            paying.append(name)
            retyped |= {t.id: t.model_copy(update={"type": own_name}) for t in indirect}
            if indirect:
                all_types.append(types[name].model_copy(update={"id": own_name}))
    costs = usual_costs(bool(paying), paying if len(paying) < len(all_types) else ())
    return PricedTrains(all_types, [retyped.get(train.id, train) for train in trains], costs)


def _stops(network: InferredNetwork, run: Run, legs: Sequence[Leg]) -> _Stops:
    along_km = [0.0, *accumulate([leg.km for leg in legs])]
    stops = [at for at, visit in enumerate(run) if visit.stops or at in (0, len(run) - 1)]
    return _Stops(
        network, tuple([run[at].place for at in stops]), tuple([along_km[at] for at in stops])
    )


def _indirect_trains(fleet: Sequence[tuple[Train, _Stops]]) -> list[Train]:
    """Those trains of one type that a short cut would save more than their passengers lose."""
    has_short_cut = cache(_has_short_cut)
    load = fmean(train.passengers or 0 for train, _ in fleet)
    while True:
        load *= _LOAD_ALLOWANCE
        km_per_stop = load * _MISSED_STOP_MIN * PER_PASSENGER_MINUTE[1] / PER_KM[1] / _MARGIN
        indirect = {train.id: train for train, stops in fleet if has_short_cut(stops, km_per_stop)}
        others = [train.passengers or 0 for train, _ in fleet if train.id not in indirect]
        if not others or fmean(others) >= load:
            return list(indirect.values())


def _has_short_cut(stops: _Stops, km_per_stop: float) -> bool:
    """Whether some way between two stops saves more than that for each stop that it misses."""
    network, places, along_km = stops
    # A way from one stop to a later one is a gain if it is shorter than this.
    steps = np.arange(len(places))
    net_km = np.array(along_km) - km_per_stop * steps
    limit_km = net_km - net_km[:, None] + km_per_stop - _NEGLIGIBLE_KM
    # The straight line rules out most pairs without a search.
    points = [place.point or (np.nan,) * 3 for place in places]
    is_later = steps > steps[:, None]
    starts, ends = np.nonzero(is_later & (np.fmax(cdist(points, points), 0) < limit_km))
    return any(
        network.shortest_km(places[i], places[j]) < limit_km[i, j]
        for i, j in zip(starts.tolist(), ends.tolist(), strict=True)
    )
