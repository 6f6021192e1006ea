"""Whether a scenario can be used with a case."""

from collections import Counter
from collections.abc import Iterator

from solvers.railway.case import Case
from solvers.railway.fields import LARGEST_AMOUNT
from solvers.railway.incident import Closure, Restriction
from solvers.railway.problems import InputError, Problem, suggestion
from solvers.railway.routes import MOST_DAMPING, trace
from solvers.railway.run_checks import route_fault
from solvers.railway.scenario import Scenario
from solvers.railway.times import clock, format_clock


def require_fit(case: Case, scenario: Scenario) -> None:
    """Raise `InputError` if the scenario names what the case does not have."""
    checks = (
        _unknown_names,
        _bad_pins,
        _bad_costs,
        _bad_damping,
        _bad_yard,
        _bad_extras,
        _bad_clock,
        _bad_issued_plan,
    )
    faults = [fault for check in checks for fault in check(case, scenario)]
    timed: list[Closure | Restriction] = [
        *scenario.closures_in(case),
        *scenario.restrictions_in(case),
    ]
    faults += [fault[1:] for row in timed if (fault := row.fault)]
    if faults:
        raise InputError(Problem(cause, remedy) for cause, remedy in faults)


def _unknown_names(case: Case, scenario: Scenario) -> Iterator[tuple[str, str]]:
    closures: list[Closure | Restriction] = [
        *(scenario.closures or ()),
        *(scenario.restrictions or ()),
    ]
    late = scenario.late_trains or ()
    rules = {rule.id: rule for rule in case.cost_rules}
    arrivals = {train.id: train for train in case.yard_arrivals}
    pinned_over = [segment for pin in scenario.pins for segment in pin.segments]
    for noun, known, names in (
        ("segment", case.segment, [c.segment for c in closures if c.segment] + pinned_over),
        ("station", case.station, [c.station for c in closures if c.station]),
        ("station", case.station, [train.station for train in late if train.station]),
        ("train", case.train, [train.train for train in late]),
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


def _bad_clock(_: Case, scenario: Scenario) -> Iterator[tuple[str, str]]:
    now, issued = scenario.now, scenario.issued
    if issued and now is not None and now < issued.time:
        cause = f"It cannot be {clock(now)} now: the plan was issued at {clock(issued.time)}."
        yield cause, "Give that time or a later one; write 00:30 of the next day as 24:30."


def _bad_issued_plan(case: Case, scenario: Scenario) -> Iterator[tuple[str, str]]:
    for train in scenario.issued.trains if scenario.issued else ():
        stations = {
            name for order in train.orders for name in (order.station, order.towards) if name
        }
        is_known = stations <= case.station.keys() and all(
            {*part.segments} <= case.segment.keys()
            and len(trace(part.segments, case.segment, part.origin)) > len(part.segments)
            for part in train.parts
        )
        if not is_known:
            cause = f'The issued plan sends "{train.train}" where the case has no such track.'
            yield cause, "Use a plan that was made for this case."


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
