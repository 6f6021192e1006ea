"""Made-up rates under which no closure can look like a saving."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, combinations, pairwise
from math import floor, log2
from typing import NamedTuple

from solvers.files.estimates.costs import PER_KM, PER_PASSENGER_MINUTE, usual_costs
from solvers.files.gtfs.network import InferredNetwork
from solvers.files.gtfs.places import Place
from solvers.files.gtfs.runs import Run
from solvers.railway import CostRule

# Repathing charges this for each person on board when a stop is missed.
_MISSED_STOP_MIN = 45
# Passengers' minutes fall further than running under a weight on the low values.
_MARGIN = 2
_NEGLIGIBLE_KM = 1e-6

_Pattern = tuple[tuple[Place, bool], ...]


class Fleet(NamedTuple):
    """The runs of one type of train, the track that they use, and their mean passengers."""

    network: InferredNetwork
    runs: Sequence[Run]
    load: float


def estimate_costs(fleets: Mapping[str, Fleet]) -> list[CostRule]:
    """The cost rules for some train types, given by id: passengers' minutes, and operating."""
    shares = {name: _running_share(fleet) for name, fleet in fleets.items()}
    by_km = tuple(name for name in fleets if shares[name])
    share = min(filter(None, shares.values()), default=0)
    return usual_costs(share, by_km if len(by_km) < len(fleets) else ())


def _running_share(fleet: Fleet) -> float:
    """The share of the usual running cost at which no short cut saves more than passengers lose."""
    stop_price = fleet.load * _MISSED_STOP_MIN * PER_PASSENGER_MINUTE[1]
    km_per_stop = stop_price / PER_KM[1] / _MARGIN
    patterns = {tuple((visit.place, visit.stops) for visit in run) for run in fleet.runs}
    cuts = [cut for pattern in patterns for cut in _short_cuts(fleet.network, pattern, km_per_stop)]
    share = min((km_per_stop * missed / km for km, missed in cuts), default=1)
    return 2.0 ** floor(log2(share)) if share else 0


def _short_cuts(
    network: InferredNetwork, pattern: _Pattern, km_per_stop: float
) -> Iterator[tuple[float, int]]:
    """The km saved and stops missed by each short cut that saves more than `km_per_stop`."""
    places = [place for place, _ in pattern]
    along = [0.0, *accumulate(network.distance_km(a, b) for a, b in pairwise(places))]
    stops = [at for at, (_, halts) in enumerate(pattern) if halts or at in (0, len(places) - 1)]
    for (i, start), (j, end) in combinations(enumerate(stops), 2):
        a, b, missed = places[start], places[end], j - i - 1
        planned, allowed = along[end] - along[start], missed * km_per_stop + _NEGLIGIBLE_KM
        # The straight line rules out most pairs without a search.
        if planned - (a.km_to(b) or 0) <= allowed:
            continue
        if (saved := planned - network.distance_km(a, b)) > allowed:
            yield saved, missed
