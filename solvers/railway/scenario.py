"""The few things that a user changed about a case."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Literal

from pydantic import Field

from solvers.fuzzy import Triangle
from solvers.railway.case import Case
from solvers.railway.costs import CostRule
from solvers.railway.demand import DemandChanges
from solvers.railway.extra import InsertionChanges
from solvers.railway.fields import LARGEST_AMOUNT, Id, Record
from solvers.railway.incident import Closure
from solvers.railway.problems import InputError, Problem, suggestion
from solvers.railway.routes import MOST_DAMPING, trace
from solvers.railway.times import format_clock
from solvers.railway.validation import route_fault
from solvers.railway.yard import YardChanges

Factor = Annotated[float, Field(ge=0, le=100)]


class PinnedPart(Record):
    """A stretch that a pinned train runs. Positions count the stations of its route from 0."""

    first: Annotated[int, Field(ge=0)]
    last: Annotated[int, Field(ge=1)]
    waits: tuple[tuple[int, float, float], ...] = ()
    """Each position at which it loses time, with its earliest arrival and departure there."""


class Pin(Record):
    """The user's own decision for a train."""

    train: Id
    segments: tuple[str, ...] = ()
    """The route that it must take. Empty cancels it."""
    count: Annotated[int, Field(ge=1)] | None = None
    """How many of the row's trains are meant. None is all of them."""
    action: Literal["hold", "turn"] | None = None
    """On the clock, in place of a route: wait for the line to reopen, or turn short."""
    adopted: bool = False
    """Whether it came with an option that the user took, and so binds no other option."""
    parts: tuple[PinnedPart, ...] = ()
    """On the clock: just what runs, and when. Without them, the solver works that out."""
    day: int | None = None
    """On the clock: the timetable's day whose run is meant. None is the run that is hit."""

    @property
    def is_replayed(self) -> bool:
        """Whether it gives a train of a timed option, which may be an extra one, with its times."""
        return self.adopted and self.day is not None


class Links(Record):
    """Which other tabs feel what repathing does to the trains."""

    yard: bool = True
    demand: bool = True
    extra: bool = True


class Scenario(Record):
    """Changes to a case: small, and plain JSON through `model_dump_json`."""

    format: Literal[1] = 1
    """The version of this layout, for scenarios that are stored."""
    closures: tuple[Closure, ...] | None = None
    """All closures in force. None stands for the case's own."""
    w_high: Factor = 0.0
    """The weight on each cost's high value."""
    w_low: Factor = 0.0
    """The weight on each cost's low value."""
    expand: Factor = 1.0
    """The factor that widens or narrows every cost's range."""
    expand_by_cost: Mapping[str, Factor] = Field(default_factory=dict)
    """Factors that replace `expand` for single costs, by id."""
    costs: Mapping[str, Triangle] = Field(default_factory=dict)
    """Triangles that replace the case's, by id."""
    pins: tuple[Pin, ...] = ()
    move_any: bool = False
    """Whether trains that no closure affects may be moved too."""

    damping: Mapping[str, float] = Field(default_factory=dict)
    """For parallel routes: a route's damping, by its id or by its segments' ids joined by bars."""
    whole: bool = False
    """For parallel routes: whether the moved trains of one row must all take the same route."""

    yard: YardChanges = YardChanges()
    demand: DemandChanges = DemandChanges()
    insertion: InsertionChanges = InsertionChanges()
    links: Links = Links()

    def closures_in(self, case: Case) -> Sequence[Closure]:
        """The closures in force."""
        return case.closures if self.closures is None else self.closures

    def untimed_notes(self, case: Case) -> list[str]:
        """What a method that has no clock must say of closures that have times."""
        if any(closure.is_timed for closure in self.closures_in(case)):
            return ["Closures are taken to last the whole period, whatever their times."]
        return []

    def headway_in(self, case: Case) -> float | None:
        """The minutes between following trains, or None for block sections."""
        headway = self.insertion.headway_min or case.settings.headway_min
        return None if headway == "block" else headway

    def triangle(self, rule: CostRule) -> Triangle:
        """The rule's charge, after the user's changes and widening."""
        factor = self.expand_by_cost.get(rule.id, self.expand)
        return self.costs.get(rule.id, rule.triangle).widened(factor)

    def price(self, rule: CostRule) -> float:
        """The value of the rule's charge that is in use."""
        return self.triangle(rule).weighted(self.w_high, self.w_low)


def require_fit(case: Case, scenario: Scenario) -> None:
    """Raise `InputError` if the scenario names what the case does not have."""
    checks = _unknown_names, _bad_pins, _bad_costs, _bad_damping, _bad_yard, _bad_extras
    faults = [fault for check in checks for fault in check(case, scenario)]
    faults += [fault[1:] for closure in scenario.closures_in(case) if (fault := closure.fault)]
    if faults:
        raise InputError(Problem(cause, remedy) for cause, remedy in faults)


