"""The time-distance diagram of a timed plan, opened on the incident."""

from collections.abc import Iterator, Sequence

import numpy as np
import plotly.graph_objects as go

from dashboard.components.charts import View, plain
from dashboard.components.diagram import Point, TimeDistance
from dashboard.components.theme import Palette, faded, outcome_colours
from dashboard.components.widgets import empty
from dashboard.desk import Desk
from dashboard.wording import OUTCOMES
from dashboard.workspaces.repath.incident_span import incident_span
from dashboard.workspaces.repath.station_orders import by_station
from solvers.railway import Case, Closure
from solvers.railway.clock import clock
from solvers.repathing import Assignment
from solvers.repathing.plan import Outcome
from solvers.rescheduling.runs import changed_runs
from solvers.response import Part, TimedAssignment, TimedPlan
from solvers.track.timetable import Diagram, Run, accepted_runs, planned_runs
from solvers.track.track import Arcs, track_of

_MOST_STATIONS = 14
_MARGIN_MIN = 10
_LINK_DEPTH = 0.3
"""How far a turn's link bows out from its station, as a share of the usual segment."""
_DRAWN: tuple[Outcome, ...] = "planned", "diverted", "held", "turned"


def view(desk: Desk, plan: TimedPlan, selected: Assignment | None, colours: Palette) -> View:
    """Along the route of the selected train, or else the one that passes most of the orders."""
    case, track = desk.case, track_of(desk.case)
    closures = desk.scenario.closures_in(case)
    accepted = accepted_runs(track, desk.scenario.insertion.accepted)
    planned = {**planned_runs(case), **{run.train: run for run in accepted}}
    if selected and selected.train not in planned:
        selected = None
    if not (selected or plan.changed):
        return View(text=[empty("No train meets the closure. Select one to see its line.")])

    if selected:
        run = planned[selected.train]
        is_diverted = isinstance(selected, TimedAssignment) and selected.outcome == "diverted"
        arcs = (
            track.arcs(_stations(case, run.arcs)[0], selected.segments) if is_diverted else run.arcs
        )
    else:
        arcs = _busiest_route(case, plan, [planned[a.train] for a in plan.changed])
    span = _span(incident_span(closures, plan), selected, planned)
    diagram, changed = Diagram(case), changed_runs(case, plan)
    moved = {a.train for a in plan.extra_trains}
    diagram.book(*changed, *(run for run in accepted if run.train not in moved))
    chart = TimeDistance(diagram, arcs, span, colours, margin_min=0, is_evened=True)
    stations = _stations(case, arcs)
    landmarks = _landmarks(case, closures, plan, selected, stations)
    chart.focus_on(landmarks, _MOST_STATIONS)

    quiet, _ = chart.trains(changed)
    quiet.update(name="Timetable", line={"color": colours.track, "width": 1})
    lines = [(a, _points(case, chart, a.train, part)) for a in plan.changed for part in a.parts]
    unserved = [point for a in plan.changed for point in _not_run(case, chart, a, planned[a.train])]
    traces = [
        quiet,
        chart.line("Not run", unserved, color=faded(colours.closed, 0.7), width=1, dash="dot"),
        *(_outcome_line(chart, outcome, lines) for outcome in _DRAWN),
        _turn_links(case, chart, plan, stations),
    ]
    if selected:
        own = [point for a, points in lines if a is selected for point in points]
        if not isinstance(selected, TimedAssignment):
            own = chart.points(run.train, run.arcs, run.departs, run.arrives[1:])
        traces.append(chart.line("Selected", own, color=colours.chosen, width=3))
    figure = chart.figure(closures, *traces, named={})
    # A part that starts on the way is named at its far end, which leaves the turns clear.
    named = [
        (a.train, points if index == 0 or lines[index - 1][0] is not a else points[::-1])
        for index, (a, points) in enumerate(lines)
    ]
    named.sort(key=lambda entry: not selected or entry[0] != selected.train)
    figure.update_layout(
        annotations=chart.labels(named),
        showlegend=True,
        uirevision=f"diagram {span} {selected and selected.train}",
    )
    return View(figure)


