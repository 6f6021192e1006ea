"""An option, and the figures that it is judged by."""

from dataclasses import astuple, dataclass, fields
from typing import TYPE_CHECKING, Literal

from solvers.fuzzy import Triangle
from solvers.railway import Scenario
from solvers.repathing import Report
from solvers.results import Result, Summary, frame
from solvers.words import counted

if TYPE_CHECKING:
    from pandas import DataFrame

Aim = Literal["cheapest", "passengers", "changes", "safest"]
AIMS: dict[Aim, str] = {
    "cheapest": "Cheapest",
    "passengers": "Best for passengers",
    "changes": "Fewest trains changed",
    "safest": "Lowest worst-case cost",
}
AIMS_ON_THE_CLOCK: dict[Aim, str] = AIMS | {"changes": "Fewest routes changed"}
"""To hold trains keeps their routes, but may change the times of many more."""


@dataclass(frozen=True, kw_only=True)
class Figures:
    """Less is better in each. Costs are added to those with nothing closed."""

    cost: float
    best_cost: float
    """With every cost at its lowest, and every closure at its shortest."""
    worst_cost: float
    """With every cost at its highest, and every closure at its longest."""
    regret: float
    """The most that it costs beyond the best plan, for any cell of the weight grid."""
    rerouted: int
    """The trains that are diverted, turned short or cancelled. One that is held keeps its route."""
    lost: int
    """Those of them that do not reach their destination."""
    delay_min: float
    passengers: float
    """On board the trains that do not run as planned."""
    stranded: float
    """Those of them whose train does not reach its destination."""
    passenger_min: float | None = None
    """The minutes that passengers lose, on the clock and where the case has journeys."""


@dataclass(frozen=True, kw_only=True)
class Option:
    name: str
    """What it does, such as "Divert 40 trains". A saved scenario keeps its own name."""
    aims: tuple[Aim, ...]
    """All that it is the best for. Where there are several, those options coincide."""
    scenario: Scenario
    """The scenario that gives it: the incident, with its decisions as pins where need be."""
    report: Report
    figures: Figures
    is_comparable: bool
    """Whether it answers the same closures. A saved scenario may not."""
    purpose: str = ""
    """Its aims in words, such as "Best for passengers; cheapest"."""
    sentence: str = ""
    """What it gains, and what it gives up."""
    is_in_use: bool = False
    """Whether it is the plan that the scenario gives, as on the Repath tab."""

    @property
    def spread(self) -> Triangle:
        """Its added cost if things turn out well, as expected, and badly."""
        likely = self.report.total.added.range.mode
        costs = self.figures.best_cost, likely, self.figures.worst_cost
        return Triangle(min(costs), likely, max(costs))


@dataclass(frozen=True, kw_only=True, repr=False)
class Options(Result):
    """Several answers to one incident, side by side."""

    options: tuple[Option, ...]
    """The cheapest first."""
    recommended: Option
    why: str
    differences: tuple[tuple[str, tuple[str, ...]], ...]
    """Each train that the options treat differently, with what it does in each."""
    notes: tuple[str, ...]
    seconds: float
    timed_out: bool = False
    """Whether the time limit, or `stop`, ended a search or left one out."""

    def to_frame(self) -> "DataFrame":
        """A row for each option, with its `name` and `figures`.

        The columns `is_recommended`, `is_in_use` and `is_comparable` come between them.
        """
        rows = (
            (o.name, o == self.recommended, o.is_in_use, o.is_comparable, *astuple(o.figures))
            for o in self.options
        )
        marks = "name", "is_recommended", "is_in_use", "is_comparable"
        return frame(rows, [*marks, *(field.name for field in fields(Figures))])

    def _summary(self) -> Summary:
        return {
            "status": f"{counted(len(self.options), 'option')} found",
            "recommended": self.recommended.name,
            "its added cost": self.recommended.figures.cost,
            "its minutes of delay": self.recommended.figures.delay_min,
            "seconds": self.seconds,
        }
