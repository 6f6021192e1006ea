"""The frame that all workspaces share: the header, the incident and the map."""

import json
from collections.abc import Sequence
from dataclasses import astuple
from typing import Any

from dash import Dash, Input, Output, dcc, html
from flask import Response, jsonify, request

from dashboard.components import map as network_map
from dashboard.components import search
from dashboard.components.actions import action, on_change
from dashboard.components.damaged_case import ways_out
from dashboard.components.panels import facts_of
from dashboard.components.widgets import button, icon_button, problem_list
from dashboard.state import AppContext, CaseRequest, Json, for_page
from dashboard.store.database import DamagedCaseError
from dashboard.workspaces.data.uploads import MOST_UPLOAD_MB
from dashboard.workspaces.workspace import Workspace
from solvers.railway import Case, InputError, Scenario
from solvers.track import busy_hour

_AREAS = ("controls", "views", "results")


def layout(context: AppContext, workspaces: Sequence[Workspace], *, has_feed: bool) -> html.Div:
    areas = {workspace.id: workspace.areas() for workspace in workspaces}
    first, *others = areas

    def area(name: str) -> list[html.Div]:
        return [
            html.Div(
                getattr(own, name) if workspace == first else None,
                id=f"{workspace}-{name}-area",
                className="workspace",
                **{"data-workspace": workspace},  # type: ignore[arg-type]
            )
            for workspace, own in areas.items()
        ]

    start = {
        "opening": context.cases.opening,
        "cases": context.cases.titles(),
        "defaults": for_page(Scenario()),
        "workspaces": list(areas),
        "panels": {w.id: [facts_of(w.id, panel) for panel in w.panels] for w in workspaces},
        # Dash's every step slows with the components on the page, so a tab's come when it opens.
        "unopened": {
            workspace: {
                f"{workspace}-{name}-area": getattr(areas[workspace], name) for name in _AREAS
            }
            for workspace in others
        },
        "deferred": {workspace: own.deferred for workspace, own in areas.items()},
        "exports": {w.id: w.title for w in workspaces if w.tables},
        "mostUploadMb": MOST_UPLOAD_MB,
        "hasLiveFeed": has_feed,
    }
    return html.Div(
        className="app",
        children=[
            _header(workspaces),
            html.Aside([_incident(), *area("controls"), _progress()], className="controls"),
            html.Main([_map(), *area("views")], className="stage"),
            html.Aside(area("results"), className="results"),
            *(part for own in areas.values() for part in own.overlay),
            html.Div(id="alert", className="alert", role="alert", hidden=True),
            dcc.Store("start", data=start),
            *(dcc.Store(name) for name in ("case-id", "case")),
        ],
    )


def _header(workspaces: Sequence[Workspace]) -> html.Header:
    on_pick: dict[str, Any] = {"data-change": json.dumps(action("desk.casePicked"))}
    return html.Header(
        [
            html.H1("Turnout"),
            html.Label("Case", htmlFor="case-picker", className="unseen"),
            html.Select(id="case-picker", className="case-picker", **on_pick),
            html.Nav(
                [
                    button(w.title, action("desk.visit", w.id), data_workspace=w.id)
                    for w in workspaces
                ]
            ),
            html.Div(
                className="tools",
                children=[
                    button(
                        None,
                        action("scenarios.show"),
                        id="scenarios",
                        title="Save and open scenarios",
                    ),
                    button("Export", action("exports.show")),
                    icon_button("undo", "Undo (Ctrl+Z)", action("desk.undo"), id="undo"),
                    icon_button("redo", "Redo (Ctrl+Y)", action("desk.redo"), id="redo"),
                    button(
                        "Reset",
                        action("incident/issue.reset"),
                        id="reset",
                        title="Back to the case as it opens",
                    ),
                    icon_button(
                        "theme", "Switch between light and dark", action("page.switchTheme")
                    ),
                ],
            ),
        ]
    )


