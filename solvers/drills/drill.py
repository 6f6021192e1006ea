"""What an instructor sets, and what a trainee hands in."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import Field

from solvers.railway import Case, Closure, InputError, Pin, Problem, Scenario
from solvers.railway.buses import BusFleet
from solvers.railway.fields import Clock, Record
from solvers.railway.log import IncidentLog

Kind = Literal["trains", "hump", "extra"]


class Setback(Record):
    """A second failure, of which the trainee hears only midway."""

    briefing: Annotated[str, Field(max_length=4000)] = ""
    closures: tuple[Closure, ...] = Field(min_length=1)


class News(Record):
    """What the control room hears at a time on the incident's clock."""

    at: Clock
    briefing: Annotated[str, Field(max_length=4000)] = ""
    closures: tuple[Closure, ...] = Field(min_length=1)
    """One with the place and start of a known closure gives it a later end. Others are new."""

    @staticmethod
    def replaced(closure: Closure, known: Sequence[Closure]) -> Closure | None:
        """The known closure that another is news of."""
        same = closure.segment, closure.station, closure.start
        return next((c for c in known if (c.segment, c.station, c.start) == same), None)

    def added_to(self, known: Sequence[Closure]) -> tuple[Closure, ...]:
        """The closures in force once this is heard."""
        outdated = [self.replaced(closure, known) for closure in self.closures]
        return (*(closure for closure in known if closure not in outdated), *self.closures)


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
    news: tuple[News, ...] = ()
    buses: BusFleet | None = None
    """Those that can be had. The trainee says how many to call."""

    @property
    def unfolds(self) -> bool:
        """Whether it is played in rounds, with news or buses."""
        return bool(self.news or self.buses)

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


class Round(Record):
    """The orders that went out before a piece of news."""

    pins: tuple[Pin, ...] = ()
    buses: Annotated[int, Field(ge=0)] = 0


class Decisions(Record):
    """A trainee's plan so far. Each kind of drill reads its own fields."""

    pins: tuple[Pin, ...] = ()
    timings: tuple[Pin, ...] = ()
    """On the clock, once it is marked: the times that the plan was given. They earn no marks."""
    hump: tuple[str, ...] = ()
    """The arrivals in the order of humping. Empty is the order in which they come."""
    waits_min: tuple[Annotated[int, Field(ge=0, le=10_000)], ...] = ()
    """How long the extra train waits at each station, from its origin on."""
    buses: Annotated[int, Field(ge=0)] = 0
    """How many are called."""
    issued: tuple[Round, ...] = ()
    """The earlier rounds. Their orders stand, except where `pins` has another."""

    def stored(self) -> dict[str, Any]:
        """As plain data. Without buses or rounds, it is what format 1 holds."""
        return self.model_dump(exclude={n for n in ("buses", "issued") if not getattr(self, n)})


def refusal(cause: str, remedy: str) -> InputError:
    return InputError([Problem(cause, remedy)])
