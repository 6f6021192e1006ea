"""The few things that a user changed about a case."""

from collections.abc import Mapping, Sequence
from hashlib import sha256
from typing import Annotated, Literal

from pydantic import Field

from solvers.fuzzy import Triangle
from solvers.railway.buses import BusFleet
from solvers.railway.case import Case
from solvers.railway.costs import CostRule
from solvers.railway.demand import DemandChanges
from solvers.railway.extra import InsertionChanges
from solvers.railway.fields import Clock, Id, Record
from solvers.railway.incident import Closure, LateTrain, Restriction
from solvers.railway.log import IncidentLog, IssuedPlan
from solvers.railway.yard import YardChanges
from solvers.words import listed

Factor = Annotated[float, Field(ge=0, le=100)]


class PinnedPart(Record):
    """A stretch that a pinned train runs. Positions count the stations of its route from 0."""

    first: Annotated[int, Field(ge=0)]
    last: Annotated[int, Field(ge=1)]
    waits: tuple[tuple[int, float, float], ...] = ()
    """Each position at which it loses time, with its earliest arrival and departure there."""


class Pin(Record):
    """The user's own decision for a train."""

    train: Id
    segments: tuple[str, ...] = ()
    """The route that it must take. Empty cancels it."""
    count: Annotated[int, Field(ge=1)] | None = None
    """How many of the row's trains are meant. None is all of them."""
    action: Literal["hold", "turn"] | None = None
    """On the clock, in place of a route: wait for the line to reopen, or turn short."""
    adopted: bool = False
    """Whether it came with an option that the user took, and so binds no other option."""
    parts: tuple[PinnedPart, ...] = ()
    """On the clock: just what runs, and when. Without them, the solver works that out."""
    day: int | None = None
    """On the clock: the timetable's day whose run is meant. None is the run that is hit."""

    @property
    def is_replayed(self) -> bool:
        """Whether it gives a train of a timed option, which may be an extra one, with its times."""
        return self.adopted and self.day is not None


class Links(Record):
    """Which other tabs feel what repathing does to the trains."""

    yard: bool = True
    demand: bool = True
    extra: bool = True


class Scenario(Record):
    """Changes to a case: small, and plain JSON through `model_dump_json`."""

    format: Literal[1] = 1
    """The version of this layout, for scenarios that are stored."""
    closures: tuple[Closure, ...] | None = None
    """All closures in force. None stands for the case's own."""
    w_high: Factor = 0.0
    """The weight on each cost's high value."""
    w_low: Factor = 0.0
    """The weight on each cost's low value."""
    expand: Factor = 1.0
    """The factor that widens or narrows every cost's range."""
    expand_by_cost: Mapping[str, Factor] = Field(default_factory=dict)
    """Factors that replace `expand` for single costs, by id."""
    costs: Mapping[str, Triangle] = Field(default_factory=dict)
    """Triangles that replace the case's, by id."""
    pins: tuple[Pin, ...] = ()
    move_any: bool = False
    """Whether trains that no closure affects may be moved too."""

    restrictions: tuple[Restriction, ...] | None = None
    late_trains: tuple[LateTrain, ...] | None = None
    """All that are in force. As with the closures, None stands for the case's own."""
    now: Clock | None = None
    """The incident's clock. None is when the plan was issued, or else when the incident starts."""
    issued: IssuedPlan | None = None
    log: IncidentLog = IncidentLog()
    buses: BusFleet = BusFleet()
    crowd: Annotated[float, Field(gt=0, le=100)] = 1.0
    """How many passengers travel for each one in the case's journeys, as on a holiday."""

    damping: Mapping[str, float] = Field(default_factory=dict)
    """For parallel routes: a route's damping, by its id or by its segments' ids joined by bars."""
    whole: bool = False
    """For parallel routes: whether the moved trains of one row must all take the same route."""

    yard: YardChanges = YardChanges()
    demand: DemandChanges = DemandChanges()
    insertion: InsertionChanges = InsertionChanges()
    links: Links = Links()

    def closures_in(self, case: Case) -> Sequence[Closure]:
        """The closures in force."""
        return case.closures if self.closures is None else self.closures

    def restrictions_in(self, case: Case) -> Sequence[Restriction]:
        """The restrictions in force."""
        return case.restrictions if self.restrictions is None else self.restrictions

    def late_trains_in(self, case: Case) -> Sequence[LateTrain]:
        """The trains that are known to be late, failed, trapped or cancelled."""
        rows = case.late_trains if self.late_trains is None else self.late_trains
        return tuple(_on_its_day(case, row) for row in rows)

    @property
    def clock(self) -> float | None:
        """The time that it is, if that has been set or a plan has been issued."""
        return self.issued.time if self.issued and self.now is None else self.now

    def basis_in(self, case: Case) -> str:
        """A digest of the facts, prices and decisions that a timed plan answers."""
        facts = *self.closures_in(case), *self.restrictions_in(case), *self.late_trains_in(case)
        rows = (*facts, *self.pins, *self.insertion.accepted)
        prices = [self.price(rule) for rule in case.cost_rules]
        words = "".join(row.model_dump_json(exclude_defaults=True) for row in rows) + str(prices)
        words += self.model_dump_json(include={"buses", "crowd"}, exclude_defaults=True)
        return sha256(words.encode()).hexdigest()[:16]

    def untimed_notes(self, case: Case) -> list[str]:
        """What a method that has no clock must say of the facts that need one."""
        notes = self.closures_only_notes(case)
        if any(closure.is_timed for closure in self.closures_in(case)):
            return ["Closures are taken to last the whole period, whatever their times.", *notes]
        return notes

    def closures_only_notes(self, case: Case, *, has_late_trains: bool = False) -> list[str]:
        """What a method that knows of no trouble but closures must say of the other kinds.

        With `has_late_trains`, it has been given their new times.
        """
        restrictions = self.restrictions_in(case)
        kinds = {
            "speed limits": any(r.speed_kmh for r in restrictions),
            "tracks out of use": any(r.tracks for r in restrictions),
            "late trains": self.late_trains_in(case) and not has_late_trains,
            "buses": self.buses.count and not has_late_trains,
        }
        present = [kind for kind, is_present in kinds.items() if is_present]
        return [f"This plan takes no account of {listed(present)}."] if present else []

    def headway_in(self, case: Case) -> float | None:
        """The minutes between following trains, or None for block sections."""
        headway = self.insertion.headway_min or case.settings.headway_min
        return None if headway == "block" else headway

    def triangle(self, rule: CostRule) -> Triangle:
        """The rule's charge, after the user's changes and widening."""
        factor = self.expand_by_cost.get(rule.id, self.expand)
        return self.costs.get(rule.id, rule.triangle).widened(factor)

    def price(self, rule: CostRule) -> float:
        """The value of the rule's charge that is in use."""
        return self.triangle(rule).weighted(self.w_high, self.w_low)


def _on_its_day(case: Case, row: LateTrain) -> LateTrain:
    """For a train that ran only on earlier days, a row of day 0 means the last of those."""
    train = case.train.get(row.train)
    if row.day or not train or train.runs_on(0):
        return row
    return row.model_copy(update={"day": max(train.day_offsets)})
