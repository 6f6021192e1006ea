"""An incident as it unfolds: the plan that was issued, and the log of what was known and ordered.

Times are minutes after the midnight that starts day 0, as in a plan.
"""

from typing import Literal

from pydantic import Field

from solvers.railway.buses import BusRun
from solvers.railway.fields import Id, Record

Action = Literal["hold", "stand", "slow", "divert", "end", "start", "cancel", "bus"]
"""What an order asks. A train stands only on the open line, where the news found it or it failed.
One that is slowed runs under a speed limit, or loses too little at any station to be held there."""


class IssuedPart(Record):
    """A train, or the piece of one that runs."""

    origin: Id
    segments: tuple[Id, ...] = Field(min_length=1)
    times: tuple[tuple[float, float], ...]
    """When it arrives and departs, at every station that it passes."""
    formed_by: Id | None = None


class IssuedOrder(Record):
    """The fields of an `Order`, with its reason in words."""

    action: Action
    station: Id
    time: float
    until: float | None = None
    other: Id | None = None
    towards: Id | None = None
    route: tuple[Id, ...] = ()
    late_min: float = 0.0
    speed_kmh: float | None = None
    why: str = ""
    is_report: bool = False
    """Whether it only passes on that the train is late."""


class IssuedTrain(Record):
    """A train that an issued plan changes. It has no parts if it is cancelled."""

    train: Id
    day: int = 0
    parts: tuple[IssuedPart, ...] = ()
    orders: tuple[IssuedOrder, ...] = ()


class IssuedPlan(Record):
    """What the trains have been told. Until the scenario's `now`, it is what they did."""

    time: float
    """When it was issued."""
    trains: tuple[IssuedTrain, ...] = ()
    buses: tuple[BusRun, ...] = ()
    basis: str = ""
    """The scenario's `basis_in` when it was made. While that is the same, the plan stands."""


class LogEntry(Record):
    """One issue of a plan, in words."""

    time: float
    known: tuple[str, ...] = ()
    """The facts of the incident, as they were believed then."""
    new: tuple[str, ...] = ()
    changed: tuple[str, ...] = ()
    withdrawn: tuple[str, ...] = ()
    """The orders, against those of the entry before."""
    outlook: str = ""


class Amendment(Record):
    """An order that a later issue added, changed or withdrew."""

    train: Id
    order: IssuedOrder
    status: Literal["new", "changed", "withdrawn"]
    was: str = ""
    """What a changed order said before."""


class IncidentLog(Record):
    """The control room's record. No plan depends on it."""

    entries: tuple[LogEntry, ...] = ()
    ticked: tuple[str, ...] = ()
    """The keys of the orders that have been passed on."""
    amendments: tuple[Amendment, ...] = ()
    """Those of the last issue, and earlier ones that had not been passed on by then."""
