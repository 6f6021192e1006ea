"""What a plan means for passengers. Times are minutes after the midnight that starts day 0."""

from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Literal, NamedTuple

from solvers.results import Result, Summary, attribute_frame

if TYPE_CHECKING:
    from pandas import DataFrame

AFFECTED_MIN = 5
"""The least loss for which a passenger counts as affected."""

Way = Literal["train", "another way", "bus", "none"]


class Band(NamedTuple):
    """Those who lose from `least_min` to under `most_min`. For the stranded, both are 180."""

    least_min: int
    most_min: int
    passengers: float


@dataclass(frozen=True, slots=True, kw_only=True)
class Advice:
    """What to tell those at one station who travel in one direction."""

    station: str
    towards: str
    """The name of the last station that their usual trains have in common."""
    words: str
    delay_min: float
    """The mean loss of these passengers, at the end of their journeys."""
    passengers: float
    """The affected who board or change here from now on. Some are counted at two stations."""
    way: Way = "train"
    """How the words tell them to go."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Waiting:
    """The people who wait at one station, at each of `Impact.times`."""

    station: str
    passengers: tuple[float, ...]
    usual: tuple[float, ...]
    """Under the timetable."""

    @property
    def extra(self) -> tuple[float, ...]:
        return tuple(now - usual for now, usual in zip(self.passengers, self.usual, strict=True))


@dataclass(frozen=True, slots=True, kw_only=True)
class FullTrain:
    """A train that the plan fills beyond its seats and beyond its usual load, at its fullest."""

    train: str
    origin: str
    destination: str
    """The two stops between which it is fullest."""
    departs: float
    passengers: float
    usual: float
    """The most that it carries under the timetable."""
    seats: int | None
    """If its type gives none, it is fuller than any train of that type under the timetable."""


@dataclass(frozen=True, kw_only=True, repr=False)
class Impact(Result):
    """Who loses how much, where they wait, which trains they fill, and what to tell them."""

    affected: float
    """The passengers who lose 5 minutes or more."""
    minutes: float
    """Lost by all passengers together: the plan's `passenger_min`."""
    mean_min: float
    """Of those affected."""
    stranded: float
    """Those who lose 180 minutes, which is the most that is counted."""
    bands: tuple[Band, ...]
    """The affected, by their loss. The last band is the stranded."""
    advice: tuple[Advice, ...]
    """As at the plan's `now`, with most passengers first."""
    times: tuple[float, ...] = ()
    """Evenly spaced, for as long as any of the affected wait."""
    waiting: tuple[Waiting, ...] = ()
    """The stations at which more wait than usual, in the case's order."""
    full_trains: tuple[FullTrain, ...] = ()
    """The fullest first."""

    def to_frame(self) -> "DataFrame":
        """A row for each piece of advice, with the fields of an `Advice`."""
        return attribute_frame(self.advice, [field.name for field in fields(Advice)])

    def _summary(self) -> Summary:
        return {
            "passengers affected": round(self.affected),
            "their mean loss, min": self.mean_min,
            "stranded": round(self.stranded),
            "passenger minutes lost": round(self.minutes),
            "full trains": len(self.full_trains),
        }
