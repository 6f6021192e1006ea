"""How late a train is at each call, and the few rows that say so."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from solvers.files.live.matching import Match, PlannedCall
from solvers.files.live.message import Event
from solvers.railway.times import to_the_second

LEAST_MIN = 1.0
_ROUNDING_MIN = 1e-6


class Delay(NamedTuple):
    """Minutes late at a call. Below 0 is early."""

    arriving: float
    leaving: float


def predict(
    match: Match, minutes: Callable[[int], float], carried: float | None = None
) -> dict[int, Delay]:
    """The delays that are known, by the position of their call, in running order.

    A delay carries on to later calls, past skipped ones, until there is another or no data.
    `minutes` gives the time of a timestamp on the train's service day. `carried` is how late the
    trip was in the train that it was last coupled to.
    """

    def late(event: Event, planned: float) -> float | None:
        if event.time is not None:
            return minutes(event.time) - planned
        return None if event.delay is None else event.delay / 60

    delays = {}
    if carried is None and match.update.delay is not None:
        carried = match.update.delay / 60
    for at, call in list(enumerate(match.calls))[match.own[0] :]:
        arriving = leaving = None
        if (stop := match.stops.get(at)) and stop.has_no_data:
            carried = None
        elif stop and not stop.is_skipped:
            arriving, leaving = late(stop.arrival, call.arrives), late(stop.departure, call.departs)
        if at == match.own[-1] and arriving is not None:
            leaving = arriving
        coming = _first_known(arriving, carried, leaving)
        carried = _first_known(leaving, coming)
        if coming is not None and carried is not None:
            delays[at] = Delay(coming, carried)
    return delays


def has_finished(calls: Sequence[PlannedCall], delays: dict[int, Delay], now: float) -> bool:
    """Whether the train has arrived, if it stayed as late as it was last known to be."""
    return calls[-1].arrives + (delays[max(delays)].leaving if delays else 0) < now


def steps(
    calls: Sequence[PlannedCall], delays: dict[int, Delay], now: float
) -> Iterator[tuple[str, float]]:
    """The station where the train is or last was, and those where its delay grows, with that."""
    late = {at: delay.leaving for at, delay in delays.items()}
    first = min(delays)
    # Feeds drop the stops that a train has left. It left the last about as late as it will arrive.
    if first and calls[first - 1].departs + delays[first].arriving <= now:
        late = {first - 1: min(delays[first]), **late}
    here = max((at for at in delays if _has_come(calls[at], delays[at], now)), default=0)
    stations = [call.station for call in calls]
    said = 0.0
    for at, minutes in late.items():
        # A row means a train's first visit to its station, so a later visit cannot have one.
        is_first_visit = stations.index(stations[at]) == at
        if at >= here and is_first_visit and minutes - said >= LEAST_MIN - _ROUNDING_MIN:
            yield stations[at], (said := to_the_second(minutes))


def _has_come(call: PlannedCall, delay: Delay, now: float) -> bool:
    return min(call.arrives + delay.arriving, call.departs + delay.leaving) <= now


def _first_known(*delays: float | None) -> float | None:
    return next((delay for delay in delays if delay is not None), None)
