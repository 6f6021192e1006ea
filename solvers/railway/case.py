"""A railway and its traffic."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from datetime import date
from functools import cached_property
from types import MappingProxyType
from typing import Annotated
from weakref import WeakValueDictionary

from pydantic import Field

from solvers.railway.costs import DEFAULT_COSTS, CostRule
from solvers.railway.demand import Demand, Holiday, PassengerFlow, Ridership, RunCost
from solvers.railway.extra import Headway
from solvers.railway.fields import Amount, Clock, Record
from solvers.railway.history import PastIncident
from solvers.railway.incident import Closure, LateTrain, Restriction
from solvers.railway.network import Segment, Station
from solvers.railway.problems import InputError, Problem
from solvers.railway.routes import Route, trace
from solvers.railway.trains import Call, Train, TrainType
from solvers.railway.validation import TABLES, find_errors, find_oddities
from solvers.railway.yard import YardArrival, YardDeparture


class Settings(Record):
    """Facts about the whole case."""

    name: str = ""
    """The case's title."""
    note: str = ""
    """A line shown with the case, such as where its data comes from or what is made up."""
    estimated: tuple[str, ...] = ()
    """The tables or columns that hold estimates, such as costs or segments.capacity."""
    currency: str = ""
    """The unit of all costs."""
    period_start: Clock | None = None
    """The start of the period that capacities refer to."""
    period_end: Clock | None = None
    """The end of that period."""
    service_day: date | None = None
    """For live delays: the day that the timetable is for."""
    time_zone: str = ""
    """The zone of the timetable's times, such as Europe/Paris, for live delays and UTC counts."""
    ignored_codes: tuple[str, ...] = ()
    """The station codes whose trips are left out when a matrix of journeys is loaded."""
    detach_min: Amount | None = None
    """Minutes that a train loses in detaching wagons to meet a weight limit."""
    headway_min: Headway | None = None
    """Minutes between following trains. Blank is block sections: one train at a time in each."""
    yard_start: Clock | None = None
    """The start of the yard's stage."""
    yard_end: Clock | None = None
    """The end of that stage."""
    arrival_inspection_min: Amount | None = None
    """Minutes of inspection before an arrival can go over the hump."""
    departure_inspection_min: Amount | None = None
    """Minutes of inspection before a departure can leave."""
    convoy_min: Amount | None = None
    """Minutes to move an assembled train to its departure track."""
    lag_mean_min: float | None = None
    """How late arrivals are on average. Below 0 is early."""
    lag_sd_min: Amount | None = None
    """The standard deviation of that lag."""
    hump_mean_min: Amount | None = None
    """Minutes to hump one train, on average."""
    hump_sd_min: Amount | None = None
    """The standard deviation of that time."""
    assembly_mean_min: Amount | None = None
    """Minutes to assemble one train, on average."""
    assembly_sd_min: Amount | None = None
    """The standard deviation of that time."""
    assembly_engines: Annotated[int, Field(ge=1, le=20)] | None = None
    """How many trains can be assembled at once."""
    confidence: Annotated[float, Field(gt=0, lt=1)] | None = None
    """The chance, above 0 and below 1, that a step in the yard keeps to the time allowed."""


