"""The Extra train tab's questions to the solver."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from dashboard.components import response
from dashboard.components.exporting import result_table
from dashboard.components.panels import UNTIL_CHANGE
from dashboard.state import PageState, Request
from solvers.files.writing import Table
from solvers.insertion import Path, Plan, solve_among
from solvers.railway import DAY_MIN, AcceptedTrain, Case, ExtraTrain, format_clock
from solvers.track import Run, busy_hour


class PathRequest(Request):
    path: Annotated[int, UNTIL_CHANGE] = Field(0, ge=0)


@dataclass(frozen=True)
class Insertion:
    train: ExtraTrain
    changed: Sequence[Run]
    """The planned trains that the incident gives other times."""
    plan: Plan

    def path(self, asked: PathRequest) -> Path | None:
        paths = self.plan.paths
        return paths[asked.path if asked.path < len(paths) else 0] if paths else None


def train_to_fit(page: PageState) -> ExtraTrain:
    return page.scenario.insertion.train or _example(page.case, page.scenario.clock or 0)


def insertion(page: PageState, lane: str = "plan") -> Insertion:
    train, changed = train_to_fit(page), response.retimed(page)
    # The incident's plan may have been improved since the same train was last asked for.
    among = tuple((run.train, run.arcs, run.departs.tobytes()) for run in changed)
    plan = page.jobs.run(
        page.tab,
        lane,
        (page.key("insert", "insertion", "links"), among),
        lambda _: solve_among(page.case, page.scenario, train, changed),
    )
    return Insertion(train, changed, plan)


def _example(case: Case, now: float) -> ExtraTrain:
    """Something to show first: one more train like a typical one, at a busy hour."""
    earliest = max(busy_hour(case), now)
    trains = sorted(
        (t for t in case.trains if t.origin != t.destination), key=lambda t: len(t.route)
    )
    if not trains:
        first = next((s for s in case.segments if s.start != s.end), case.segments[0])
        return ExtraTrain(
            origin=first.start,
            destination=first.end,
            type=case.train_types[0].id,
            earliest=earliest,
        )
    like = trains[len(trains) // 2]
    return ExtraTrain(
        origin=like.origin, destination=like.destination, type=like.type, earliest=earliest
    )


def _timetable(page: PageState, asked: PathRequest) -> Table:
    """The accepted trains and the path on screen, with the columns of the timetable table."""
    case, trains = page.case, list(page.scenario.insertion.accepted)
    if case.segments and case.train_types:
        found = insertion(page)
        if path := found.path(asked):
            trains.append(path.accepted(found.train, "proposed"))
    rows = [
        (t.id, station, case.station[station].label, *map(format_clock, times))
        for t in trains
        for station, times in zip(
            case.stations_along(t.origin, t.segments), _from_its_own_day(t), strict=True
        )
    ]
    return result_table("train station name arrives departs", rows)


def _from_its_own_day(train: AcceptedTrain) -> list[tuple[float, float]]:
    """Its times from the day before if it leaves then, since a timetable has none below 00:00."""
    shift = min(train.times[0][0] // DAY_MIN, 0) * DAY_MIN
    return [(arrives - shift, departs - shift) for arrives, departs in train.times]


TABLES = {"Extra trains": _timetable}


def with_rows(page: PageState) -> list[str]:
    case = page.case
    has_path = bool(case.segments and case.train_types)
    # Among a timetable, a path can be sought only once the incident has its plan.
    if has_path and (response.on_screen(page) or not case.timetable):
        has_path = bool(insertion(page, "exports").plan.paths)
    return list(TABLES) if has_path or page.scenario.insertion.accepted else []
