"""Checks between the tables of a case. Those within a row belong to the row's class."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING

from solvers.railway.costs import CostRule
from solvers.railway.demand import Demand, Holiday, PassengerFlow, Ridership, RunCost
from solvers.railway.fields import Record, RefersTo
from solvers.railway.history import PastIncident
from solvers.railway.incident import Closure, LateTrain, Restriction
from solvers.railway.network import Segment, Station
from solvers.railway.problems import Problem, suggestion
from solvers.railway.routes import Route, trace
from solvers.railway.times import format_clock
from solvers.railway.trains import Call, Train, TrainType
from solvers.railway.yard import YardArrival, YardDeparture
from solvers.railway.zones import is_zone

if TYPE_CHECKING:
    from solvers.railway.case import Case

# Each table comes after those that it refers to.
TABLES: Mapping[str, type[Record]] = {
    "stations": Station,
    "segments": Segment,
    "train_types": TrainType,
    "trains": Train,
    "timetable": Call,
    "costs": CostRule,
    "closures": Closure,
    "restrictions": Restriction,
    "late_trains": LateTrain,
    "routes": Route,
    "yard_arrivals": YardArrival,
    "yard_departures": YardDeparture,
    "ridership": Ridership,
    "holidays": Holiday,
    "demand": Demand,
    "run_costs": RunCost,
    "journeys": PassengerFlow,
    "past_incidents": PastIncident,
}

# These are of use without a network, so their ids are checked only against tables that are there.
_SELF_SUFFICIENT = ("ridership", "demand", "run_costs")

# Looking for a near spelling scans a whole table, which is too slow to do for every bad row.
_MOST_SUGGESTIONS = 20


def find_errors(case: Case) -> Iterator[Problem]:
    """Everything that makes the case unusable."""
    yield from _repeated_ids(case)
    yield from _unknown_ids(case)
    yield from _broken_routes(case)
    yield from _broken_timetables(case)
    yield from _broken_named_routes(case)
    yield from _repeated_pairs(case)
    yield from _broken_workings(case)


def find_oddities(case: Case) -> Iterator[Problem]:
    """What is allowed, but probably a mistake."""
    rail_types = {segment.rail_type for segment in case.segments}
    has_passengers = bool(case.journeys) or any(train.passengers for train in case.trains)
    for rule in case.costs:
        if rule.per == "passenger_minute" and rule.kind == "cancel":
            cause = f'The cost "{rule.label}" is of kind cancel, so it is never charged.'
            remedy = "Make its kind social: passengers' minutes include those of cancelled trains."
            yield Problem(cause, remedy, "costs")
        elif rule.per == "passenger_minute" and case.trains and not has_passengers:
            cause = f'The cost "{rule.label}" is never charged, since no passengers are known.'
            yield Problem(cause, "Add a journeys table, or the trains' passengers.", "costs")
        if not rule.follows_track and (rule.segment or rule.rail_type):
            cause = f'The cost "{rule.label}" is not charged by segment, so it applies everywhere.'
            yield Problem(cause, "Clear its segment and rail_type.", "costs")
        for unused in sorted(set(rule.rail_type) - rail_types):
            cause = f'The cost "{rule.label}" names the rail type "{unused}", which no segment has.'
            yield Problem(cause, f"{suggestion(unused, rail_types)}Check the spelling.", "costs")
    for train in case.trains:
        for segment in map(case.segment.__getitem__, train.route):
            if why := case.train_type[train.type].barred_from(segment):
                cause = f'Train "{train.id}" is planned over segment "{segment.id}", which {why}.'
                yield Problem(cause, "It may keep that route; check the limits.", "trains")
                break
    zones = {station.time_zone for station in case.stations} - {""}
    for zone in sorted(z for z in zones if not (is_zone(z) and is_zone(case.settings.time_zone))):
        cause = f'Local times in the zone "{zone}" cannot be shown.'
        remedy = "Give it, and the setting time_zone, a name such as Europe/Paris."
        yield Problem(cause, remedy, "stations", column="time_zone")
    yield from _yard_oddities(case)
    if untimed := sum(record.minutes is None for record in case.past_incidents):
        cause = f"Past incidents with no duration are left out of the estimates: {untimed:,}."
        yield Problem(cause, "Give each its duration_min, or its start and end.", "past_incidents")


def unknown_id(typed: str, table: str, known: Sequence[str] = ()) -> tuple[str, str]:
    """The cause and remedy for an id that `table` does not have."""
    noun = table.removesuffix("s").replace("_", " ")
    remedy = f"{suggestion(typed, known)}Use an id from the {table} table, or add it there."
    return f'There is no {noun} "{typed}".', remedy


def route_fault(case: Case, train: Train, route: Sequence[str]) -> tuple[str, str] | None:
    """The cause and remedy if known segments do not lead `train` to its destination."""
    here = train.origin
    for segment in map(case.segment.__getitem__, route):
        onward = segment.exit_from(here)
        if onward is None and here == segment.end:
            return (
                f'The route of train "{train.id}" runs against one-way segment "{segment.id}".',
                "Change the route, or the segment's one_way.",
            )
        if onward is None:
            return (
                f'The route of train "{train.id}" does not connect: it is at "{here}", and the '
                f'next segment, "{segment.id}", joins "{segment.start}" and "{segment.end}".',
                "List every segment from origin to destination, in running order.",
            )
        here = onward
    if here != train.destination:
        return (
            f'The route of train "{train.id}" does not connect: it ends at "{here}", not at the '
            f'destination "{train.destination}".',
            "Add the missing segments, or change the destination.",
        )
    return None


@cache
def references(record: type[Record]) -> Mapping[str, str]:
    """The fields of a row that hold ids, each with the table that it refers to."""
    return {
        name: mark.table
        for name, field in record.model_fields.items()
        for mark in field.metadata
        if isinstance(mark, RefersTo)
    }


def _repeated_ids(case: Case) -> Iterator[Problem]:
    for table, record in TABLES.items():
        if "id" not in record.model_fields:
            continue
        seen = set()
        for number, row in enumerate(getattr(case, table), 1):
            if row.id in seen:
                cause = f'The id "{row.id}" is already used by an earlier row.'
                yield Problem(cause, "Give each row an id of its own.", table, number, "id")
            seen.add(row.id)


def _unknown_ids(case: Case) -> Iterator[Problem]:
    found = 0
    for table, record in TABLES.items():
        for name, target in references(record).items():
            known = {row.id for row in getattr(case, target)}
            if not known and table in _SELF_SUFFICIENT:
                continue
            column = record.model_fields[name].alias or name
            for number, row in enumerate(getattr(case, table), 1):
                value = getattr(row, name) or ()
                for typed in [value] if isinstance(value, str) else value:
                    if typed not in known:
                        found += 1
                        near = sorted(known) if found <= _MOST_SUGGESTIONS else ()
                        yield Problem(*unknown_id(typed, target, near), table, number, column)


def _is_traceable(case: Case, train: Train) -> bool:
    """Whether the train's ids all exist. Those that do not are reported already."""
    ends_known = train.origin in case.station and train.destination in case.station
    return ends_known and _is_known(case, train.route)


