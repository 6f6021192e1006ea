"""From an extra train to its paths."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from time import perf_counter

import numpy as np

from solvers.insertion.line import Obstacles
from solvers.insertion.plan import Path, Plan
from solvers.insertion.request import on_nearby_days, open_arcs, require_train, shut, waypoints
from solvers.insertion.risk import USUAL_STOP_COST, USUAL_WAIT_COST_PER_MIN, Risk, has_own_losses
from solvers.insertion.search import Search
from solvers.railway import Case, ExtraTrain, InputError, Problem, Scenario
from solvers.railway.times import clock
from solvers.track.state import NetworkState
from solvers.track.timetable import Diagram, Run, accepted_runs, planned_runs, route_via
from solvers.track.track import Arcs, Mask, Track

_MOST_PATHS = 4
_APART_MIN = 10
# The path of least risk is the cheapest when the cost of waiting is divided by this.
_PATIENCE_OF_LEAST_RISK = 10
# Another route is the fastest if the track used so far takes this many times as long.
_AVOIDANCE = 1.6


def solve(case: Case, scenario: Scenario | None, train: ExtraTrain) -> Plan:
    """Find the path of least fuzzy cost for an extra train, and up to three different ones.

    Planned and accepted trains do not move.

    Args:
        case: The railway and its timetable.
        scenario: The closures, accepted trains and punctuality. None is the case's own closures.
        train: Where and when the extra train is wanted.

    Returns:
        The paths, the best first. If there is none, its `dead_end` says how far the train gets.

    Raises:
        InputError: The train or the scenario does not fit the case, or no track joins the stations.
    """
    return solve_among(case, scenario or Scenario(), train, ())


def solve_among(case: Case, scenario: Scenario, train: ExtraTrain, changed: Sequence[Run]) -> Plan:
    """`solve`, on a day when some planned trains run at other times, or not at all."""
    started, changes = perf_counter(), scenario.insertion
    require_train(case, scenario, train)
    obstacles = obstacles_in(case, scenario, changed)
    risk = Risk(obstacles.diagram, train, changes)
    routes = _routes(obstacles.diagram.track, scenario, train)
    searches = [Search(obstacles, risk, train, changes, arcs) for arcs in routes]

    def with_running_time(entry: tuple[Search, Path]) -> float:
        search, path = entry
        return path.cost.yager + risk.wait_cost_per_min * search.running_min

    found = [(search, path) for search in searches if (path := search.cheapest("Least cost"))]
    paths = _with_alternatives(sorted(found, key=with_running_time)) if found else []
    notes = [*scenario.closures_only_notes(case, has_late_trains=bool(changed)), *_notes(case)]
    if (now := scenario.clock) and any(path.calls[0].departs < now for path in paths):
        notes.append(f"It is {clock(now)} now, so a path that leaves before that comes too late.")
    return Plan(
        paths=tuple(paths),
        dead_end=None if paths else searches[0].dead_end(),
        notes=tuple(notes),
        seconds=perf_counter() - started,
    )


def obstacles_in(case: Case, scenario: Scenario, changed: Sequence[Run]) -> Obstacles:
    diagram = Diagram(case)
    diagram.book(*changed, *accepted_runs(diagram.track, scenario.insertion.accepted))
    closures = [near for closure in shut(case, scenario) for near in on_nearby_days(closure)]
    return Obstacles(diagram, closures, scenario.headway_in(case))


def overtaken(case: Case, scenario: Scenario, changed: Sequence[Run]) -> list[str]:
    """The accepted trains whose paths are no longer clear, as after a new closure."""
    obstacles, unfit = obstacles_in(case, scenario, changed), []
    if any(run.arcs for run in changed):
        # Retimed trains keep a headway from these, even where they were fitted by block sections.
        obstacles = replace(obstacles, headway_min=NetworkState(case, scenario).headway_min)
    for run in accepted_runs(obstacles.diagram.track, scenario.insertion.accepted):
        obstacles.diagram.lift(run)
        if not obstacles.are_clear_of(run):
            unfit.append(run.train)
        obstacles.diagram.book(run)
    return unfit


def _routes(track: Track, scenario: Scenario, train: ExtraTrain) -> list[Arcs]:
    """The fastest route, the fastest around closures that end, and a different one."""
    stations, minutes = waypoints(track, train), track.minutes(train.type)

    def fastest(usable: Mask, avoiding: Arcs = ()) -> Arcs:
        length = np.where(usable, minutes, np.inf)
        length[list(avoiding)] *= _AVOIDANCE
        return route_via(track, stations, length)

    usable = open_arcs(track, scenario, train.type, ever=True)
    if not (first := fastest(usable)):
        # The search then finds how far the train gets, and which closure stops it.
        if first := fastest(track.allowed(train.type)):
            return [first]
        raise InputError([_unconnected(track, train, fastest(track.runnable))])
    around = fastest(open_arcs(track, scenario, train.type, ever=False))
    return list(dict.fromkeys(filter(None, (first, around, fastest(usable, first)))))


def _unconnected(track: Track, train: ExtraTrain, for_any_train: Arcs) -> Problem:
    case, kind = track.case, track.case.train_type[train.type]
    for name in track.segment_ids(for_any_train):
        if why := kind.barred_from(case.segment[name]):
            cause = f"No route is open to a {kind.label} train: {case.segment_label(name)} {why}."
            return Problem(cause, "Choose another train type.")
    anywhere = np.where(track.runnable, track.km, np.inf)
    ends = next(
        leg
        for leg in pairwise(waypoints(track, train))
        if leg[0] != leg[1] and not route_via(track, leg, anywhere)
    )
    cause = "{} and {} are not connected: no line leads from the one to the other."
    remedy = "Choose other stations, or add the missing segments."
    return Problem(cause.format(*(case.stations[end].label for end in ends)), remedy)


def _with_alternatives(by_route: list[tuple[Search, Path]]) -> list[Path]:
    (search, best), *others = by_route

    def risk_of(path: Path) -> float:
        return (path.hindering + path.stopping).yager

    def candidates() -> Iterator[Path | None]:
        earliest = search.earliest("Earliest arrival")
        yield earliest if earliest and earliest.calls[-1].arrives < best.calls[-1].arrives else None
        surest = search.cheapest("Least risk of delay", patience=_PATIENCE_OF_LEAST_RISK)
        yield surest if surest and risk_of(surest) < 0.8 * min(map(risk_of, paths)) else None
        for _, path in others[:1]:
            yield replace(path, name="Another route")
        yield search.cheapest("Another time", unlike=paths)

    paths = [best]
    for path in candidates():
        if path and all(_differs(path, known) for known in paths):
            paths.append(path)
        if len(paths) == _MOST_PATHS:
            break
    return paths


def _differs(a: Path, b: Path) -> bool:
    """Whether two paths take another route, run between other trains, or are well apart in time."""
    company = [[(h.section, h.train) for h in path.hazards] for path in (a, b)]
    if a.segments != b.segments or company[0] != company[1]:
        return True
    return any(
        abs(x.departs - y.departs) >= _APART_MIN for x, y in zip(a.calls, b.calls, strict=True)
    )


def _notes(case: Case) -> Iterator[str]:
    if untimed := sum(train.count for train in case.trains if train.id not in planned_runs(case)):
        yield f"Trains with no times are left out of account: {untimed:,} of this case’s."
    if not has_own_losses(case):
        yield (
            f"No train type has a stop_cost or a wait_cost_per_min, so a stop is taken to cost "
            f"{USUAL_STOP_COST:g} and a minute’s waiting {USUAL_WAIT_COST_PER_MIN:g}."
        )
