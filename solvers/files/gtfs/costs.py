"""Made-up rates under which no closure can look like a saving."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, combinations, pairwise
from math import ceil, log2
from statistics import fmean
from typing import NamedTuple

from solvers.files.gtfs.network import Network
from solvers.files.gtfs.places import Place
from solvers.files.gtfs.runs import Run
from solvers.railway import CostRule
from solvers.words import listed

_PER_KM = 5
_PER_MINUTE = 50
_PER_CANCELLATION = 3000
# Forty minutes: with less, a late train abandons distant stops to make up a little time.
_LEAST_PER_STOP = 2000
_STOP_WORTH_IN_SPACINGS = 2
_MARGIN = 1.2
_NEGLIGIBLE_KM = 1e-6
# With one low share for all, and running rising least, the order of costs holds at any weights.
_LOW, _HIGH_RUNNING, _HIGH = 0.8, 1.3, 1.6

_Pattern = tuple[tuple[Place, bool], ...]


class Fleet(NamedTuple):
    """The runs of one type of train, and the track that they use."""

    network: Network
    runs: Sequence[Run]


def estimate_costs(fleets: Mapping[str, Fleet]) -> list[CostRule]:
    """The cost rules for some train types, given by id."""
    by_stop_price, by_km = defaultdict(list), []
    for name, (network, runs) in fleets.items():
        patterns = {tuple((visit.place, visit.stops) for visit in run) for run in runs}
        spacing = fmean(
            network.distance_km(a.place, b.place) for run in runs for a, b in pairwise(run)
        )
        worth_km = max(_STOP_WORTH_IN_SPACINGS * spacing, _LEAST_PER_STOP / _PER_KM)
        cuts = [cut for p in patterns for cut in _short_cuts(network, p, worth_km / _MARGIN)]
        # No price on stops outweighs a short cut that misses none, so such types run free.
        if all(missed for _, missed in cuts):
            by_km.append(name)
            worth_km = max([worth_km, *(_MARGIN * km / missed for km, missed in cuts)])
        doublings = ceil(log2(worth_km * _PER_KM / _LEAST_PER_STOP))
        by_stop_price[_LEAST_PER_STOP * 2**doublings].append(name)

    def rule(id_: str, name: str, kind: str, per: str, mode: int, types: Sequence[str]) -> CostRule:
        high = _HIGH_RUNNING if kind == "running" else _HIGH
        return CostRule.model_validate(
            {"id": id_, "name": name, "kind": kind, "per": per}
            | {"low": round(_LOW * mode), "mode": mode, "high": round(high * mode)}
            | {"train_type": tuple(types) if len(types) < len(fleets) else ()}
        )

    rules = [rule("running", "Running", "running", "km", _PER_KM, by_km)] if by_km else []
    rules += [
        rule("late", "Arriving late", "social", "minute", _PER_MINUTE, ()),
        rule("cancel", "Cancelling a train", "cancel", "train", _PER_CANCELLATION, ()),
        rule("cancel-km", "Cancelling, by distance", "cancel", "km", 2 * _PER_KM, ()),
        rule("cancel-minute", "Cancelling, by time", "cancel", "minute", _PER_MINUTE // 2, ()),
    ]
    for price, types in sorted(by_stop_price.items()):
        tag, whose = (f"-{price}", f" ({listed(types)})") if len(by_stop_price) > 1 else ("", "")
        rules += [
            rule(f"missed-stop{tag}", f"Missing a stop{whose}", "social", "stop", price, types),
            rule(
                f"cancel-stop{tag}", f"Cancelling, by stops{whose}", "cancel", "stop", price, types
            ),
        ]
    return rules


def _short_cuts(
    network: Network, pattern: _Pattern, km_per_stop: float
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
