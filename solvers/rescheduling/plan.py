"""The result of rescheduling. Times are minutes after the midnight that starts day 0."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from math import inf, nan
from typing import TYPE_CHECKING, Literal

from solvers.insertion.plan import Timing
from solvers.railway.buses import BusRun
from solvers.railway.log import Action
from solvers.railway.times import clock
from solvers.repathing.plan import Assignment, Outcome, Plan
from solvers.results import Summary, frame

if TYPE_CHECKING:
    from pandas import DataFrame

Cause = Literal[
    "closure",
    "follows",
    "lets_pass",
    "meets",
    "station_full",
    "no_set",
    "turning",
    "passengers",
    "gives_set",
    "balance",
    "pinned",
    "detour_full",
    "speed_limit",
    "one_track",
    "late",
    "failed",
    "trapped",
    "cancelled",
    "blocked",
    "issued",
    "bus",
]
"""Why a train must act:

closure: a closure is in its way. follows: another train goes first on the same track.
lets_pass: one that was due after it does.
meets: another comes the other way on single track. station_full: a station ahead has no track.
no_set: its depot has no set yet. turning: its set is still being turned.
passengers: waiting saves passengers more than it costs them.
gives_set: its set is needed for another train. balance: it keeps the sets where they are needed.
pinned: the user decided so. detour_full: a cheaper route has no capacity left.
speed_limit, one_track: a restriction is in its way.
late, failed, trapped, cancelled: so it has been reported. blocked: such a train is
on the stretch that it does not run. issued: it was told so before. bus: it stands in for trains.
"""


@dataclass(frozen=True, slots=True)
class Reason:
    """Why an order is given. `solvers.rescheduling.explain` puts it into words."""

    cause: Cause
    train: str | None = None
    """The other train, if there is one."""
    segment: str | None = None
    station: str | None = None
    """The place that is closed or full, if there is one, is a segment or a station."""
    until: float | None = None
    """When the closure ends, if it does."""
    capacity: int = 0
    """The trains that the closure still lets through."""
    closure: "Reason | None" = None
    """The closure that keeps a train waiting to begin with, where another train ends the wait."""
    speed_kmh: float | None = None
    words: str = ""
    """The reason as it was issued, if it is known."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Order:
    """One thing that a train must be told."""

    train: str
    action: Action
    station: str
    """Where it must act."""
    time: float
    """When it must act: when it arrives to end, or when it would otherwise leave."""
    until: float | None = None
    """When a held train leaves, a slowed one gets to the next station, or a formed one leaves."""
    other: str | None = None
    """The train that an ending one forms, or whose set a starting one takes.

    At a depot any set would do, so there the parts name none."""
    towards: str | None = None
    """The station that it is bound for from there."""
    route: tuple[str, ...] = ()
    """A diverted train's segments, from its origin."""
    late_min: float = 0.0
    """How late a starting train leaves."""
    speed_kmh: float | None = None
    """The limit under which a slowed train runs."""
    reason: Reason

    def is_done_by(self, now: float) -> bool:
        """Whether it has been carried out. A wait or a turn is not, until the set has gone on."""
        return (self.time if self.until is None else self.until) < now - 1e-6


@dataclass(frozen=True, slots=True, kw_only=True)
class Part:
    """A train, or the piece of one that runs."""

    segments: tuple[str, ...]
    calls: tuple[Timing, ...]
    """Every station that it passes."""
    formed_by: str | None = None
    """The train whose set it takes. None from a depot, or where sets are not counted."""
    forms: str | None = None
    """The train that takes its set. None if the set is put away, or is not counted."""
    late_min: float = 0.0
    """At its last station."""


@dataclass(frozen=True, slots=True)
class BreakEven:
    """When something other than holding a train becomes the cheaper."""

    outcome: Outcome
    reopening: float
    """If the line stays closed past this time."""
    is_rough: bool
    """Whether the train would queue, so that its wait does not follow the reopening evenly."""


