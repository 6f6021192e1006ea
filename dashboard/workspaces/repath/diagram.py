"""The time-distance diagram of a timed plan, opened on the incident."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import pairwise
from math import inf
from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from dashboard.components.actions import choose, on_point
from dashboard.components.charts import View, plain
from dashboard.components.diagram import Point, TimeDistance
from dashboard.components.positions import positions
from dashboard.components.restrictions import restricted
from dashboard.components.theme import Palette, faded, outcome_colours
from dashboard.components.widgets import empty
from dashboard.state import PageState
from dashboard.wording import OUTCOMES
from dashboard.workspaces.repath.incident_span import incident_span, mark_now
from dashboard.workspaces.repath.standing import stands
from dashboard.workspaces.repath.station_orders import by_station
from dashboard.workspaces.repath.trouble import troubled_stations
from solvers.railway import Case, clock
from solvers.repathing import Assignment, Outcome
from solvers.rescheduling import changed_runs
from solvers.response import Order, Part, TimedAssignment, TimedPlan
from solvers.track import Arcs, Diagram, Run, accepted_runs, planned_runs, track_of

_STATIONS_SEEN = 14
_FEWER_SEEN = 9
"""The stations in view when more than a few trains change, and their lines need more room."""
_FEW_TRAINS = 28
_MARGIN_MIN = 10
_LABEL_TRIES = 9
"""A name that has no room near the edge of the view is left to the hover."""
_LINK_DEPTHS = 0.25, 0.5, 0.75
"""How far a turn's link bows out, as a share of the usual segment. Those that overlap differ."""
_DRAWN: tuple[Outcome, ...] = "planned", "diverted", "held", "turned"


class _Line(NamedTuple):
    """One part of a changed train on the diagram."""

    assignment: TimedAssignment
    points: list[Point]
    starts_on_the_way: bool
    failures: list[Point]
    """Where it stands on the line, having failed or being trapped."""


def view(page: PageState, plan: TimedPlan, selected: Assignment | None, colours: Palette) -> View:
    """Along the route of the selected train, or else the one where most happens."""
    case, closures = page.case, page.scenario.closures_in(page.case)
    accepted = accepted_runs(track_of(case), page.scenario.insertion.accepted)
    planned = {**planned_runs(case), **{run.train: run for run in accepted}}
    if selected and selected.train not in planned:
        selected = None
    troubled = troubled_stations(case, page.scenario)
    if not (selected or plan.changed or (planned and troubled and not closures)):
        news = "No train meets the closure." if closures else "No train has to change."
        return View(text=[empty(f"{news} Select one to see its line.")])

    arcs = _as_on_the_map(case, _route(case, plan, selected, planned, [] if closures else troubled))
    span = _span(incident_span(case, page.scenario, plan), selected, planned)
    diagram, changed = Diagram(case), changed_runs(case, plan)
    moved = {a.train for a in plan.extra_trains}
    diagram.book(*changed, *(run for run in accepted if run.train not in moved))
    chart = TimeDistance(diagram, arcs, span, colours, margin_min=0, is_evened=True)
    stations = _stations(case, arcs)
    is_crowded = len(plan.changed) > _FEW_TRAINS
    seen = _FEWER_SEEN if is_crowded else _STATIONS_SEEN
    chart.focus_on(_landmarks(case, troubled, plan, selected, stations), seen)

    quiet, _ = chart.trains(changed)
    lines = [_line(case, chart, a, part, planned) for a in plan.changed for part in a.parts]
    unserved = [point for a in plan.changed for point in _not_run(case, chart, a, planned[a.train])]
    failures = [point for line in lines for point in line.failures]
    limits = restricted(case, page.scenario)
    traces = [
        *chart.restrictions(limits),
        quiet.update(
            name="Timetable", line={"color": colours.track, "width": 1}, showlegend=not limits
        ),
        chart.line("Not run", unserved, color=faded(colours.closed, 0.55), width=1, dash="dot"),
        *(_outcome_line(chart, outcome, lines) for outcome in _DRAWN),
        _turn_links(case, chart, plan, stations),
    ]
    if selected:
        traces.append(_selected_line(chart, selected, lines, planned[selected.train]))
    traces.append(chart.line("Failed", failures, color=colours.closed, width=4))
    turning = {s.station for s in by_station(case, plan) if s.turned}
    turns_km = {km for km, name in zip(chart.km, stations, strict=True) if name in turning}
    named = [
        (line.assignment.train, list(_places_for_name(line, turns_km)))
        for line in sorted(lines, key=lambda line: line.assignment is not selected)
    ]
    figure = chart.figure(closures, *traces, named={}).update_layout(
        annotations=chart.labels(named, most_tries=1 if is_crowded else _LABEL_TRIES),
        # From left of the plot, the legend has the whole width, and needs only one line.
        legend={"font_size": 10, "x": -0.13, "xanchor": "left", "y": 1.035},
        uirevision=f"diagram {span} {selected and selected.train}",
    )
    mark_now(figure, plan.now, colours)
    return View(figure)


