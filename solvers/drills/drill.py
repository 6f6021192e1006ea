"""What an instructor sets, and what a trainee hands in."""

from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from solvers.railway import Case, Closure, InputError, Pin, Problem, Scenario
from solvers.railway.buses import BusFleet
from solvers.railway.fields import Record
from solvers.railway.log import IncidentLog

Kind = Literal["trains", "hump", "extra"]


class Setback(Record):
    """A second failure, of which the trainee hears only midway."""

    briefing: Annotated[str, Field(max_length=4000)] = ""
    closures: tuple[Closure, ...] = Field(min_length=1)


@dataclass(frozen=True, eq=False, kw_only=True)
class Drill:
    """Like a case, it is compared and cached by identity."""

    title: str
    briefing: str = ""
    kind: Kind = "trains"
    """What is decided: what each train does, the hump's order, or an extra train's times."""
    case: Case
    case_name: str | None = None
    """A bundled case's name, which a file then holds in place of the whole case."""
    scenario: Scenario
    setback: Setback | None = None
    time_limit_min: float | None = None

    def incident(self, *, with_setback: bool) -> Scenario:
        """The scenario to answer. It has closures alone, and none of the instructor's decisions."""
        later = self.setback.closures if self.setback and with_setback else ()
        closures = (*self.scenario.closures_in(self.case), *later)
        insertion = self.scenario.insertion.model_copy(update={"step_min": 1, "ranking": "yager"})
        fixed = {"closures": closures, "pins": (), "move_any": False, "insertion": insertion}
        # None would stand for the case's own.
        others = {t: () if getattr(self.case, t) else None for t in ("restrictions", "late_trains")}
        at_the_start = {"now": None, "issued": None, "log": IncidentLog(), "buses": BusFleet()}
        return self.scenario.model_copy(update={**fixed, **others, **at_the_start})


class Decisions(Record):
    """A trainee's plan so far. Each kind of drill reads its own fields."""

    pins: tuple[Pin, ...] = ()
    timings: tuple[Pin, ...] = ()
    """On the clock, once it is marked: the times that the plan was given. They earn no marks."""
    hump: tuple[str, ...] = ()
    """The arrivals in the order of humping. Empty is the order in which they come."""
    waits_min: tuple[Annotated[int, Field(ge=0, le=10_000)], ...] = ()
    """How long the extra train waits at each station, from its origin on."""


def refusal(cause: str, remedy: str) -> InputError:
    return InputError([Problem(cause, remedy)])
