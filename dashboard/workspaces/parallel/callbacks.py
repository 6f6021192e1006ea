"""The Parallel routes tab's wiring: one answer draws all of it."""

from typing import Any

from dash import Dash, Input, Output, ctx, no_update
from dash.exceptions import PreventUpdate

from dashboard.components import map as network_map
from dashboard.components import searching
from dashboard.components.theme import palette
from dashboard.components.widgets import no_plan, on_page
from dashboard.state import AppContext, Json
from dashboard.workspaces.parallel import views
from dashboard.workspaces.parallel.queries import Focus, comparison
from dashboard.workspaces.parallel.summary import flow_list, summary
from solvers.railway import InputError


def register(app: Dash, context: AppContext) -> None:
    on_page(app, "parallel.show", Input("parallel-shown", "data"))
    searching.register(
        app, context, "parallel", lambda page, _: comparison(page, is_patient=True, is_new=True)
    )

    @app.callback(
        Output("parallel-summary", "children"),
        Output("flow-list", "children"),
        Output("parallel-text", "children"),
        Output("parallel-chart", "figure"),
        Output("parallel-body", "className"),
        Output("parallel-shown", "data"),
        Input("parallel-request", "data"),
        Input("parallel-choice", "data"),
        Input("method", "value"),
        Input("parallel-view", "value"),
        Input("theme", "data"),
        prevent_initial_call=True,
    )
    def show(
        request: Json | None, choice: Json | None, method: str, view: str, theme: str
    ) -> tuple[Any, ...]:
        if not request:
            raise PreventUpdate
        choice = choice or {}
        # A new scenario keeps the chosen flow, but starts its rounds and its search afresh.
        if choice.get("revision") != request["revision"]:
            choice = {"train": choice.get("train")}
        is_patient = bool(choice.get("isPatient"))
        shown = {"revision": request["revision"], "marks": network_map.marks(request)}
        try:
            page = context.page(request)
            both = comparison(
                page, is_patient=is_patient, is_new=ctx.triggered_id == "parallel-request"
            )
        except InputError as error:
            return no_plan(error), [], [], no_update, "view", shown

        case, is_final = page.case, is_patient or both.exact.status == "optimal"
        told = summary(case, page.scenario, both, is_final=is_final)
        if not both.damping.flows:
            return told, [], views.nothing_to_show(), no_update, "view has-text", shown
        focus = Focus.read(both, choice, method, view)
        shown |= views.on_map(request, case, focus) | {"sliders": views.sliders(case, focus)}
        shown |= {"step": focus.step, "rounds": len(both.damping.rounds), "isFinal": is_final}
        body: tuple[Any, ...]
        if view == "flows":
            body = [], views.before_and_after(case, focus, palette(theme)), "view has-chart"
        else:
            text = (
                views.rounds(case, focus) if view == "rounds" else views.routes_table(case, focus)
            )
            body = text, no_update, f"view has-text is-{view}"
        return told, flow_list(case, focus), *body, shown
