"""From a message of trip updates to the late and cancelled trains of a case."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import NamedTuple

from solvers.files.live.days import ServiceClock, clock_for, guessed_zone
from solvers.files.live.matching import Match, Matcher, meant
from solvers.files.live.message import Message, read_message
from solvers.files.live.notes import Unused, case_notes, tally_notes
from solvers.files.live.predictions import Delay, has_finished, predict, steps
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


class _Report(NamedTuple):
    match: Match
    delays: dict[int, Delay]
    """Empty if the trip is cancelled."""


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
    candidates = list(_candidates(case, message, unused))
    matches = [match for own in candidates for match in meant(own)]
    _require_known_stops(matches, name)
    assumed = []
    if not (zone := named_zone(case.settings.time_zone, "settings")):
        zone, why = guessed_zone(matches, message.timestamp)
        assumed.append(f"The settings have no time_zone, so it is taken to be {zone}, {why}.")
    clock = clock_for(case, message.timestamp, zone)

    trips = _by_trip(candidates, clock, message.timestamp, unused)
    if not trips and (unused["unmatched"] or unused["other day"]):
        raise _mismatch(case, message, clock.date, unused, name)
    reports: dict[tuple[str, int], list[_Report]] = defaultdict(list)
    for (*_, day), own in trips.items():
        for report in _reports(own, day, clock, unused):
            reports[report.match.train.id, day].append(report)
    late_trains = tuple(
        row
        for train, day in sorted(reports)
        for row in _rows(reports[train, day], day, clock, message.timestamp, unused)
    )
    tally = tally_notes(len(message.trips), len(trips), unused)
    return LiveUpdate(
        time=to_the_second(clock.minutes(message.timestamp)),
        day=clock.date,
        late_trains=late_trains,
        notes=(*tally, *case_notes(case, clock.date), *assumed),
    )


def _candidates(case: Case, message: Message, unused: Counter[Unused]) -> Iterator[list[Match]]:
    matcher = Matcher(case)
    for update in message.trips:
        if update.kind == "added" or update.kind == "replaced":
            unused[update.kind] += 1
        elif matches := matcher.matches(update):
            yield matches
        else:
            unused["unmatched"] += 1


def _by_trip(
    candidates: Iterable[list[Match]], clock: ServiceClock, timestamp: int, unused: Counter[Unused]
) -> dict[tuple[str, str, int], list[Match]]:
    """The matches of each run's last update, by its trip, its first train and its day."""
    trips: dict[tuple[str, str, int], list[Match]] = {}
    for matches in candidates:
        days = {match.train.id: clock.day_of(match, timestamp) for match in matches}
        running = [m for m in matches if abs(d := days[m.train.id]) <= 1 and m.train.runs_on(d)]
        if not (own := meant(running)):
            unused["unmatched" if running else "other day"] += 1
            continue
        run = own[0].update.trip_id, own[0].train.id, days[own[0].train.id]
        unused["repeated"] += run in trips
        trips[run] = own
    return trips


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


def _reports(
    matches: Sequence[Match], day: int, clock: ServiceClock, unused: Counter[Unused]
) -> list[_Report]:
    """What one update says of each train that runs its trip."""
    if (update := matches[0].update).kind == "cancelled":
        return [_Report(match, {}) for match in matches]
    known = {id(stop): stop for match in matches for stop in match.stops.values()}
    unused["stop"] += len(update.stops) - len(known)
    unused["skip"] += sum(stop.is_skipped for stop in known.values())
    reports, carried = [], None
    for match in matches:
        minutes = partial(clock.minutes, day=day, left=match.calls[0].departs)
        if delays := predict(match, minutes, carried):
            reports.append(_Report(match, delays))
        carried = delays[match.own[-1]].leaving if match.own[-1] in delays else None
    if any(abs(late) > DAY_MIN for _, own in reports for delay in own.values() for late in delay):
        unused["incredible"] += 1
        return []
    unused["no times"] += not reports
    return reports


def _rows(
    reports: Sequence[_Report],
    day: int,
    clock: ServiceClock,
    timestamp: int,
    unused: Counter[Unused],
) -> Iterator[LateTrain]:
    """One train's rows, from the reports of all the trips that it is made of."""
    train, calls = reports[0].match.train, reports[0].match.calls
    row = partial(LateTrain, train=train.id, day=day, live=True)
    now = clock.minutes(timestamp, day, calls[0].departs)
    running = [report for report in reports if report.delays]
    cancelled = [report.match for report in reports if not report.delays]
    if cancelled and not has_finished(calls, {}, now):
        hops = {at for match in cancelled for at in match.own[1:]}
        hops -= {at for match, _ in running for at in match.own[1:]}
        if all(at in hops or calls[at].arrives < now for at in range(1, len(calls))):
            yield row(state="cancelled")
            return
        unused["part"] += 1
    # What a trip says of its own calls counts for more than a delay carried on from another.
    delays = {at: delay for report in running for at, delay in report.delays.items()}
    delays |= {at: own[at] for match, own in running for at in match.own if at in own}
    if delays and not has_finished(calls, delays, now):
        for station, minutes in steps(calls, dict(sorted(delays.items())), now):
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
