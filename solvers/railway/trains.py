"""Trains, their types and their timetables."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from solvers.railway.fields import (
    LEFT_OUT_IF_BLANK,
    Amount,
    Clock,
    Count,
    Id,
    Positive,
    Record,
    RefersTo,
)
from solvers.railway.network import Segment

Accuracy = Literal["very accurate", "accurate", "average", "inaccurate", "very inaccurate"]


class TrainType(Record):
    """What a class of trains needs of the track."""

    id: Id
    """Unique among the train types."""
    name: str = ""
    """Shown in place of the id."""
    electric: bool = False
    """Whether it runs only on electrified segments."""
    rail_types: tuple[str, ...] = ()
    """The rail types it may use. Blank is all. A segment with no rail type takes any train."""
    tonnes: Positive | None = None
    """Its weight."""
    length_m: Positive | None = None
    """Its length."""
    speed_kmh: Positive | None = None
    """Its top speed."""
    priority: float | None = None
    """Its rank among the types."""
    seats: Count | None = None
    """Passengers that one train carries."""
    fixed_cost: Amount = 0.0
    """The cost of putting on one train."""
    stop_cost: Amount = 0.0
    """The cost of one unplanned stop."""
    wait_cost_per_min: Amount = 0.0
    """The cost of one minute's waiting."""
    stock: str = ""
    """Types with the same stock use each other's sets. Blank: its sets are not counted."""
    turn_min: Amount | None = None
    """The least time from a set's arrival to its next departure. Blank is 10 minutes."""

    @property
    def label(self) -> str:
        """What people call the type."""
        return self.name or self.id

    def barred_from(self, segment: Segment, *, may_detach: bool = False) -> str | None:
        """Why the type may not use `segment`, in words that follow its name; None if it may.

        A train that may detach wagons is never too heavy.
        """
        return next(self.bars(segment, may_detach=may_detach), None)

    def bars(self, segment: Segment, *, may_detach: bool = False) -> Iterator[str]:
        """Every such reason, of which `barred_from` gives the first."""
        if self.electric and not segment.electrified:
            yield "is not electrified"
        if self.rail_types and segment.rail_type and segment.rail_type not in self.rail_types:
            yield f"is {segment.rail_type} line, which this train may not use"
        tonnes = None if may_detach else self.tonnes
        if tonnes and segment.max_tonnes and tonnes > segment.max_tonnes:
            yield f"takes only {segment.max_tonnes:,g} t"
        if self.length_m and segment.max_length_m and self.length_m > segment.max_length_m:
            yield f"takes trains of only {segment.max_length_m:,g} m"


class Train(Record):
    """A train, or several alike."""

    id: Id
    """Unique among the trains."""
    type: Annotated[Id, RefersTo("train_types")]
    """Its train type."""
    origin: Annotated[Id, RefersTo("stations")]
    """The station where it starts."""
    destination: Annotated[Id, RefersTo("stations")]
    """The station where it ends."""
    count: Count = 1
    """How many trains the row stands for."""
    route: Annotated[tuple[str, ...], RefersTo("segments")] = ()
    """The planned route, as segments or as stations. If blank, the solver finds one."""
    passengers: Amount | None = None
    """People on board each train."""
    max_delay_min: Amount | None = None
    """The delay past which the plan carries a warning for this train."""
    accuracy: Accuracy | None = None
    """How punctual it is."""
    next: Annotated[Id | None, RefersTo("trains")] = None
    """The train that its set is planned to form, where that is known."""
    gtfs_trip: str = ""
    """For live delays: its `trip_id` in the GTFS feed. Blank is its id."""
    gtfs_day: Annotated[int, LEFT_OUT_IF_BLANK] = 0
    """For live delays: 1 if its trip is of the feed's next service day, and so on."""
    day_offsets: Annotated[tuple[Annotated[int, Field(le=0)], ...], LEFT_OUT_IF_BLANK] = ()
    """Its days, of the timetable's own (0) and those before (-1, -2). Blank is every day."""

    def runs_on(self, day: int) -> bool:
        """Tell whether the train runs on a day of the repeating timetable.

        Args:
            day: 0 for the timetable's own day, and -1 for the day before.

        Returns:
            For a later day, the same as for day 0.
        """
        return not self.day_offsets or min(day, 0) in self.day_offsets


class Call(Record):
    """A train at a station. A train's rows are in running order."""

    train: Annotated[Id, RefersTo("trains")]
    """The train that calls."""
    station: Annotated[Id, RefersTo("stations")]
    """Where it calls."""
    arrives: Clock | None = None
    """Blank at the origin."""
    departs: Clock | None = None
    """Blank at the destination."""
    stops: bool = True
    """No, where the row only gives the time at which the train passes."""
    gtfs_sequence: int | None = None
    """For live delays: the call's `stop_sequence` in the GTFS feed."""
    gtfs_trips: Annotated[tuple[str, ...], LEFT_OUT_IF_BLANK] = ()
    """For live delays, in a train made of several trips: each here, as `trip_id@stop_sequence`."""