def _unknown_names(case: Case, scenario: Scenario) -> Iterator[tuple[str, str]]:
    closures = scenario.closures or ()
    rules = {rule.id: rule for rule in case.cost_rules}
    arrivals = {train.id: train for train in case.yard_arrivals}
    pinned_over = [segment for pin in scenario.pins for segment in pin.segments]
    for noun, known, names in (
        ("segment", case.segment, [c.segment for c in closures if c.segment] + pinned_over),
        ("station", case.station, [c.station for c in closures if c.station]),
        ("train", case.train, [pin.train for pin in scenario.pins if not pin.is_replayed]),
        ("yard_arrival", arrivals, [*scenario.yard.delays_min, *scenario.yard.cancelled]),
        ("cost", rules, [*scenario.costs, *scenario.expand_by_cost]),
    ):
        for name in names:
            if name not in known:
                remedy = f"{suggestion(name, known)}Use an id from the {noun}s table."
                yield f'The case has no {noun.replace("_", " ")} "{name}".', remedy


def _bad_pins(case: Case, scenario: Scenario) -> Iterator[tuple[str, str]]:
    pinned: Counter[str] = Counter()
    for pin in scenario.pins:
        if (train := case.train.get(pin.train)) is None:
            continue
        if pin.day is None:
            pinned[train.id] += pin.count or train.count
        traceable = pin.segments and all(name in case.segment for name in pin.segments)
        if traceable and (fault := route_fault(case, train, pin.segments)):
            yield fault
    for name, count in pinned.items():
        if count > case.train[name].count:
            cause = f'Train "{name}" is pinned {count} times, but runs {case.train[name].count}.'
            yield cause, "Remove a pin."


def _bad_costs(_: Case, scenario: Scenario) -> Iterator[tuple[str, str]]:
    for name, triangle in scenario.costs.items():
        if triangle.low < 0 or triangle.high > LARGEST_AMOUNT:
            yield f'The cost "{name}" is out of range.', f"Keep it from 0 to {LARGEST_AMOUNT:,}."


def _bad_damping(case: Case, scenario: Scenario) -> Iterator[tuple[str, str]]:
    named = {route.id for route in case.routes}
    for route, damping in scenario.damping.items():
        remedy = f"Give a number above 0 and at most {MOST_DAMPING}."
        if not 0 < damping <= MOST_DAMPING:
            why = "is past the method's limit" if damping > 0 else "would leave it no length"
            yield f'A damping of {damping:g} for route "{route}" {why}.', remedy
        segments = route.split("|")
        is_known = all(name in case.segment for name in segments)
        if route not in named and not (
            is_known and len(trace(segments, case.segment)) > len(segments)
        ):
            remedy = "Use an id from the routes table, or connected segments joined by |."
            yield f'The case has no route "{route}".', remedy


def _bad_yard(_: Case, scenario: Scenario) -> Iterator[tuple[str, str]]:
    yard = scenario.yard
    if yard.confidence is not None and not 0 < yard.confidence < 1:
        cause = f"A confidence of {yard.confidence:g} would make the yard's times infinite."
        yield cause, "Give one above 0 and below 1, such as 0.95."
    if yard.sizes and list(yard.sizes) != sorted(yard.sizes):
        yield f"The train sizes {yard.sizes} do not rise.", "Give min ≤ low ≤ high ≤ max."
    for start, end in yard.hump_closed:
        if end <= start:
            cause = f"The hump would reopen at {format_clock(end)}, before it closes."
            yield cause, "Give a later end; write 00:30 of the next day as 24:30."


def _bad_extras(case: Case, scenario: Scenario) -> Iterator[tuple[str, str]]:
    taken = set(case.train)
    for train in scenario.insertion.accepted:
        is_known = train.type in case.train_type and {*train.segments} <= case.segment.keys()
        stations = trace(train.segments, case.segment, train.origin) if is_known else ()
        if not len(stations) == len(train.times) == len(train.segments) + 1:
            cause = f'The accepted train "{train.id}" has a type or a route that the case has not.'
            yield cause, "Remove it in the Extra train tab, and fit it in again."
        if train.id in taken:
            yield f'Two trains are called "{train.id}".', "Give the extra one another name."
        taken.add(train.id)
    for term, mean in scenario.insertion.terms.items():
        if mean.low < 0 or mean.high > 600:
            yield f'The mean delay of "{term}" is out of range.', "Keep it from 0 to 600 minutes."
