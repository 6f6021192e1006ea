"""The fuzzy-cheapest route and the most certain route between two stations (the paper's eq. 14)."""

from bisect import bisect_left
from dataclasses import dataclass
from functools import lru_cache
from math import inf, prod
from typing import Literal

import numpy as np

from solvers.fuzzy import Triangle
from solvers.insertion.request import open_arcs, require_train, waypoints
from solvers.railway import Case, ExtraTrain, Scenario
from solvers.track.tariff import tariff_of
from solvers.track.timetable import route_via
from solvers.track.track import CASES_KEPT, Arcs, Floats, Mask, Track, track_of

_NEGLIGIBLE = 1e-7


@dataclass(frozen=True, kw_only=True)
class NetworkRoute:
    """A route that is best by one measure, whatever the timetable."""

    aim: Literal["cheapest", "minimum", "product"]
    """The least fuzzy cost by Yager's index, or the greatest certainty under one of the logics."""
    segments: tuple[str, ...]
    length_km: float
    cost: Triangle
    by_minimum: float
    by_product: float


def network_routes(case: Case, scenario: Scenario, train: ExtraTrain) -> tuple[NetworkRoute, ...]:
    """Find an extra train's cheapest and most certain routes, whatever the timetable.

    Args:
        case: The railway and its trains.
        scenario: The closures and prices.
        train: Where and when the extra train is wanted.

    Returns:
        The best route for each aim, around all closures; none if they cut the train off.

    Raises:
        InputError: The train or the scenario does not fit the case.
    """
    require_train(case, scenario, train)
    track = track_of(case)
    usable, stations = open_arcs(track, scenario, train.type, ever=False), waypoints(track, train)
    costs = _arc_costs(track, scenario, train.type)
    yager = costs @ [0.25, 0.5, 0.25] + _NEGLIGIBLE * track.km
    of_segment, of_station = _certainties(track)

    def best(length: Floats, among: Mask = usable) -> Arcs:
        return route_via(track, stations, np.where(among, length, inf))

    if not (cheapest := best(yager)):
        return ()
    weakest = np.minimum(of_segment, np.minimum(of_station[track.head], of_station[track.tail]))
    levels = np.unique(weakest).tolist()
    too_high = bisect_left(
        levels, True, key=lambda level: not best(yager, usable & (weakest >= level))
    )
    doubt = -np.log(np.maximum(1e-300, of_segment * of_station[track.head]))
    found: dict[Literal["cheapest", "minimum", "product"], Arcs] = {
        "cheapest": cheapest,
        "minimum": best(yager, usable & (weakest >= levels[too_high - 1])),
        # Among equally certain routes, the cheapest.
        "product": best(doubt / _NEGLIGIBLE + yager / max(1, yager.sum())),
    }
    return tuple(
        NetworkRoute(
            aim=aim,
            segments=track.segment_ids(arcs),
            length_km=float(track.km[list(arcs)].sum()),
            cost=Triangle(*costs[list(arcs)].sum(axis=0).tolist()),
            by_minimum=certainty(track, arcs, "minimum"),
            by_product=certainty(track, arcs, "product"),
        )
        for aim, arcs in found.items()
    )


def certainty(track: Track, arcs: Arcs, logic: str) -> float:
    """Eq. 14a by minimum, or 14b by product, over a route's stations and segments."""
    case = track.case
    shares = [case.stations[station].certainty for station in set(track.stations(arcs))]
    shares += [case.segments[segment].certainty for segment in {arc >> 1 for arc in arcs}]
    return min(shares) if logic == "minimum" else prod(shares)


def _arc_costs(track: Track, scenario: Scenario, train_type: str) -> Floats:
    """Each arc's low, mode and high cost."""
    tariff = tariff_of(track.case)
    low = tariff.prices(lambda rule: max(0, scenario.triangle(rule).low))
    mode = tariff.prices(lambda rule: scenario.triangle(rule).mode)
    high = tariff.prices(lambda rule: scenario.triangle(rule).high)
    return np.column_stack([tariff.arc_costs(train_type, prices) for prices in (low, mode, high)])


@lru_cache(maxsize=CASES_KEPT)
def _certainties(track: Track) -> tuple[Floats, Floats]:
    case = track.case
    return np.repeat([s.certainty for s in case.segments], 2), np.array(
        [s.certainty for s in case.stations]
    )