def _stations(case: Case, arcs: Arcs) -> list[str]:
    return [case.stations[station].id for station in track_of(case).stations(arcs)]


def _busiest_route(case: Case, plan: TimedPlan, runs: Sequence[Run]) -> Arcs:
    """Of two directions it takes that of the case's stations, so a better plan does not flip it."""
    weight = {s.station: s.orders + 10 * s.turned for s in by_station(case, plan)}

    def merit(arcs: Arcs) -> tuple[int, int, int]:
        orders = sum(weight.get(station, 0) for station in _stations(case, arcs))
        return orders, len(arcs), -int(track_of(case).tail[arcs[0]])

    return max(sorted({run.arcs for run in runs}), key=merit)


def _span(
    incident: tuple[float, float], selected: Assignment | None, planned: dict[str, Run]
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
    closures: Sequence[Closure],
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
    for closure in closures:
        if closure.segment:
            names += [case.segment[closure.segment].start, case.segment[closure.segment].end]
        elif closure.station:
            names.append(closure.station)
    names += [s.station for s in sorted(by_station(case, plan), key=lambda s: -s.turned)]
    return [stations.index(name) for name in dict.fromkeys(names) if name in stations]


def _points(case: Case, chart: TimeDistance, train: str, part: Part) -> list[Point]:
    arcs = track_of(case).arcs(part.calls[0].station, part.segments)
    enters, leaves = [c.departs for c in part.calls], [c.arrives for c in part.calls[1:]]
    return chart.points(train, arcs, enters, leaves)


def _not_run(case: Case, chart: TimeDistance, a: TimedAssignment, planned: Run) -> list[Point]:
    """The timetabled path of a cancelled train, or of the piece that a turned one leaves out."""
    if a.outcome not in ("turned", "cancelled"):
        return []
    run, kept = planned.on_day(a.day), {name for part in a.parts for name in part.segments}
    lost = [i for i, name in enumerate(track_of(case).segment_ids(run.arcs)) if name not in kept]
    arcs = tuple(run.arcs[i] for i in lost)
    return chart.points(f"{a.train}, not run", arcs, run.departs[lost], run.arrives[1:][lost])


def _outcome_line(
    chart: TimeDistance, outcome: Outcome, lines: Sequence[tuple[TimedAssignment, list[Point]]]
) -> go.Scatter:
    """The changed trains of one outcome. A click on one selects it."""
    own = [(a.train, point) for a, points in lines if a.outcome == outcome for point in points]
    name = "Other set" if outcome == "planned" else OUTCOMES[outcome].capitalize()
    colour = outcome_colours(chart.colours)[outcome]
    trace = chart.line(name, [point for _, point in own], color=colour, width=1.7)
    return trace.update(customdata=[{"train": train} for train, _ in own])


def _turn_links(
    case: Case, chart: TimeDistance, plan: TimedPlan, stations: Sequence[str]
) -> go.Scatter:
    points = [point for a in plan.changed for point in _links_of(case, chart, a, stations)]
    return chart.line("Turn", points, color=chart.colours.ink, width=1.7)


def _links_of(
    case: Case, chart: TimeDistance, a: TimedAssignment, stations: Sequence[str]
) -> Iterator[Point]:
    """A bow from where a train ends to where its set leaves, on the side that it does not reach."""
    depth = _LINK_DEPTH * float(np.median(np.diff(chart.km)))
    came_from = {part.calls[-1].station: part.calls[-2].station for part in a.parts}
    for order in a.orders:
        if order.action != "end" or not order.other or order.station not in stations:
            continue
        at, until = stations.index(order.station), order.until or order.time
        side = 1 if at and came_from[order.station] == stations[at - 1] else -1
        words = (
            f"{plain(order.train)} → {plain(order.other)}<br>"
            f"{plain(case.station[order.station].label)}, {clock(order.time)} to {clock(until)}"
        )
        for angle in np.linspace(0, np.pi, 11):
            time = order.time + (until - order.time) * (1 - np.cos(angle)) / 2
            yield time, chart.km[at] + side * depth * np.sin(angle), words
        yield None, None, ""