def _incident() -> html.Section:
    parts = [
        html.H2(
            [
                "Incident",
                button(
                    "Late train…", action("incident/facts.askWhichTrain"), className="link anchor"
                ),
            ]
        ),
        html.Ul(id="incident"),
        html.Div(id="clock", hidden=True),
        html.Div(id="live"),
    ]
    return html.Section(parts, className="incident")


def _progress() -> html.Div:
    """It has room of its own at the foot of the controls, where it covers no result."""
    label: dict[str, Any] = {"aria-label": "Progress"}
    parts = [html.Span(), html.Progress(**label), button("Stop", action("busy.stop"), id="stop")]
    return html.Div(parts, id="busy", className="busy", role="status")


def _map() -> html.Section:
    return html.Section(
        className="map-panel",
        children=[
            html.Div(
                className="map-bar",
                children=[
                    html.P(
                        ["Click a line to close or reopen it.", html.Span(" Right-click for more.")]
                    ),
                    html.P(id="map-hint"),
                    html.Div(id="search-box", className="search"),
                    icon_button("plus", "Zoom in", action("map.zoom", 1.6)),
                    icon_button("minus", "Zoom out", action("map.zoom", 1 / 1.6)),
                    icon_button("fit", "Fit the network", action("map.fit"), id="fit"),
                    icon_button("enlarge", "Enlarge the map", action("page.enlarge", "map")),
                ],
            ),
            html.Div(id="map-frame", className="map-frame"),
            network_map.legend(),
        ],
    )


def register(app: Dash, context: AppContext, workspaces: Sequence[Workspace]) -> None:
    on_change(app, Input("start", "data"), action("page.start"))
    on_change(app, Input("case", "data"), action("desk.caseArrived"))
    for chart in _charts(workspaces):
        on_change(app, Input(chart, "clickData"), action("frame/actions.pointClicked", chart))
    search.register(app.server, context)

    @app.server.post("/_map")
    def draw_map() -> Response:
        return jsonify(network_map.drawing(context.case(CaseRequest.read(request.json))))

    @app.callback(
        Output("map-frame", "children"),
        Output("case", "data"),
        Input("case-id", "data"),
        prevent_initial_call=True,
    )
    def open_case(sent: object) -> tuple[html.Div, Json]:
        """A page with unsaved edits asks for the version that they were made on."""
        cases, asked = context.cases, CaseRequest.read(sent)
        case_id = asked.case
        try:
            version = (
                asked.version
                if asked.version and cases.has(case_id, asked.version)
                else cases.latest(case_id)
            )
            case = cases.get(case_id, version)
        except InputError as error:
            advice = "" if cases.is_stored(case_id) else "Mend the files, then reload this page."
            page = problem_list("This case cannot be opened", error.problems, advice)
            if isinstance(error, DamagedCaseError):
                page.children = [*page.children, ways_out(cases, case_id)]
            return page, {"case": case_id, "broken": True}
        facts = {"case": case_id, "version": version, **_facts(case)}
        return network_map.network(f"{case_id}-{version}", case), facts


def _charts(workspaces: Sequence[Workspace]) -> list[str]:
    """The ids of the graphs in the workspaces' fixed parts."""
    page = html.Div([part for w in workspaces for part in w.areas().parts()])
    return [name for name in page if isinstance(page[name], dcc.Graph)]


def _only_workspace(case: Case) -> str | None:
    """The tab to open a case in, if it has no trains to repath."""
    if case.trains:
        return None
    if case.ridership or case.demand:
        return "demand"
    return "yard" if case.yard_departures and not case.segments else None


def _facts(case: Case) -> Json:
    """What the page must know of a case in order to edit its scenario."""
    return {
        "name": case.settings.name,
        "onlyFor": _only_workspace(case),
        "busyHour": busy_hour(case) if case.timetable else None,
        "closures": [closure.model_dump(exclude_none=True) for closure in case.closures],
        "restrictions": [row.model_dump(exclude_none=True) for row in case.restrictions],
        "lateTrains": [row.model_dump(exclude_none=True) for row in case.late_trains],
        "costs": [
            {"id": rule.id, "label": rule.label, "values": astuple(rule.triangle)}
            for rule in case.cost_rules
        ],
    }
