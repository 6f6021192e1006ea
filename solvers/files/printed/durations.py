"""Lines and columns of running times, which look like a station's or a train's times of day."""

from collections.abc import Iterator
from itertools import pairwise
from math import isclose

from solvers.files.printed.entries import NOON_MIN
from solvers.files.printed.grid import Findings, Remark
from solvers.files.printed.trains import ListedStation, Listing, PrintedTrain
from solvers.files.printed.words import caption_of
from solvers.files.problem_log import quoted
from solvers.railway.times import DAY_MIN

_DURATIONS = Remark(
    "These give lengths of time and not times of day, so they are left out",
    "If one is a train, give it a number. If it is a station, check its times.",
)
_LEAST_AT_ONE_TIME = 3
_MOST_MODELS = 20


def drop_durations(listing: Listing, findings: Findings) -> None:
    """Take out what is listed as a station or as a train, but only says how long trains take."""
    for station in (*listing.stations[:-3:-1], *listing.stations[:1]):
        if len(listing.stations) > 2 and _is_line_of_durations(station, listing):
            findings.note(_DURATIONS, quoted(station.name), station.place)
            listing.stations.remove(station)
            for train in listing.trains:
                train.calls = [call for call in train.calls if call.station is not station]
    numbered = [train for train in listing.trains if any(map(str.isdigit, train.number))]
    for train in [train for train in listing.trains if train not in numbered]:
        models = numbered or [t for t in listing.trains if train.number and not t.number]
        is_captioned = caption_of(train.number) == "duration"
        if is_captioned or any(_measures(train, model) for model in models[:_MOST_MODELS]):
            findings.note(_DURATIONS, quoted(train.label), train.place)
            listing.trains.remove(train)


def _is_line_of_durations(station: ListedStation, listing: Listing) -> bool:
    """Whether each train has its journey time there, or all have one time though they run apart."""
    found = []
    for train in listing.trains:
        own = [t.minutes for call in train.calls if call.station is station for t in call.times]
        rest = [t.minutes for c in train.calls if c.station is not station for t in c.times]
        if any(own) and len(rest) > 1:
            found.append((own[0], rest[0], rest[-1]))
    runs = len({(first, last) for _, first, last in found})
    if runs >= _LEAST_AT_ONE_TIME and len({value for value, _, _ in found}) == 1:
        return True
    # One train may fit by chance, unless it would have to go back in time.
    is_telling = runs > 1 or any(
        station is listing.stations[-1] and value < first < last for value, first, last in found
    )
    return is_telling and all(
        any((value + 1 - span) % NOON_MIN <= 2 for span in (last - first, first - last))
        for value, first, last in found
    )


def _measures(column: PrintedTrain, model: PrintedTrain) -> bool:
    """Whether a column has about the model's times from its start, between calls, or at them."""
    values = {call.station: call.times[0].minutes for call in column.calls if call.times}
    for lengths in _lengths_of_time(model):
        shared = values.keys() & lengths.keys()
        is_alike = all(isclose(values[s], lengths[s], rel_tol=0.2, abs_tol=2) for s in shared)
        if is_alike and 2 * len(shared) > len(values) and any(values.values()):
            return True
    return False


def _lengths_of_time(train: PrintedTrain) -> Iterator[dict[ListedStation, float]]:
    calls = [(c.station, c.times[0].minutes, c.times[-1].minutes) for c in train.calls if c.times]
    if len(calls) < 2:
        return
    for _, _, start in (calls[0], calls[-1]):
        yield {station: _apart(start, arrives) for station, arrives, _ in calls}
    legs = [_apart(a[2], b[1]) for a, b in pairwise(calls)]
    for padded in ([0, *legs], [*legs, 0]):
        yield {station: leg for (station, _, _), leg in zip(calls, padded, strict=True)}
    yield {station: _apart(arrives, departs) for station, arrives, departs in calls}


def _apart(one: float, other: float) -> float:
    return min((one - other) % DAY_MIN, (other - one) % DAY_MIN)
