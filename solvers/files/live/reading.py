"""From a message of trip updates to the late and cancelled trains of a case."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial

from solvers.files.live.days import ServiceClock, clock_for, guessed_zone
from solvers.files.live.matching import Match, Matcher
from solvers.files.live.message import Message, read_message
from solvers.files.live.notes import Unused, case_notes, tally_notes
from solvers.files.live.predictions import has_finished, predict, steps
from solvers.files.problem_log import quoted, refusal
from solvers.files.time_zones import named_zone
from solvers.railway import Case, InputError, LateTrain
from solvers.railway.times import DAY_MIN, to_the_second


@dataclass(frozen=True, kw_only=True)
class LiveUpdate:
    """What a live feed says of a case's trains, at one time."""

    time: float
    """The feed's own time, in minutes of `day` as the timetable counts them. It may pass 24:00."""
    day: date
    """The service day that is the case's day 0."""
    late_trains: tuple[LateTrain, ...]
    """The trains that are cancelled or at least a minute late, and have yet to finish."""
    notes: tuple[str, ...]
    """Sentences on what was matched, left out or assumed."""


def read_live(case: Case, content: bytes, name: str = "") -> LiveUpdate:
    """Read GTFS-Realtime trip updates as late and cancelled trains.

    Args:
        case: The timetable that they refer to, best imported from the operator's GTFS feed.
        content: One whole message, in its binary form.
        name: What to call it in an error.

    Returns:
        The update. Its `late_trains` and `time` suit a scenario's `late_trains` and `now`.

    Raises:
        InputError: It is not a full feed of trip updates, or none is for a train of the case.
    """
    message = read_message(content, name)
    if not case.timetable:
        remedy = "Use a case with a timetable, such as one imported from the operator's GTFS feed."
        raise refusal(name, "The case has no timetable, so no train can be late.", remedy)
    unused: Counter[Unused] = Counter()
    matches = list(_matches(case, message, unused))
    _require_known_stops(matches, name)
    assumed = []
    if not (zone := named_zone(case.settings.time_zone, "settings")):
        zone, why = guessed_zone(matches, message.timestamp)
        assumed.append(f"The settings have no time_zone, so it is taken to be {zone}, {why}.")
    clock = clock_for(case, message.timestamp, zone)

    runs: dict[tuple[str, int], Match] = {}
    for match in matches:
        if abs(day := clock.day_of(match, message.timestamp)) > 1:
            unused["other day"] += 1
        else:
            unused["repeated"] += (match.train, day) in runs
            runs[match.train, day] = match
    if not runs and (unused["unmatched"] or unused["other day"]):
        raise _mismatch(case, message, clock.date, unused, name)
    late_trains = tuple(
        row
        for (_, day), match in sorted(runs.items())
        for row in _rows(match, day, clock, message.timestamp, unused)
    )
    tally = tally_notes(len(message.trips), len(runs), unused)
    return LiveUpdate(
        time=to_the_second(clock.minutes(message.timestamp)),
        day=clock.date,
        late_trains=late_trains,
        notes=(*tally, *case_notes(case, clock.date), *assumed),
    )


def _matches(case: Case, message: Message, unused: Counter[Unused]) -> Iterator[Match]:
    matcher = Matcher(case)
    for update in message.trips:
        if update.kind == "added" or update.kind == "replaced":
            unused[update.kind] += 1
        elif match := matcher.match(update):
            yield match
        else:
            unused["unmatched"] += 1


def _require_known_stops(matches: Sequence[Match], name: str) -> None:
    stops = [stop for match in matches for stop in match.update.stops]
    says_more = any(m.update.kind == "cancelled" or m.update.delay is not None for m in matches)
    if stops and not says_more and not any(match.stops for match in matches):
        such = f"stops such as {quoted(stops[0].stop_id)}" if stops[0].stop_id else "only numbers"
        cause = f"No stop in the feed is on its train's timetable. The feed has {such}."
        remedy = (
            "Import the operator's GTFS feed, or give the stations their gtfs_stops "
            "or the timetable its gtfs_sequence."
        )
        raise refusal(name, cause, remedy)


def _rows(
    match: Match, day: int, clock: ServiceClock, timestamp: int, unused: Counter[Unused]
) -> Iterator[LateTrain]:
    row = partial(LateTrain, train=match.train, day=day, live=True)
    now = clock.minutes(timestamp, day)
    if match.update.kind == "cancelled":
        if not has_finished(match.calls, {}, now):
            yield row(state="cancelled")
        return
    unused["stop"] += len(match.update.stops) - len(match.stops)
    unused["skip"] += sum(stop.is_skipped for stop in match.stops.values())
    delays = predict(match, partial(clock.minutes, day=day))
    if not delays:
        unused["no times"] += 1
    elif any(abs(minutes) > DAY_MIN for delay in delays.values() for minutes in delay):
        unused["incredible"] += 1
    elif not has_finished(match.calls, delays, now):
        for station, minutes in steps(match.calls, delays, now):
            yield row(station=station, delay_min=minutes)


def _mismatch(
    case: Case, message: Message, day: date, unused: Counter[Unused], name: str
) -> InputError:
    if unused["other day"]:
        cause = f"The feed was made on {day}, but its updates are for trips of other days."
        return refusal(name, cause, "Use a newer feed.")
    example = next((trip.trip_id for trip in message.trips if trip.trip_id), "")
    such = f"The feed has trips such as {quoted(example)}" if example else "None has a trip_id"
    cause = f"No update is for a train of this case. {such}."
    if (own := case.settings.service_day) and own != day:
        cause += f" It is of {day:%A} {day}, and the case of {own:%A} {own}."
    remedy = f"Import the operator's GTFS feed for {day}, or give the trains their gtfs_trip."
    return refusal(name, cause, remedy)
