"""The Extra train tab's questions to the solver."""

from collections.abc import Sequence
from dataclasses import dataclass

from dashboard.components import response
from dashboard.components.exporting import result_table
from dashboard.state import Json, PageState
from solvers.files.writing import Table
from solvers.insertion import Path, Plan, solve_among
from solvers.railway import Case, ExtraTrain, format_clock
from solvers.track import Run, busy_hour


@dataclass(frozen=True)
class Answer:
    train: ExtraTrain
    changed: Sequence[Run]
    """The planned trains that the incident gives other times."""
    plan: Plan

    def path(self, index: int) -> Path | None:
        paths = self.plan.paths
        return paths[index if index < len(paths) else 0] if paths else None


def asked(page: PageState) -> ExtraTrain:
    return page.scenario.insertion.train or _example(page.case)


def answer(page: PageState) -> Answer:
    train, changed = asked(page), response.retimed(page)
    # The incident's plan may have been improved since the same train was last asked for.
    among = tuple((run.train, run.arcs, run.departs.tobytes()) for run in changed)
    plan = page.jobs.run(
        page.tab,
        "plan",
        (page.key("insert", "insertion", "links"), among),
        lambda _: solve_among(page.case, page.scenario, train, changed),
    )
    return Answer(train, changed, plan)


def _example(case: Case) -> ExtraTrain:
    """Something to show first: one more train like a typical one, at a busy hour."""
    earliest = busy_hour(case)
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


def _timetable(page: PageState, request: Json) -> Table:
    """The accepted trains and the path on screen, with the columns of the timetable table."""
    case, trains = page.case, list(page.scenario.insertion.accepted)
    if case.segments and case.train_types:
        found = answer(page)
        if path := found.path(request.get("path") or 0):
            trains.append(path.accepted(found.train, "proposed"))
    rows = [
        (t.id, station, case.station[station].label, *map(format_clock, times))
        for t in trains
        for station, times in zip(case.stations_along(t.origin, t.segments), t.times, strict=True)
    ]
    return result_table("train station name arrives departs", rows)


TABLES = {"Extra trains": _timetable}
