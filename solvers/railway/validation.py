"""Checks between the tables of a case. Those within a row belong to the row's class."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import chain
from operator import attrgetter
from typing import TYPE_CHECKING, get_origin

from solvers.railway.costs import CostRule
from solvers.railway.demand import Demand, Holiday, PassengerFlow, Ridership, RunCost
from solvers.railway.fields import Record, RefersTo
from solvers.railway.history import PastIncident
from solvers.railway.incident import Closure, LateTrain, Restriction
from solvers.railway.network import Segment, Station
from solvers.railway.problems import Problem, suggestion
from solvers.railway.routes import Route
from solvers.railway.run_checks import find_broken_runs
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
    yield from find_broken_runs(case)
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
    yield from _barred_routes(case)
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
            field, cell_of = record.model_fields[name], attrgetter(name)
            cells = filter(None, map(cell_of, getattr(case, table)))
            is_list = get_origin(field.annotation) is tuple
            if known.issuperset(chain.from_iterable(cells) if is_list else cells):
                continue
            column = field.alias or name
            for number, row in enumerate(getattr(case, table), 1):
                value = cell_of(row) or ()
                for typed in [value] if isinstance(value, str) else value:
                    if typed not in known:
                        found += 1
                        near = sorted(known) if found <= _MOST_SUGGESTIONS else ()
                        yield Problem(*unknown_id(typed, target, near), table, number, column)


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


def _barred_routes(case: Case) -> Iterator[Problem]:
    used: dict[str, set[str]] = defaultdict(set)
    for train in case.trains:
        used[train.type].update(train.route)
    bars = {
        kind: {s: why for s in names if (why := case.train_type[kind].barred_from(case.segment[s]))}
        for kind, names in used.items()
    }
    for train in case.trains:
        if (own := bars[train.type]) and (name := next((s for s in train.route if s in own), None)):
            cause = f'Train "{train.id}" is planned over segment "{name}", which {own[name]}.'
            yield Problem(cause, "It may keep that route; check the limits.", "trains")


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