def _route(
    case: Case,
    plan: TimedPlan,
    selected: Assignment | None,
    planned: Mapping[str, Run],
    troubled: Sequence[str],
) -> Arcs:
    if not selected:
        runs = [planned[a.train] for a in plan.changed] or list(planned.values())
        return _busiest_route(case, plan, runs, troubled)
    if isinstance(selected, TimedAssignment) and selected.outcome == "diverted":
        return track_of(case).arcs(selected.calls[0].station, selected.segments)
    return planned[selected.train].arcs


def _stations(case: Case, arcs: Arcs) -> list[str]:
    return [case.stations[station].id for station in track_of(case).stations(arcs)]


def _busiest_route(
    case: Case, plan: TimedPlan, runs: Sequence[Run], troubled: Sequence[str]
) -> Arcs:
    """The route that passes the trouble and the two busiest stations, and has most changes."""
    busiest = {s.station for s in by_station(case, plan)[:2]}
    trains = Counter(arc >> 1 for run in runs for arc in run.arcs)

    def merit(arcs: Arcs) -> tuple[int, int, int]:
        passed = set(_stations(case, arcs))
        return (
            len(passed.intersection(troubled)),
            len(passed & busiest),
            sum(trains[arc >> 1] for arc in arcs),
        )

    return max(sorted({run.arcs for run in runs}), key=merit)


def _as_on_the_map(case: Case, arcs: Arcs) -> Arcs:
    """The route from its upper or left end, so that selecting a train does not flip the diagram."""
    track, points = track_of(case), positions(case)
    across, down = points[track.head[arcs[-1]]] - points[track.tail[arcs[0]]]
    if max(across, down, key=abs) >= 0:
        return arcs
    return tuple(arc ^ 1 for arc in reversed(arcs))


def _span(
    incident: tuple[float, float], selected: Assignment | None, planned: Mapping[str, Run]
) -> tuple[float, float]:
    """The incident's time, unless the selected train runs or must act outside it."""
    if not selected:
        return incident
    if isinstance(selected, TimedAssignment) and selected.orders:
        times = [time for o in selected.orders for time in (o.time, o.until or o.time)]
    else:
        run = planned[selected.train]
        times = [float(run.departs[0]), float(run.arrives[-1])]
    since, until = min(times) - _MARGIN_MIN, max(times) + _MARGIN_MIN
    if since > incident[1] or until < incident[0]:
        return since - 3 * _MARGIN_MIN, until + 3 * _MARGIN_MIN
    return min(since, incident[0]), max(until, incident[1])


def _landmarks(
    case: Case,
    troubled: Sequence[str],
    plan: TimedPlan,
    selected: Assignment | None,
    stations: Sequence[str],
) -> list[int]:
    """The positions on the route that should be in view, those that matter most first."""
    names = (
        [order.station for order in selected.orders]
        if isinstance(selected, TimedAssignment)
        else []
    )
    names += troubled
    names += [s.station for s in sorted(by_station(case, plan), key=lambda s: -s.turned)]
    return [stations.index(name) for name in dict.fromkeys(names) if name in stations]


def _line(
    case: Case, chart: TimeDistance, a: TimedAssignment, part: Part, planned: Mapping[str, Run]
) -> _Line:
    start = part.calls[0].station
    enters, leaves = [c.departs for c in part.calls], [c.arrives for c in part.calls[1:]]
    arcs = track_of(case).arcs(start, part.segments)
    points, failures = chart.points(a.train, arcs, enters, leaves), list[Point]()
    for stand in stands(case, a, part, planned[a.train]):
        if (km := chart.place(arcs[stand.leg], stand.share)) is None:
            continue
        words = f"{plain(a.train)} stands on the line, {clock(stand.since)} to {clock(stand.until)}"
        level: list[Point] = [(stand.since, km, words), (stand.until, km, words)]
        at = [time for time, _, _ in points].index(leaves[stand.leg])
        points[at:at] = level
        failures += [*level, (None, None, "")] if stand.has_failed else []
    return _Line(a, points, start != _stations(case, planned[a.train].arcs)[0], failures)


