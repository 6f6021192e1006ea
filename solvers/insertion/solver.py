"""From an extra train to its paths."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import inf
from threading import Event
from time import perf_counter

from solvers.insertion.barriers import barriers
from solvers.insertion.explain import MOST_REASONS
from solvers.insertion.line import Obstacles
from solvers.insertion.plan import DeadEnd, Path, Plan
from solvers.insertion.request import on_nearby_days, require_train, shut
from solvers.insertion.risk import USUAL_STOP_COST, USUAL_WAIT_COST_PER_MIN, Risk, has_own_losses
from solvers.insertion.routes import route_around, routes_to_try
from solvers.insertion.search import Search
from solvers.milp import Budget
from solvers.railway import Case, ExtraTrain, Scenario
from solvers.railway.times import DAY_MIN, clock
from solvers.track.doubts import doubt_notes
from solvers.track.state import NetworkState
from solvers.track.timetable import Diagram, Run, accepted_runs, planned_runs
from solvers.track.track import Arcs, Track
from solvers.words import listed

_MOST_PATHS = 4
_MOST_ROUTES = 6
_APART_MIN = 10
# The path of least risk is the cheapest when the cost of waiting is divided by this.
_PATIENCE_OF_LEAST_RISK = 10


def solve(
    case: Case,
    scenario: Scenario | None,
    train: ExtraTrain,
    *,
    time_limit_s: float = inf,
    stop: Event | None = None,
) -> Plan:
    """Find the path of least fuzzy cost for an extra train, and up to three different ones.

    Planned and accepted trains do not move.

    Args:
        case: The railway and its timetable.
        scenario: The closures, accepted trains and punctuality. None is the case's own closures.
        train: Where and when the extra train is wanted.
        time_limit_s: How long to search. The fastest route is searched even at 0.
        stop: Set it from another thread to end the search early.

    Returns:
        The paths, the best first. If there is none, its `dead_end` says how far the train gets.

    Raises:
        InputError: The train or the scenario does not fit the case, no track joins the stations,
            or a length or a speed makes a journey last for months.
    """
    return solve_among(case, scenario or Scenario(), train, (), Budget(time_limit_s, stop))


def solve_among(
    case: Case,
    scenario: Scenario,
    train: ExtraTrain,
    changed: Sequence[Run],
    budget: Budget | None = None,
) -> Plan:
    """`solve`, on a day when some planned trains run at other times, or not at all."""
    started, budget = perf_counter(), budget or Budget(inf)
    require_train(case, scenario, train)
    obstacles = obstacles_in(case, scenario, changed)
    risk = Risk(obstacles.diagram, train, scenario.insertion)
    searches: list[Search] = []
    found: list[tuple[Search, Path]] = []
    for arcs in _routes(obstacles.diagram.track, scenario, train, searches):
        if searches and (budget if found else budget.with_grace()).is_spent:
            break
        searches.append(search := Search(obstacles, risk, train, scenario.insertion, arcs, budget))
        if path := search.cheapest("Least cost"):
            found.append((search, path))

    def with_running_time(entry: tuple[Search, Path]) -> float:
        search, path = entry
        return path.cost.yager + risk.wait_cost_per_min * search.running_min

    paths = _with_alternatives(sorted(found, key=with_running_time), budget) if found else []
    timed_out = (budget if found else budget.with_grace()).is_spent
    notes = [*scenario.closures_only_notes(case, has_late_trains=bool(changed)), *_notes(case)]
    notes += doubt_notes(case, [("the extra train", path.segments) for path in paths[:1]])
    if paths and (departs := paths[0].calls[0].departs) < 0:
        days = -int(departs // DAY_MIN)
        day = "the day before" if days == 1 else f"{days} days before"
        notes.append(
            f"To arrive within the window, it leaves {day}, at {clock(departs % DAY_MIN)}."
        )
    if (now := scenario.clock) and any(path.calls[0].departs < now for path in paths):
        notes.append(f"It is {clock(now)} now, so a path that leaves before that comes too late.")
    return Plan(
        paths=tuple(paths),
        dead_end=None if paths else _dead_end(searches, obstacles, train),
        notes=tuple(notes),
        seconds=perf_counter() - started,
        timed_out=timed_out,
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


def _routes(
    track: Track, scenario: Scenario, train: ExtraTrain, searches: Sequence[Search]
) -> Iterator[Arcs]:
    """The usual routes, and then others while the train is stuck in all `searches` so far."""
    yield from routes_to_try(track, scenario, train)
    while len(searches) < _MOST_ROUTES and all(search.stuck_at() for search in searches):
        if not (arcs := route_around(track, scenario, train, _stuck_at(searches))):
            return
        yield arcs


def _stuck_at(searches: Sequence[Search]) -> set[int]:
    return {arc for search in searches for arc in search.stuck_at()}


def _dead_end(searches: Sequence[Search], obstacles: Obstacles, train: ExtraTrain) -> DeadEnd:
    """How far the train gets on the fastest route, and what bars every other way."""
    first, *others = (search.dead_end() for search in searches)
    reason = first.reason
    for end in others:
        if end.reason[1:] not in reason:
            reason += f" On another route, {end.reason[0].lower()}{end.reason[1:]}"
    line = searches[0].line
    since, until = line.departures(0)[0], line.departures(-1)[-1]
    lasting = [c for c in obstacles.closures if c.span[0] <= since and until < c.span[1]]
    found = barriers(obstacles.diagram.track, train, lasting, _stuck_at(searches))
    if untold := [words for words in found if f" {words}" not in reason]:
        reason += f" Also, {listed(untold, MOST_REASONS)}."
    return replace(first, reason=reason)


def _with_alternatives(by_route: list[tuple[Search, Path]], budget: Budget) -> list[Path]:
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
        if len(paths) == _MOST_PATHS or budget.is_spent:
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
