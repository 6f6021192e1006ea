"""From the feed's seconds since 1970 to service days and their minutes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, timezone, tzinfo
from statistics import median_low

from solvers.files.gtfs import Feed
from solvers.files.live.matching import Match
from solvers.files.live.message import TripUpdate, read_message
from solvers.files.problem_log import refusal
from solvers.files.time_zones import named_zone
from solvers.railway import Case
from solvers.railway.times import DAY_MIN

_ONE_DAY = timedelta(days=1)
_NIGHT_ENDS_MIN = 6 * 60
_LAST_TRAIN_LATE_MIN = 120
_WESTMOST_MIN = -10 * 60


@dataclass(frozen=True)
class ServiceClock:
    """Tells the time on a service day, which is day 0, and on those around it."""

    zone: tzinfo
    date: date

    @classmethod
    def at(cls, timestamp: int, zone: tzinfo) -> "ServiceClock":
        """That of the last day to have begun."""
        clock = cls(zone, datetime.fromtimestamp(timestamp, zone).date())
        return clock if clock.has_begun(timestamp) else cls(zone, clock.date - _ONE_DAY)

    def has_begun(self, timestamp: int) -> bool:
        """A GTFS day begins 12 hours before noon, which is midnight unless the clocks change."""
        noon = datetime.combine(self.date, time(12), self.zone)
        return timestamp >= noon.timestamp() - 60 * DAY_MIN / 2

    def minutes(self, timestamp: int, day: int = 0, left: float | None = None) -> float:
        """What the clocks show. A train that `left` before they went back keeps to its old time."""
        midnight = datetime.combine(self.date + day * _ONE_DAY, time(), self.zone)
        zones = [self.zone]
        if left is not None:
            departure = (midnight + timedelta(minutes=left)).replace(fold=1)
            zones.append(timezone(departure.utcoffset() or timedelta()))
        shown = max(datetime.fromtimestamp(timestamp, zone).replace(tzinfo=None) for zone in zones)
        return (shown - midnight.replace(tzinfo=None)).total_seconds() / 60

    def day_of(self, match: Match, timestamp: int) -> int:
        """The day of the run that is meant: as stated, or else the one nearest in time."""
        if match.update.start_date:
            return (match.update.start_date - self.date).days - match.train.gtfs_day
        first, last = match.calls[0].departs, match.calls[-1].arrives
        when, planned, _ = next(_timed_events(match), (timestamp, None, None))
        if planned is not None:
            first = last = planned

        def distance(day: int) -> float:
            return max(first - self.minutes(when, day), self.minutes(when, day) - last, 0)

        return min((0, -1, 1), key=distance)


def clock_for(case: Case, timestamp: int, zone: tzinfo) -> ServiceClock:
    """Day 0 is the case's own day while its trains still run, and otherwise the feed's."""
    if day := case.settings.service_day:
        own = ServiceClock(zone, day)
        last = max(call.arrives or 0 for call in case.timetable)
        until = min(last + _LAST_TRAIN_LATE_MIN, 2 * DAY_MIN)
        if own.has_begun(timestamp) and 0 <= own.minutes(timestamp) < until:
            return own
    return ServiceClock.at(timestamp, zone)


def service_day_of(feed: Feed, content: bytes, name: str) -> date:
    """The day that most of a message's trips belong to. After midnight, it may be yesterday."""
    message = read_message(content, name)
    zone = named_zone(feed.time_zone, feed.name) or guessed_zone((), message.timestamp)[0]
    clock = ServiceClock.at(message.timestamp, zone)
    is_night = clock.minutes(message.timestamp) < _NIGHT_ENDS_MIN

    def belongs(trip: TripUpdate, day: date) -> bool:
        is_meant = trip.start_date == day if trip.start_date else day == clock.date or is_night
        return is_meant and feed.runs(trip.trip_id, day)

    days = (clock.date, clock.date - _ONE_DAY)
    day = max(days, key=lambda day: sum(belongs(trip, day) for trip in message.trips))
    if day not in feed.days:
        cause = (
            f"The update is of {day}, when the timetable has no train. "
            f"That covers {min(feed.days)} to {max(feed.days)}."
        )
        raise refusal(name, cause, "Use the GTFS feed that was published for that day.")
    return day


def guessed_zone(matches: Sequence[Match], timestamp: int) -> tuple[tzinfo, str]:
    """The offset at which the feed's times fit the timetable, or else this computer's; and why."""
    offsets = []
    for match in matches:
        for when, planned, delay in _timed_events(match):
            # Without the delay, half an hour's lateness would pass for another zone.
            step = 60 if delay is None else 15
            offset = step * round((planned - (when - (delay or 0)) / 60) / step)
            offsets.append((offset - _WESTMOST_MIN) % DAY_MIN + _WESTMOST_MIN)
    if offsets:
        return timezone(timedelta(minutes=median_low(offsets))), "which fits the timetable best"
    here = datetime.fromtimestamp(timestamp).astimezone().utcoffset()
    return timezone(here or timedelta()), "as on this computer"


def _timed_events(match: Match) -> Iterator[tuple[int, float, int | None]]:
    """Each absolute time, with the planned minute and the delay that is stated."""
    for at, stop in match.stops.items():
        call = match.calls[at]
        for event, planned in ((stop.arrival, call.arrives), (stop.departure, call.departs)):
            if event.time is not None:
                yield event.time, planned, event.delay
