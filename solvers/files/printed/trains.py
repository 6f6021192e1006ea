"""A train as it was read from a printed sheet."""

from dataclasses import dataclass, field

from solvers.files.printed.days import EVERY_DAY, Days
from solvers.files.printed.grid import Place


@dataclass(eq=False, slots=True)
class ListedStation:
    """A station in one block's list."""

    name: str
    km: float | None
    place: Place


@dataclass(slots=True)
class PrintedTime:
    """One time of one train."""

    minutes: float
    place: Place
    has_half: bool = False
    """Whether it says AM or PM."""


@dataclass(slots=True)
class PrintedCall:
    """A train at a station. It has no times where a mark only says that it passes or stops."""

    station: ListedStation
    place: Place
    times: list[PrintedTime] = field(default_factory=list)
    """The arrival and the departure, or one time for both."""
    stops: bool = True


@dataclass(eq=False)
class PrintedTrain:
    """One column of a block, or several that continue each other."""

    number: str
    """Blank where the sheet gives none."""
    place: Place
    calls: list[PrintedCall] = field(default_factory=list)
    type: str = ""
    next: str = ""
    days: Days = EVERY_DAY
    is_cancelled: bool = False
    half: str = ""
    """"a" or "p", where its column is headed AM or PM."""
    avoided: set[ListedStation] = field(default_factory=set)
    """Where a mark says that it goes another way."""

    @property
    def times(self) -> list[PrintedTime]:
        """All its times, in the order of its calls."""
        return [time for call in self.calls for time in call.times]

    @property
    def label(self) -> str:
        """What a note calls it."""
        return self.number or "one with no number"


@dataclass(eq=False)
class Listing:
    """What one block holds."""

    stations: list[ListedStation]
    trains: list[PrintedTrain]