def _is_known(case: Case, route: Sequence[str]) -> bool:
    return all(
        (segment := case.segment.get(name))
        and segment.start in case.station
        and segment.end in case.station
        for name in route
    )


def _broken_routes(case: Case) -> Iterator[Problem]:
    for number, train in enumerate(case.trains, 1):
        if not _is_traceable(case, train):
            continue
        if train.route and (fault := route_fault(case, train, train.route)):
            yield Problem(*fault, "trains", number, "route")
        goes_nowhere = not train.route and all(
            call.station == train.origin for call in case.calls.get(train.id, ())
        )
        if train.origin == train.destination and goes_nowhere:
            cause = f'Train "{train.id}" starts and ends at "{train.origin}" and has no route.'
            remedy = "Change its destination, or give the route of its round trip."
            yield Problem(cause, remedy, "trains", number, "destination")


def _broken_timetables(case: Case) -> Iterator[Problem]:
    numbered: dict[str, list[tuple[int, Call]]] = defaultdict(list)
    for number, call in enumerate(case.timetable, 1):
        numbered[call.train].append((number, call))
    for name, calls in numbered.items():
        yield from _backward_times(calls)
        train = case.train.get(name)
        if train and _is_traceable(case, train) and not route_fault(case, train, train.route):
            yield from _calls_off_route(case, train, calls)


def _backward_times(calls: Sequence[tuple[int, Call]]) -> Iterator[Problem]:
    latest = 0.0
    for number, call in calls:
        for column, time in (("arrives", call.arrives), ("departs", call.departs)):
            if time is None:
                continue
            if time < latest:
                cause = (
                    f'Train "{call.train}" goes back in time, from {format_clock(latest)} '
                    f"to {format_clock(time)}."
                )
                remedy = "Put its rows in running order, and write 00:10 of the next day as 24:10."
                yield Problem(cause, remedy, "timetable", number, column)
            latest = time


