"""The time slider's panel: all that the page needs to move the trains by itself.

The page's side is `assets/js/repath/movement.js`. Times are whole seconds after midnight.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import ceil, floor
from typing import Annotated, NotRequired, TypedDict

import numpy as np
from scipy.spatial import KDTree

from dashboard.components import response
from dashboard.components.map import element_id
from dashboard.components.panels import Answer, Calls
from dashboard.components.positions import positions
from dashboard.components.restrictions import restricted
from dashboard.state import PageState
from dashboard.workspaces.repath.incident_span import incident_span
from dashboard.workspaces.repath.journeys import Journey, State, journeys
from dashboard.workspaces.repath.trouble import troubled_stations
from solvers.railway import DAY_MIN, Case, Closure, Restriction, Scenario
from solvers.response import TimedPlan, fact_words
from solvers.track import track_of

_LONGEST_MIN = 10 * 60
_ROUND_MIN = 5
_MOST_CALLS = 30_000
"""Beyond this, the trains that stay farthest from the incident are left out."""


class Train(TypedDict):
    name: str
    route: int
    """Its place among the `routes`."""
    steps: list[int]
    """Its first arrival, and then the seconds to each departure and arrival in turn."""
    states: NotRequired[list[tuple[int, State]]]
    stands: NotRequired[list[tuple[int, float, int, int]]]
    """The leg, the share of it, and from when until when."""


class Phase(TypedDict):
    places: list[str]
    mark: str
    sign: str
    """What is written on the first place."""
    since: int
    until: int
    words: str


@dataclass(frozen=True)
class Movement:
    span: tuple[int, int] | None = None
    """None for a plan that is not on the clock."""
    now: int | None = None
    stations: Sequence[str] = ()
    routes: Sequence[Sequence[int]] = ()
    """Each by its stations' places among the `stations`."""
    trains: Sequence[Train] = ()
    left_out: int = 0
    phases: Sequence[Phase] = ()


class MovementAnswer(Answer):
    movement: Annotated[Movement, Calls("repath/movement.show")] = Movement()


def movement(page: PageState) -> MovementAnswer:
    plan = response.report(page).plan
    if not isinstance(plan, TimedPlan):
        return MovementAnswer()
    return MovementAnswer(movement_of(page.case, page.scenario, plan))


def movement_of(case: Case, scenario: Scenario, plan: TimedPlan) -> Movement:
    span = _span(case, scenario, plan)
    running = journeys(case, scenario, plan, span)
    kept = _nearest(case, troubled_stations(case, scenario), running)
    numbers: dict[int, int] = {}
    routes: dict[tuple[int, ...], int] = {}
    trains = []
    for journey in kept:
        route = tuple(numbers.setdefault(station, len(numbers)) for station in journey.stations)
        trains.append(_train(journey, routes.setdefault(route, len(routes))))
    return Movement(
        span=(_seconds(span[0]), _seconds(span[1])),
        now=_seconds(plan.now) if span[0] <= plan.now <= span[1] else None,
        stations=[element_id("station", case.stations[station].id) for station in numbers],
        routes=list(routes),
        trains=trains,
        left_out=len(running) - len(kept),
        phases=list(_phases(case, scenario)),
    )


def _span(case: Case, scenario: Scenario, plan: TimedPlan) -> tuple[float, float]:
    """That of the views, and on until the timetable is kept again."""
    since, until = incident_span(case, scenario, plan)
    until = min(max(until, plan.normal_at or until), since + _LONGEST_MIN)
    return _ROUND_MIN * floor(since / _ROUND_MIN), _ROUND_MIN * ceil(until / _ROUND_MIN)


def _nearest(case: Case, places: Sequence[str], running: Sequence[Journey]) -> Sequence[Journey]:
    """As many as the page is sent: the changed trains, and then those that pass nearest."""
    if sum(len(journey.stations) for journey in running) <= _MOST_CALLS:
        return running
    points = positions(case)
    centres = points[[track_of(case).station_number[name] for name in places]]
    away = KDTree(centres).query(points)[0] if places else np.zeros(len(points))
    ranked = sorted(running, key=lambda j: (not j.is_changed, away[list(j.stations)].min()))
    calls = np.cumsum([len(journey.stations) for journey in ranked])
    return ranked[: np.searchsorted(calls, _MOST_CALLS, side="right")]


def _train(journey: Journey, route: int) -> Train:
    times = np.rint(60 * np.column_stack([journey.arrives, journey.departs]).ravel()).astype(int)
    steps = np.diff(np.maximum.accumulate(times), prepend=0).tolist()
    train: Train = {"name": journey.train, "route": route, "steps": steps}
    if journey.states:
        train["states"] = [(_seconds(since), state) for since, state in journey.states]
    if journey.stands:
        train["stands"] = [
            (s.leg, round(s.share, 2), _seconds(s.since), _seconds(s.until)) for s in journey.stands
        ]
    return train


def _phases(case: Case, scenario: Scenario) -> Iterator[Phase]:
    def phase(fact: Closure | Restriction, mark: str, sign: str, *segments: str) -> Phase:
        own = element_id(
            "segment" if fact.segment else "station", fact.segment or fact.station or ""
        )
        since, until = map(_seconds, fact.span)
        places = list(dict.fromkeys([own, *(element_id("segment", name) for name in segments)]))
        words = fact_words(case, fact)
        return Phase(places=places, mark=mark, sign=sign, since=since, until=until, words=words)

    for closure in scenario.closures_in(case):
        yield phase(closure, "closed", "")
    for entry in restricted(case, scenario):
        yield phase(entry.fact, entry.kind, entry.sign, *entry.segments)


def _seconds(minutes: float) -> int:
    """JSON has no infinity, so a time that never comes is a year away."""
    return round(60 * float(np.clip(minutes, -365 * DAY_MIN, 365 * DAY_MIN)))
