"""Cells that hold a whole column of times, as tables copied from a PDF often have."""

from collections.abc import Sequence
from itertools import pairwise

from solvers.files.printed.grid import Findings, Remark
from solvers.files.printed.trains import Listing, PrintedCall, PrintedTime, PrintedTrain
from solvers.railway.times import DAY_MIN

_SPREAD = Remark(
    "One cell holds all the times of each of these trains. They are given the stops of the train "
    "whose running times are most alike",
    "Put each time beside its station to be sure.",
)
_UNPLACED = Remark(
    "One cell holds many times of each of these trains, and nothing tells their stations, so the "
    "trains are left out",
    "Put each time beside its station.",
)
_MOST_MEAN_GAP_MIN = 1.5


def spread_piles(listings: Sequence[Listing], findings: Findings) -> None:
    """Give each time of such a cell its station, or else leave the train out."""
    models = [t for listing in listings for t in listing.trains if not _is_piled(t)]
    for listing in listings:
        stations = {station.name: station for station in listing.stations}
        for train in list(filter(_is_piled, listing.trains)):
            times = train.calls[0].times
            covered = [call.station.name for call in train.calls]
            is_whole = all(_minutes(call.times) == _minutes(times) for call in train.calls)
            names = covered if len(covered) == len(times) else _likest(times, covered, models)
            if is_whole and names:
                pairs = zip(names, times, strict=True)
                train.calls = [PrintedCall(stations[name], t.place, [t]) for name, t in pairs]
                if names is not covered:
                    findings.note(_SPREAD, train.label, times[0].place)
            else:
                place = next(call.place for call in train.calls if len(call.times) > 2)
                findings.note(_UNPLACED, train.label, place)
                listing.trains.remove(train)


def _is_piled(train: PrintedTrain) -> bool:
    return any(len(c.times) > 2 and c.times[0].place == c.times[2].place for c in train.calls)


def _likest(
    times: Sequence[PrintedTime], covered: Sequence[str], models: Sequence[PrintedTrain]
) -> list[str] | None:
    """The stops of the train whose start is most like some times, among the stations they span."""
    gaps = {}
    for model in models:
        calls = [call for call in model.calls if call.times][: len(times)]
        names = tuple(call.station.name for call in calls)
        if len(calls) == len(times) > 2 and set(names) <= set(covered):
            pairs = zip(_steps(times), _steps([call.times[-1] for call in calls]), strict=True)
            gaps[sum(abs(a - b) for a, b in pairs) / (len(times) - 1)] = names
    return list(gaps[min(gaps)]) if gaps and min(gaps) <= _MOST_MEAN_GAP_MIN else None


def _minutes(times: Sequence[PrintedTime]) -> list[float]:
    return [time.minutes for time in times]


def _steps(times: Sequence[PrintedTime]) -> list[float]:
    return [(b - a) % DAY_MIN for a, b in pairwise(_minutes(times))]
