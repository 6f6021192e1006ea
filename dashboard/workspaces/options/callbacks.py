"""The Options tab's wiring."""

from io import BytesIO
from typing import Any

from dash import Dash, Input, Output, State
from dash.exceptions import PreventUpdate
from flask import Response, request, send_file

from dashboard import briefing
from dashboard.components.charts import View, pane_outputs
from dashboard.components.theme import palette
from dashboard.components.widgets import button, missing, no_plan, on_page
from dashboard.desk import Json, Office
from dashboard.workspaces.options import results, views
from dashboard.workspaces.options.slides import slides
from solvers.railway import InputError


def register(app: Dash, office: Office) -> None:
    on_page(app, "options.show", Input("options-shown", "data"))

    @app.callback(
        Output("options-summary", "children"),
        Output("comparison", "children"),
        Output("options-shown", "data"),
        Input("options-request", "data"),
        Input("options-choice", "data"),
        Input("theme", "data"),
        prevent_initial_call=True,
    )
    def show_options(asked: Json | None, choice: Json | None, theme: str) -> tuple[Any, ...]:
        if not asked:
            raise PreventUpdate
        asked |= {"saved": (choice or {}).get(asked["case"], [])}
        try:
            desk = office.desk(asked)
            if not desk.case.trains:
                return missing("trains"), [], asked | {"failed": True}
            found = results.options(desk, asked)
        except InputError as error:
            names = [entry["name"] for entry in asked["saved"]]
            removals = [button(f"Remove {name}", "options.remove", name) for name in names]
            return [no_plan(error), *removals], [], asked | {"failed": True}
        decisions = [
            o.scenario.model_dump(
                mode="json", include={"closures", "pins", "move_any"}, exclude_none=True
            )
            for o in found.options
        ]
        table = views.comparison(desk.case, found, palette(theme))
        return views.summary(found), table, asked | {"decisions": decisions}

    @app.callback(
        *pane_outputs("options"),
        Input("options-drawn", "data"),
        Input("options-view", "value"),
        State("theme", "data"),
        prevent_initial_call=True,
    )
    def show_view(shown: Json | None, name: str, theme: str) -> tuple[Any, ...]:
        if not shown or shown.get("failed"):
            return View().outputs()
        desk = office.desk(shown)
        found = results.options(desk, shown, as_shown=True)
        if name == "trains":
            return views.differences(found).outputs()
        return View(views.triangles(desk.case, found, palette(theme))).outputs()

    @app.callback(
        Output("slides", "children"),
        Input("options-slides", "data"),
        State("theme", "data"),
        prevent_initial_call=True,
    )
    def show_slides(shown: Json | None, theme: str) -> Any:
        if not shown:
            return None
        desk = office.desk(shown)
        return slides(desk, results.options(desk, shown, as_shown=True), palette(theme))

    @app.server.post("/_exports/briefing.<any(html, pptx):suffix>")
    def export_briefing(suffix: str) -> Response:
        desk = office.desk(asked := request.get_json())
        write = briefing.deck if suffix == "pptx" else briefing.html_briefing
        content = write(desk.case, desk.scenario, results.options(desk, asked, as_shown=True))
        return send_file(BytesIO(content), as_attachment=True, download_name=f"briefing.{suffix}")
