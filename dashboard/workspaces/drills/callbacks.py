"""The two things that Dash draws for a drill: its network, and its figure."""

from itertools import pairwise

import plotly.graph_objects as go
from dash import Dash, Input, Output, html
from dash.exceptions import PreventUpdate

from dashboard.components import map as network_map
from dashboard.components.charts import plain
from dashboard.components.diagram import Point, TimeDistance
from dashboard.components.theme import Palette, palette
from dashboard.components.widgets import on_page
from dashboard.state import AppContext, Json
from dashboard.workspaces.drills import routes
from dashboard.workspaces.drills.service import DrillService
from dashboard.workspaces.yard.gantt import gantt
from solvers.drills import Decisions, ExtraTask, HumpTask
from solvers.insertion import window_of
from solvers.railway import clock

_WIDEST_WINDOW_MIN = 180


def register(app: Dash, context: AppContext) -> None:
    service = DrillService(context.cases.database.path.parent)
    routes.register(app.server, context, service)
    on_page(app, "drill.show", Input("drills-request", "data"))

    @app.callback(
        Output("drill-frame", "children"), Input("drill-network", "data"), prevent_initial_call=True
    )
    def show_network(drill_id: str) -> html.Div:
        network = network_map.network(f"drill-{drill_id}", service.drill(drill_id).case)
        network["map"].id = "drill-map"
        return network

    @app.callback(
        Output("drill-chart", "figure"),
        Input("drill-drawn", "data"),
        Input("theme", "data"),
        prevent_initial_call=True,
    )
    def show_figure(asked: Json | None, theme: str) -> go.Figure:
        if not asked:
            raise PreventUpdate
        attempt_state, colours = service.attempt_state(asked), palette(theme)
        if isinstance(task := attempt_state.task, HumpTask):
            figure = gantt(task.board(attempt_state.decisions), None, colours)
        elif isinstance(task, ExtraTask):
            figure = _diagram(task, attempt_state.decisions, colours)
        else:
            raise PreventUpdate
        return figure.update_layout(uirevision=attempt_state.attempt.id)


def _diagram(task: ExtraTask, decisions: Decisions, colours: Palette) -> go.Figure:
    own, diagram, (start, end) = (
        task.board(decisions),
        task.obstacles.diagram,
        window_of(task.train),
    )
    leaves, arrives = own.calls[0].departs, own.calls[-1].arrives
    since = max(task.line.start, leaves - _WIDEST_WINDOW_MIN)
    until = max(arrives, since + min(end - start, _WIDEST_WINDOW_MIN) + task.line.run_min.sum())
    chart = TimeDistance(diagram, task.line.arcs, (since, until), colours)
    _, others = chart.trains(diagram.runs)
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
