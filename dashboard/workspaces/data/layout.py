"""The Data tab's fixed parts."""

from dash import dcc, html
from dash.development.base_component import Component

from dashboard.components.actions import action
from dashboard.components.widgets import button, filter_box, icon_button
from dashboard.workspaces.data import grid
from dashboard.workspaces.workspace import Areas


def areas() -> Areas:
    results: list[Component] = [
        html.Div(id="draft", className="draft", role="status", tabIndex="0")
    ]
    overlay = [html.Div(id="import", className="import"), dcc.Store("upload")]
    return Areas(_controls(), _views(), results, overlay)


def _controls() -> list[Component]:
    kinds = html.Small("Tables, a timetable, a GTFS feed, a train diagram or a matrix of trips")
    return [
        html.Section(
            [
                html.H2("Your railway"),
                button(
                    [html.B("Drop files here, or choose"), kinds],
                    action("upload.choose"),
                    className="drop",
                ),
                html.A("Get a template workbook", href="/_exports/template.xlsx"),
            ]
        ),
        html.Section([html.H2("Tables"), html.Div(id="table-list", className="table-list")]),
    ]


def _views() -> list[Component]:
    tools = [
        filter_box("row-filter", "Filter the rows"),
        button("Add row", action("editor.addRow")),
        button("Delete rows", action("editor.deleteRows"), title="Deletes the ticked rows"),
        button("Fill column", action("editor.fillColumn"), title="Gives many rows one value"),
        button(
            "Add station", action("sketch.start", "station"), title="Click its place on the map"
        ),
        button(
            "Add segment",
            action("sketch.start", "segment"),
            title="Click its two stations on the map",
        ),
        button(
            "Join stations",
            action("sketch.start", "join"),
            title="Makes one station of two that are the same place",
        ),
        icon_button("enlarge", "Enlarge", action("page.enlarge", "view")),
    ]
    return [
        html.Div(tools, className="table-tools"),
        html.Div(grid.grid(), className="grid editor"),
    ]
