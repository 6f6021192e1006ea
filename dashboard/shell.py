"""The frame that all workspaces share: the header, the incident and the map."""

from collections.abc import Sequence
from typing import Any

from dash import Dash, Input, Output, dcc, html
from flask import Response, jsonify

from dashboard.components import map as network_map
from dashboard.components import search
from dashboard.components.widgets import button, icon_button, on_page, problem_list
from dashboard.desk import Json, Office
from dashboard.workspaces.workspace import Workspace
from solvers.railway import Case, InputError


def layout(office: Office, workspaces: Sequence[Workspace]) -> html.Div:
    titles = office.shelf.titles()
    panels = {workspace.id: workspace.panels() for workspace in workspaces}

    def area(name: str) -> list[html.Div]:
        attributes: dict[str, Any] = {"className": "workspace"}
        return [
            html.Div(getattr(own, name), **attributes, **{"data-workspace": workspace})  # type: ignore[arg-type]
            for workspace, own in panels.items()
        ]

    start = {"opening": office.shelf.opening, "cases": list(titles), "workspaces": list(panels)}
    return html.Div(
        className="app",
        children=[
            _header(titles, workspaces),
            html.Aside([_incident(), *area("controls")], className="controls"),
            html.Main([_map(), *area("views")], className="stage"),
            html.Aside(area("results"), className="results"),
            html.Div(id="alert", className="alert", role="alert", hidden=True),
            dcc.Store("start", data=start),
            *(dcc.Store(name) for name in ("case-id", "case", "theme", "marks")),
            *(dcc.Store(f"{workspace}-request") for workspace in panels),
        ],
    )


def _header(titles: dict[str, str], workspaces: Sequence[Workspace]) -> html.Header:
    return html.Header(
        [
            html.H1("Turnout"),
            html.Label("Case", htmlFor="case-picker", className="unseen"),
            html.Div(
                dcc.Dropdown(titles, id="case-picker", clearable=False, searchable=False),
                className="case-picker",
            ),
            html.Nav(
                [button(w.title, "desk.visit", w.id, data_workspace=w.id) for w in workspaces]
            ),
            html.Div(
                className="tools",
                children=[
                    icon_button("undo", "Undo (Ctrl+Z)", "desk.undo", id="undo"),
                    icon_button("redo", "Redo (Ctrl+Y)", "desk.redo", id="redo"),
                    button("Reset", "desk.reset", id="reset", title="Back to the case as it opens"),
                    icon_button("theme", "Switch between light and dark", "page.switchTheme"),
                ],
            ),
        ]
    )


def _incident() -> html.Section:
    return html.Section([html.H2("Incident"), html.Ul(id="incident")], className="incident")


def _map() -> html.Section:
    return html.Section(
        className="map-panel",
        children=[
            html.Div(
                className="map-bar",
                children=[
                    html.P("Click a segment to close or reopen it. Right-click for more."),
                    search.box(),
                    icon_button("plus", "Zoom in", "map.zoom", 1.6),
                    icon_button("minus", "Zoom out", "map.zoom", 1 / 1.6),
                    icon_button("fit", "Fit the network", "map.fit", id="fit"),
                    icon_button("enlarge", "Enlarge the map", "page.enlarge", "map"),
                ],
            ),
            html.Div(id="map-frame", className="map-frame"),
            network_map.legend(),
            html.Div(
                id="busy",
                className="busy",
                role="status",
                children=[html.Span(), html.Progress(), button("Stop", "busy.stop", id="stop")],
            ),
        ],
    )


def register(app: Dash, office: Office) -> None:
    on_page(app, "page.start", Input("start", "data"))
    on_page(app, "desk.openCase", Input("case-picker", "value"))
    on_page(app, "desk.caseArrived", Input("case", "data"))
    on_page(app, "map.mark", Input("marks", "data"))
    search.register(app, office)

    @app.callback(
        Output("map-frame", "children"),
        Output("case", "data"),
        Input("case-id", "data"),
        prevent_initial_call=True,
    )
    def open_case(case_id: str) -> tuple[Any, Json]:
        try:
            case = office.shelf.open(case_id)
        except InputError as error:
            advice = "Mend the files, then reload this page."
            page = problem_list("This case cannot be opened", error.problems, advice)
            return page, {"id": case_id, "broken": True}
        return network_map.network(case_id, case), _facts(case_id, case)

    @app.server.get("/_jobs/<tab>")
    def progress(tab: str) -> Response:
        return jsonify(done=office.jobs.share_done(tab))

    @app.server.delete("/_jobs/<tab>")
    def stop(tab: str) -> Response:
        office.jobs.stop(tab)
        return Response(status=204)


def _facts(case_id: str, case: Case) -> Json:
    """What the page must know of a case in order to edit its scenario."""
    return {
        "id": case_id,
        "closures": [closure.model_dump(exclude_none=True) for closure in case.closures],
        "costs": [
            {"id": rule.id, "label": rule.label, "values": [t.low, t.mode, t.high]}
            for rule in case.cost_rules
            for t in [rule.triangle]
        ],
    }
