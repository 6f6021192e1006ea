"""How the best plan changes with the time at which the line reopens."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from threading import Event

import numpy as np

from solvers.fuzzy import Triangle
from solvers.railway import Case, Closure, Restriction, Scenario
from solvers.repathing import Report
from solvers.response.solver import respond


@dataclass(frozen=True)
class Reopening:
    """The plan if the closures end at other times."""

    until: float
    """When the first closure with an end ends."""
    membership: float
    """How plausible that is."""
    closures: tuple[Closure, ...]
    report: Report
    restrictions: tuple[Restriction, ...] = ()


def end_of(closure: Closure) -> Triangle | None:
    """When a closure ends. With no range given, it may last half as long or half as long again."""
    since, until = closure.span
    if until == inf:
        return None
    low, high = closure.until_earliest, closure.until_latest
    if low is None and high is None:
        low, high = until - (until - max(0, since)) / 2, until + (until - max(0, since)) / 2
    return Triangle(until if low is None else low, until, until if high is None else high)


def ending_at(closure: Closure, lean: float) -> Closure:
    """The closure with its end moved towards its earliest (-1) or its latest (+1)."""
    if not (end := end_of(closure)):
        return closure
    until = np.clip(
        round(np.interp(lean, (-1, 0, 1), (end.low, end.mode, end.high))), end.low, end.high
    )
    times = {
        "until_earliest": end.low,
        "until": float(until) if lean else end.mode,
        "until_latest": end.high,
    }
    return closure.model_copy(update=times)


def with_ends_at(case: Case, scenario: Scenario, lean: float) -> Scenario:
    """The scenario with all ends moved so, but not into the past. A place's later phases follow."""
    now = -inf if scenario.clock is None else scenario.clock
    closures, restrictions = [], list(scenario.restrictions_in(case))
    for closure in scenario.closures_in(case):
        moved = ending_at(closure, lean) if closure.span[1] >= now else closure
        if moved.span[1] < now <= closure.span[1]:
            moved = moved.model_copy(update={"until": now})
        closures.append(moved)
        if moved.span != closure.span:
            restrictions = [
                _following(r, closure, moved.span[1] - closure.span[1]) for r in restrictions
            ]
    return scenario.model_copy(
        update={"closures": tuple(closures), "restrictions": tuple(restrictions)}
    )


def _following(restriction: Restriction, closure: Closure, by_min: float) -> Restriction:
    is_there = (restriction.segment, restriction.station) == (closure.segment, closure.station)
    if not is_there or restriction.span[0] < closure.span[1]:
        return restriction
    until = None if restriction.until is None else restriction.until + by_min
    return restriction.model_copy(update={"start": restriction.span[0] + by_min, "until": until})


def reopenings(
    case: Case,
    scenario: Scenario,
    *,
    in_use: Report | None = None,
    time_limit_s: float = 10,
    stop: Event | None = None,
    progress: Callable[[float], None] = lambda _: None,
) -> list[Reopening]:
    """Plan for up to seven times at which the closures may end. All ends move together.

    Args:
        case: The railway and its trains.
        scenario: The closures, prices and pins.
        in_use: The scenario's own report, if that is at hand.
        time_limit_s: For all the plans together.
        stop: Set it from another thread to end the search early.
        progress: Called with the share of ends done.

    Returns:
        A plan for each end, from the earliest to the latest; none if no closure ends.

    Raises:
        InputError: The scenario names something that the case does not have.
    """
    given = scenario.closures_in(case)
    # An option that was taken has the times for one end alone.
    scenario = scenario.model_copy(
        update={"pins": tuple(p for p in scenario.pins if not p.adopted)}
    )
    ends = [(index, end) for index, closure in enumerate(given) if (end := end_of(closure))]
    found: dict[float, Reopening] = {}
    for lean in (np.arange(-3, 4) / 3).tolist() if ends else ():
        if stop and stop.is_set():
            break
        asked, (first, end) = with_ends_at(case, scenario, lean), ends[0]
        closures = tuple(asked.closures_in(case))
        if (until := closures[first].span[1]) not in found or not lean:
            report = None if lean else in_use
            report = report or respond(case, asked, time_limit_s=time_limit_s / 7, stop=stop)
            found[until] = Reopening(
                until, end.membership(until), closures, report, tuple(asked.restrictions_in(case))
            )
        progress((lean + 1) / 2)
    return list(found.values())
