"""The result of fitting in an extra train."""

from dataclasses import astuple, dataclass, fields
from typing import TYPE_CHECKING, Literal

from solvers.fuzzy import Outline
from solvers.railway import AcceptedTrain, ExtraTrain
from solvers.railway.times import clock
from solvers.results import Result, Summary, frame
from solvers.words import counted

if TYPE_CHECKING:
    from pandas import DataFrame

Side = Literal["hindering", "stopping"]
Gaps = tuple[tuple[tuple[float, float], ...], ...]


@dataclass(frozen=True, slots=True)
class Timing:
    """A train at a station, in minutes after midnight. Where it passes, the two are the same."""

    station: str
    arrives: float
    departs: float
    reason: str = ""
    """Why it waits here, if it does."""


@dataclass(frozen=True, slots=True)
class Hazard:
    """What may happen on a section between the extra train and the train ahead or behind."""

    section: int
    """The position in the path's `segments`."""
    train: str
    kind: Side
    """Hindering the train behind, or being stopped by the train ahead."""
    slack_min: float
    chance: Outline
    loss: Outline


@dataclass(frozen=True, kw_only=True)
class Path:
    """One way through the timetable."""

    name: str
    """What sets it apart, such as "Earliest arrival"."""
    calls: tuple[Timing, ...]
    """Every station passed."""
    segments: tuple[str, ...]
    hindering: Outline
    stopping: Outline
    waiting: float
    """The loss from waiting, and from the stops that it takes."""
    hazards: tuple[Hazard, ...]
    gaps: Gaps
    """For each section, the spans around this path in which the train could have entered it."""
    certainty: float
    """That of its stations and segments (the paper's eq. 14)."""

    @property
    def cost(self) -> Outline:
        """The sum of its three parts (the paper's eq. 2)."""
        return Outline(tuple(p + self.waiting for p in (self.hindering + self.stopping).points))

    def accepted(self, train: ExtraTrain, name: str) -> AcceptedTrain:
        """The path as a scenario keeps it."""
        return AcceptedTrain(
            id=name,
            type=train.type,
            origin=train.origin,
            segments=self.segments,
            times=tuple((call.arrives, call.departs) for call in self.calls),
            accuracy=train.accuracy,
        )


@dataclass(frozen=True, kw_only=True)
class DeadEnd:
    """How far a train with no path gets."""

    calls: tuple[Timing, ...]
    segments: tuple[str, ...]
    """The whole route that it tried."""
    reason: str
    remedy: str


@dataclass(frozen=True, kw_only=True, repr=False)
class Plan(Result):
    """The path of least cost and up to three others, or else the dead end."""

    paths: tuple[Path, ...]
    dead_end: DeadEnd | None = None
    seconds: float
    notes: tuple[str, ...] = ()
    timed_out: bool = False
    """Whether the time limit, or `stop`, ended the search for other routes and better paths."""

    def to_frame(self) -> "DataFrame":
        """A row for each station of each path, the best path first. A dead end has no rows.

        The columns are the `path`'s name, `station`, `arrives`, `departs` and `reason`.
        """
        rows = ((path.name, *astuple(call)) for path in self.paths for call in path.calls)
        return frame(rows, ["path", *(field.name for field in fields(Timing))])

    def _summary(self) -> Summary:
        if not self.paths:
            reason = self.dead_end.reason if self.dead_end else None
            return {"status": "no path", "reason": reason, "seconds": self.seconds}
        best = self.paths[0]
        first, last = best.calls[0], best.calls[-1]
        return {
            "status": f"{counted(len(self.paths), 'path')} found",
            "best leaves": f"{first.station} at {clock(first.departs)}",
            "arrives": f"{last.station} at {clock(last.arrives)}",
            "likeliest cost": best.cost.mode,
            "seconds": self.seconds,
        }
