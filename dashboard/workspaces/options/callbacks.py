"""The Options tab's wiring."""

from io import BytesIO
from typing import Any

from dash import Dash, Input, Output, State
from dash.exceptions import PreventUpdate
from flask import Response, request, send_file

from dashboard import briefing
from dashboard.components.charts import View, pane_outputs
from dashboard.components.theme import palette
from dashboard.components.widgets import button, empty, missing, no_plan, on_page
from dashboard.state import AppContext, Json, PageState
from dashboard.workspaces.options import queries, views
from dashboard.workspaces.options.slides import slides
from solvers.railway import InputError, Pin
from solvers.response import Option, TimedPlan, decisions


def register(app: Dash, context: AppContext) -> None:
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
        names = [entry["name"] for entry in asked["saved"]]
        try:
            page = context.page(asked)
            if not page.case.trains:
                return missing("trains"), [], asked | {"failed": True}
            found = queries.options(page, asked)
        except InputError as error:
            removals = [button(f"Remove {name}", "options.remove", name) for name in names]
            return [no_plan(error), *removals], [], asked | {"failed": True}
        uses = [_as_adopted(page, option) for option in found.options]
        table = views.comparison(page.case, found, names, palette(theme))
        return views.summary(page.case, found), table, asked | {"decisions": uses}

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
        page = context.page(shown)
        found = queries.options(page, shown, as_shown=True)
        if name == "trains":
            return views.differences(found).outputs()
        if not any(option.spread.low or option.spread.high for option in found.options):
            return View(text=[empty("No option adds to the cost of the timetable.")]).outputs()
        return View(views.triangles(page.case, found, palette(theme))).outputs()

    @app.callback(
        Output("slides", "children"),
        Input("options-slides", "data"),
        State("theme", "data"),
        prevent_initial_call=True,
    )
    def show_slides(shown: Json | None, theme: str) -> Any:
        if not shown:
            return None
        page = context.page(shown)
        return slides(page, queries.options(page, shown, as_shown=True), palette(theme))

    @app.server.post("/_exports/briefing.<any(html, pptx):suffix>")
    def export_briefing(suffix: str) -> Response:
        page = context.page(asked := request.get_json())
        write = briefing.deck if suffix == "pptx" else briefing.html_briefing
        content = write(page.case, page.scenario, queries.options(page, asked, as_shown=True))
        return send_file(BytesIO(content), as_attachment=True, download_name=f"briefing.{suffix}")


def _as_adopted(page: PageState, option: Option) -> Json:
    """The fields that make an option the plan. A timed one has the pins for that already."""
    scenario = option.scenario
    if not isinstance(option.report.plan, TimedPlan):
        scenario = scenario.model_copy(update={"pins": _period_pins(page, option)})
    return scenario.model_dump(
        mode="json", include={"closures", "pins", "move_any"}, exclude_none=True
    )


def _period_pins(page: PageState, option: Option) -> tuple[Pin, ...]:
    """The user's own pins stay the user's."""
    own = {pin.train for pin in page.scenario.pins if not pin.adopted}
    pins = option.scenario.pins
    if all(pin.train in own for pin in pins):
        decided = decisions(page.case, option.scenario, option.report.plan)
        pins = (*pins, *(pin for pin in decided if pin.train not in own))
    return tuple(pin.model_copy(update={"adopted": pin.train not in own}) for pin in pins)