@dataclass(frozen=True, slots=True, kw_only=True)
class TimedAssignment(Assignment):
    """A train that a timed incident changes. `added_min` is the lateness of its latest part.

    It is `held` if it runs its whole route late, and `turned` if only parts of it run. One that
    only takes another set than planned keeps the outcome `planned`.
    """

    calls: tuple[Timing, ...]
    """Those of its first part, as are the `segments`. There are none if it is cancelled."""
    retimed_from: int
    """The position among the calls up to which it runs as planned."""
    waits_at: int = 0
    """If it is held, the position among the calls at which it loses most."""
    day: int = 0
    """-1 for a train of the day before, whose times then start below 0; 1 for the next day's."""
    break_even: BreakEven | None = None
    no_slot: tuple[Outcome, ...] = ()
    """What would be cheaper with the railway to itself, but finds no slot among the others."""
    full_detour: Reason | None = None
    """Where a cheaper diversion has no capacity left."""
    parts: tuple[Part, ...] = ()
    """What runs, in the order of its route."""
    orders: tuple[Order, ...] = ()
    """What it must be told, in the order of its route."""
    stopped_by: Reason | None = None
    """The first closure or restriction that it would meet. None if there is none ahead."""


@dataclass(frozen=True, slots=True)
class MisplacedSets:
    """Sets that end the day elsewhere than the timetable leaves them."""

    station: str
    stock: str
    count: int
    """More than planned, or fewer if it is below 0."""


@dataclass(frozen=True, slots=True)
class Riders:
    """Some of a group of passengers, who make part of their journey by bus."""

    origin: str
    destination: str
    sets_out: float
    passengers: float


@dataclass(frozen=True, slots=True)
class LoadedBus:
    """A bus's run, and who is aboard."""

    run: BusRun
    riders: tuple[Riders, ...] = ()

    @property
    def passengers(self) -> float:
        return sum(riders.passengers for riders in self.riders)


def bus_hours(buses: Iterable[LoadedBus]) -> float:
    """Of runs by departure. Each bus is paid from when it is called until its last arrival."""
    return sum({bus.run.bus: bus.run.arrives - bus.run.called for bus in buses}.values()) / 60


@dataclass(frozen=True, slots=True)
class Holding:
    """What simply holding the trains would come to, to compare a plan with."""

    cost: float
    passenger_min: float | None


@dataclass(frozen=True, kw_only=True, repr=False)
class TimedPlan(Plan):
    """A plan on the clock. A train that changes on two days has an assignment for each."""

    now: float = -inf
    """The time from which it is made. What it shows before that has happened."""
    passenger_min: float | None = None
    """The minutes that passengers lose in all, if the case has journeys."""
    buses: tuple[LoadedBus, ...] = ()
    """The runs of the replacement buses, by departure. `passenger_min` and `cost` count them."""
    bus_saving_min: float = 0.0
    """The passenger minutes that they save."""
    normal_at: float | None = None
    """From when every train keeps the timetable again. None if all do, or if that never comes."""
    misplaced_sets: tuple[MisplacedSets, ...] = ()
    holding: Holding | None = None
    """None where holding is no answer, as when a line does not reopen."""
    extra_trains: tuple[TimedAssignment, ...] = ()
    """The accepted extra trains that cannot keep their paths. Their costs are not counted."""
    uncounted: tuple[Literal["station tracks", "sets", "passengers"], ...] = ()
    """What the case does not give for the trains that change, and the plan cannot respect."""
    set_aside: Mapping[str, str] = field(default_factory=dict)
    """The trains whose pins cannot be kept, each with the reason in words."""

    @property
    def changed(self) -> tuple[TimedAssignment, ...]:
        """The trains that do not run as planned, extra trains included."""
        own = (a for a in self.assignments if isinstance(a, TimedAssignment))
        return (*own, *self.extra_trains)

    @property
    def orders(self) -> tuple[Order, ...]:
        """All orders, by the time at which to act."""
        orders = (order for a in self.changed for order in a.orders)
        return tuple(sorted(orders, key=lambda order: order.time))

    def to_frame(self) -> "DataFrame":
        """A row for each assignment, with the fields of an `Assignment` and three more.

        They are its `day`, when its first part `departs` and when its last part `arrives`. The
        times are missing for a train that is cancelled or not changed. Extra trains have no row.
        """
        times = frame(map(_day_and_times, self.assignments), ["day", "departs", "arrives"])
        return super().to_frame().join(times)

    def _summary(self) -> Summary:
        figures = dict(super()._summary())
        seconds = figures.pop("seconds")
        return figures | {
            "passenger minutes lost": self.passenger_min,
            "normal at": None if self.normal_at is None else clock(self.normal_at),
            "seconds": seconds,
        }


def _day_and_times(assignment: Assignment) -> tuple[int, float, float]:
    if not isinstance(assignment, TimedAssignment):
        return 0, nan, nan
    if not (parts := assignment.parts):
        return assignment.day, nan, nan
    return assignment.day, parts[0].calls[0].departs, parts[-1].calls[-1].arrives
