"""Extra trains: the one that is asked for, those accepted, and how risk is judged."""

from collections.abc import Mapping
from typing import Annotated, Literal

from pydantic import Field

from solvers.fuzzy import Triangle
from solvers.railway.fields import Clock, Id, Record
from solvers.railway.trains import Accuracy

Headway = Annotated[float, Field(gt=0, le=120)]


class ExtraTrain(Record):
    """A train to be fitted into the timetable."""

    origin: Id
    destination: Id
    type: Id
    earliest: Clock
    latest: Clock | None = None
    """The end of the window. None is twelve hours after `earliest`."""
    window: Literal["leave", "arrive"] = "leave"
    """What must happen within the window."""
    vias: tuple[Id, ...] = ()
    """Stations to pass, in order."""
    dwell_min: Annotated[float, Field(ge=0, le=600)] = 0.0
    """How long it stops at each of the vias."""
    accuracy: Accuracy = "average"


class AcceptedTrain(Record):
    """An extra train that has its path. Later ones must fit around it."""

    id: Id
    type: Id
    origin: Id
    segments: tuple[Id, ...] = Field(min_length=1)
    times: tuple[tuple[float, float], ...]
    """When it arrives and departs, at every station of its route."""
    accuracy: Accuracy = "average"


class InsertionChanges(Record):
    """What a user chose about extra trains."""

    train: ExtraTrain | None = None
    """The train that is being looked for on the page."""
    accepted: tuple[AcceptedTrain, ...] = ()
    others: Accuracy | None = None
    """How punctual all planned trains are. None is each one's own term, or else average."""
    terms: Mapping[Accuracy, Triangle] = Field(default_factory=dict)
    """Mean delays in minutes that replace the usual ones."""
    relative: bool = False
    """Whether mean delays are shares of the gap, as in the paper, and not minutes."""
    ranking: Literal["yager", "pairwise"] = "yager"
    """How fuzzy costs are compared: by the paper's eq. 16, or by its eq. 17."""
    logic: Literal["minimum", "product"] = "minimum"
    """How the certainties along a route combine."""
    headway_min: Headway | Literal["block"] | None = None
    """What keeps trains apart. None is the case's setting."""
    step_min: Annotated[float, Field(ge=0.25, le=30)] = 1.0
    """The step in which waiting times are tried."""