def _calls_off_route(
    case: Case, train: Train, calls: Sequence[tuple[int, Call]]
) -> Iterator[Problem]:
    if not train.route:
        return
    stations, position = case.stations_along(train.origin, train.route), 0
    for number, call in calls:
        if call.station in stations[position:]:
            position = stations.index(call.station, position)
        elif call.station in case.station:
            cause = f'"{call.station}" is not on the rest of the route of train "{train.id}".'
            remedy = "Put the train's rows in running order, or change its route."
            yield Problem(cause, remedy, "timetable", number, "station")


def _broken_named_routes(case: Case) -> Iterator[Problem]:
    for number, route in enumerate(case.routes, 1):
        origin_known = route.origin is None or route.origin in case.station
        if not (origin_known and route.segments and _is_known(case, route.segments)):
            continue
        stations = trace(route.segments, case.segment, route.origin)
        if rest := route.segments[len(stations) - 1 :]:
            cause = (
                f'Route "{route.id}" does not connect: it is at "{stations[-1]}", where the next '
                f'segment, "{rest[0]}", cannot be entered.'
            )
            remedy = "List every segment in running order, and none against its one_way."
            yield Problem(cause, remedy, "routes", number, "route")


def _repeated_pairs(case: Case) -> Iterator[Problem]:
    journeys = set()
    for number, demand in enumerate(case.demand, 1):
        if (journey := (demand.origin, demand.destination)) in journeys:
            cause = f'An earlier row is also from "{demand.origin}" to "{demand.destination}".'
            yield Problem(cause, "Add the two up in one row.", "demand", number, "destination")
        journeys.add(journey)
    runs: dict[object, RunCost] = {}
    for number, run in enumerate(case.run_costs, 1):
        first = runs.setdefault((run.train_type, frozenset((run.start, run.end))), run)
        if (first.loaded_cost, first.empty_cost) != (run.loaded_cost, run.empty_cost):
            cause = f'An earlier row has other costs between "{run.start}" and "{run.end}".'
            remedy = "Keep one row: it holds for both directions."
            yield Problem(cause, remedy, "run_costs", number, "loaded_cost")


def _broken_workings(case: Case) -> Iterator[Problem]:
    formed_by: dict[str, str] = {}
    for number, train in enumerate(case.trains, 1):
        if train.next and (following := case.train.get(train.next)):
            other = formed_by.setdefault(following.id, train.id)
            if fault := _working_fault(case, train, following, other):
                yield Problem(*fault, "trains", number, "next")


def _working_fault(
    case: Case, train: Train, following: Train, first: str
) -> tuple[str, str] | None:
    """The cause and remedy if `train` cannot form `following`, which `first` names first."""
    cannot = f'Train "{train.id}" cannot form "{following.id}"'
    if following is train:
        return f'Train "{train.id}" is its own next train.', "Name another, or leave it blank."
    if following.origin != train.destination:
        ends = f'it ends at "{train.destination}", and that starts at "{following.origin}"'
        return f"{cannot}: {ends}.", "Name a train that starts where this one ends."
    kinds = case.train_type.get(train.type), case.train_type.get(following.type)
    if len({kind.stock for kind in kinds if kind}) > 1:
        return f"{cannot}, which is of other stock.", "Give their types one stock, or name another."
    if first != train.id:
        return f'{cannot}, which "{first}" forms already.', "Let only one train name it."
    return None


def _yard_oddities(case: Case) -> Iterator[Problem]:
    served = {direction for train in case.yard_departures for direction in train.directions}
    brought = {name for train in case.yard_arrivals for name, n in train.wagons.items() if n}
    for direction in sorted(brought - served):
        cause = f'No departure takes the direction "{direction}", so its wagons stay in the yard.'
        remedy = f"{suggestion(direction, served)}Add it to a departure if they should leave."
        yield Problem(cause, remedy, "yard_arrivals", column=direction)
    start, end = case.settings.yard_start or 0, case.settings.yard_end
    for table, times in (
        ("yard_arrivals", {train.id: train.arrives for train in case.yard_arrivals}),
        ("yard_departures", {train.id: train.departs for train in case.yard_departures}),
    ):
        for name, time in times.items():
            if time is not None and time < start:
                cause = f'Train "{name}" is due at {format_clock(time)}, before the stage starts.'
                yield Problem(cause, "Write 00:10 of the next day as 24:10.", table)
            elif time is not None and end is not None and time > end:
                cause = f'Train "{name}" is due at {format_clock(time)}, after the stage ends.'
                yield Problem(cause, "Set yard_end later, so that residence counts fairly.", table)