def _places_for_name(line: _Line, turns_km: Collection[float]) -> Iterator[Point]:
    """Stations and the midpoints between them, from the far end. A turn's link stays clear."""
    points = line.points[::-1] if line.starts_on_the_way else line.points
    for (time, km, _), (next_time, next_km, _) in pairwise(points):
        if time is None or km is None or next_time is None or next_km is None or km == next_km:
            continue
        if km not in turns_km:
            yield time, km, ""
        yield (time + next_time) / 2, (km + next_km) / 2, ""


def _selected_line(
    chart: TimeDistance, selected: Assignment, lines: Sequence[_Line], planned: Run
) -> go.Scatter:
    if isinstance(selected, TimedAssignment):
        own = [point for line in lines if line.assignment is selected for point in line.points]
    else:
        own = chart.points(planned.train, planned.arcs, planned.departs, planned.arrives[1:])
    return chart.line("Selected", own, color=chart.colours.chosen, width=3).update(showlegend=False)


def _not_run(case: Case, chart: TimeDistance, a: TimedAssignment, planned: Run) -> list[Point]:
    """The timetabled path of a cancelled train, or of the piece that a turned one leaves out."""
    if a.outcome not in ("turned", "cancelled"):
        return []
    run, kept = planned.on_day(a.day), {name for part in a.parts for name in part.segments}
    lost = [i for i, name in enumerate(track_of(case).segment_ids(run.arcs)) if name not in kept]
    arcs = tuple(run.arcs[i] for i in lost)
    return chart.points(f"{a.train}, not run", arcs, run.departs[lost], run.arrives[1:][lost])


def _outcome_line(chart: TimeDistance, outcome: Outcome, lines: Sequence[_Line]) -> go.Scatter:
    """The changed trains of one outcome. A click on one selects it."""
    own = [(a.train, point) for a, points, *_ in lines if a.outcome == outcome for point in points]
    name = "Other set" if outcome == "planned" else OUTCOMES[outcome].capitalize()
    colour = outcome_colours(chart.colours)[outcome]
    trace = chart.line(name, [point for _, point in own], color=colour, width=1.7)
    return trace.update(
        customdata=[on_point(choose("picked", {"train": train})) for train, _ in own]
    )


def _turn_links(
    case: Case, chart: TimeDistance, plan: TimedPlan, stations: Sequence[str]
) -> go.Scatter:
    """A bow from where each train ends to where its set leaves, on the side it does not reach."""
    usual_km = float(np.median(np.diff(chart.km)))
    came_from = {
        (a.train, part.calls[-1].station): part.calls[-2].station
        for a in plan.changed
        for part in a.parts
    }
    free_from: dict[tuple[str, float], float] = {}
    points: list[Point] = []
    for order in plan.orders:
        if order.action != "end" or order.until is None or order.station not in stations:
            continue
        is_free = (d for d in _LINK_DEPTHS if free_from.get((order.station, d), -inf) <= order.time)
        depth = next(is_free, _LINK_DEPTHS[-1])
        free_from[order.station, depth] = order.until
        at = stations.index(order.station)
        side = 1 if at and came_from[order.train, order.station] == stations[at - 1] else -1
        points += _bow(case, order, order.until, chart.km[at], side * depth * usual_km)
    return chart.line("Turn", points, color=chart.colours.ink, width=1.5)


def _bow(case: Case, order: Order, until: float, km: float, depth_km: float) -> Iterator[Point]:
    words = (
        f"{plain(order.train)} → {plain(order.other or '')}<br>"
        f"{plain(case.station[order.station].label)}, {clock(order.time)} to {clock(until)}"
    )
    for angle in np.linspace(0, np.pi, 13):
        time = order.time + (until - order.time) * (1 - np.cos(angle)) / 2
        yield time, km + depth_km * np.sin(angle), words
    yield None, None, ""