_CHECKED: "WeakValueDictionary[tuple[int, ...], Case]" = WeakValueDictionary()
"""Cases by the identities of their tables. A copy with other settings or notes needs no check."""


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Case:
    """Tables that agree with each other: making a case of tables that do not raises `InputError`.

    A case is large and never changes, so it is compared and cached by identity.
    """

    settings: Settings = field(default_factory=Settings)
    stations: Sequence[Station] = ()
    segments: Sequence[Segment] = ()
    train_types: Sequence[TrainType] = ()
    trains: Sequence[Train] = ()
    timetable: Sequence[Call] = ()
    costs: Sequence[CostRule] = ()
    closures: Sequence[Closure] = ()
    restrictions: Sequence[Restriction] = ()
    late_trains: Sequence[LateTrain] = ()
    routes: Sequence[Route] = ()
    yard_arrivals: Sequence[YardArrival] = ()
    yard_departures: Sequence[YardDeparture] = ()
    ridership: Sequence[Ridership] = ()
    holidays: Sequence[Holiday] = ()
    demand: Sequence[Demand] = ()
    run_costs: Sequence[RunCost] = ()
    journeys: Sequence[PassengerFlow] = ()
    past_incidents: Sequence[PastIncident] = ()
    notes: Sequence[Problem] = ()
    """Warnings from reading the case's files."""

    def __post_init__(self) -> None:
        for table in (*TABLES, "notes"):
            object.__setattr__(self, table, tuple(getattr(self, table)))
        tables = tuple(id(getattr(self, table)) for table in TABLES)
        if tables not in _CHECKED and (errors := list(find_errors(self))):
            raise InputError(errors)
        _CHECKED[tables] = self

    def __getstate__(self) -> dict[str, object]:
        """The tables alone: what is worked out from them is quickly had again."""
        return {part.name: getattr(self, part.name) for part in fields(self)}

    def __repr__(self) -> str:
        sizes = (f"{len(rows)} {table}" for table in TABLES if (rows := getattr(self, table)))
        return f"<Case {self.settings.name!r}: {', '.join(sizes)}>"

    @cached_property
    def station(self) -> Mapping[str, Station]:
        """Stations by id."""
        return MappingProxyType({station.id: station for station in self.stations})

    @cached_property
    def segment(self) -> Mapping[str, Segment]:
        """Segments by id."""
        return MappingProxyType({segment.id: segment for segment in self.segments})

    @cached_property
    def train_type(self) -> Mapping[str, TrainType]:
        """Train types by id."""
        return MappingProxyType({kind.id: kind for kind in self.train_types})

    @cached_property
    def train(self) -> Mapping[str, Train]:
        """Trains by id."""
        return MappingProxyType({train.id: train for train in self.trains})

    @cached_property
    def calls(self) -> Mapping[str, tuple[Call, ...]]:
        """Each timetabled train's calls in running order, by the train's id."""
        by_train = defaultdict(list)
        for call in self.timetable:
            by_train[call.train].append(call)
        return MappingProxyType({train: tuple(calls) for train, calls in by_train.items()})

    @property
    def cost_rules(self) -> Sequence[CostRule]:
        """The case's own rules, or the defaults if it has none."""
        return self.costs or DEFAULT_COSTS

    @cached_property
    def warnings(self) -> tuple[Problem, ...]:
        """What can be used as it is, but is probably not what was meant."""
        return (*self.notes, *find_oddities(self))

    def stations_along(self, origin: str, route: Sequence[str]) -> tuple[str, ...]:
        """Every station on a connected route of segment ids, the origin included."""
        stations = [origin]
        for segment in map(self.segment.__getitem__, route):
            stations.append(segment.end if stations[-1] == segment.start else segment.start)
        return tuple(stations)

    def stations_on(self, route: Route) -> tuple[str, ...]:
        """Every station on one of the case's routes.

        One that could be run from either end, as a single segment can, starts at its `origin`
        or else at its first segment's `start`.
        """
        return trace(route.segments, self.segment, route.origin)

    def segment_label(self, segment_id: str, *, backwards: bool = False) -> str:
        """A segment in words: its two ends, and its id too if another joins the same stations."""
        segment = self.segment[segment_id]
        ends = (segment.end, segment.start) if backwards else (segment.start, segment.end)
        label = " – ".join(self.station[end].label for end in ends)
        return f"{label} ({segment.id})" if self._segments_between[frozenset(ends)] > 1 else label

    @cached_property
    def _segments_between(self) -> Counter[frozenset[str]]:
        return Counter(frozenset((segment.start, segment.end)) for segment in self.segments)


def table_counts(case: Case) -> dict[str, int]:
    """The number of rows in each table."""
    return {table: len(getattr(case, table)) for table in TABLES}
