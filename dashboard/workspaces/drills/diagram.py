"""A trainee's extra train on the time-distance diagram."""

from itertools import pairwise

import plotly.graph_objects as go

from dashboard.components.charts import plain
from dashboard.components.diagram import Point, TimeDistance
from dashboard.components.theme import Palette
from solvers.drills import Decisions, ExtraTask
from solvers.insertion import window_of
from solvers.railway import clock

_WIDEST_WINDOW_MIN = 180


def diagram(task: ExtraTask, decisions: Decisions, colours: Palette) -> go.Figure:
    own, others_diagram = task.board(decisions), task.obstacles.diagram
    start, end = window_of(task.train)
    leaves, arrives = own.calls[0].departs, own.calls[-1].arrives
    since = max(task.line.start, leaves - _WIDEST_WINDOW_MIN)
    until = max(arrives, since + min(end - start, _WIDEST_WINDOW_MIN) + task.line.run_min.sum())
    chart = TimeDistance(others_diagram, task.line.arcs, (since, until), colours)
    _, others = chart.trains(others_diagram.runs)
    clear: list[Point] = []
    clashing: list[Point] = []
    legs = zip(pairwise(own.calls), pairwise(chart.km), strict=True)
    for index, ((here, there), (top, bottom)) in enumerate(legs):
        name = plain(task.case.station[here.station].label)
        words = f"Leaves {name} at {clock(here.departs)}"
        corners = (here.arrives, top), (here.departs, top), (there.arrives, bottom)
        line = clashing if index in own.faults else clear
        line += [*((time, km, words) for time, km in corners), (None, None, "")]
    in_view = {
        name: points
        for name, points in others.items()
        if any(time and since <= time <= until for time, _, _ in points)
    }
    planned = [point for points in others.values() for point in points]
    return chart.figure(
        task.obstacles.closures,
        chart.line("Other trains", planned, color=colours.fast_track, width=1.2),
        chart.line("The extra train", clear, color=colours.detour, width=3),
        chart.line("In conflict", clashing, color=colours.closed, width=3, dash="dot"),
        named=in_view,
    )
