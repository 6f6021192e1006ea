"""The answer to a click. It is a plain route, since a Dash callback would lengthen the wait."""

from flask import Flask, Response, request
from plotly.io.json import to_json_plotly

from dashboard.components import map as network_map
from dashboard.components import response
from dashboard.components.widgets import no_plan
from dashboard.state import AppContext, Json
from dashboard.wording import is_timed
from dashboard.workspaces.repath import station_orders, trains
from dashboard.workspaces.repath.summary import summary
from solvers.railway import InputError


def register(server: Flask, context: AppContext) -> None:
    @server.post("/_repath")
    def repath() -> Response:
        asked = request.get_json()
        try:
            answer = _answer(context, asked)
        except InputError as error:
            answer = {"summary": no_plan(error), "rows": [], "marks": network_map.marks(asked)}
            answer["shown"] = asked | {"failed": True}
        return Response(to_json_plotly(answer), mimetype="application/json")


def _answer(context: AppContext, asked: Json) -> Json:
    """A request with an `effort` is for a longer search, after a plan that was not final."""
    page = context.page(asked)
    found = response.search(page, asked.get("effort", 0))
    case, report = page.case, found.report
    diverted = (a for a in report.plan.assignments if a.outcome == "diverted")
    detours = [(a.segments, case.train[a.train].route, a.count) for a in diverted]
    full = [(load.kind, load.id) for load in report.loads if load.is_full]
    marks = network_map.marks(asked, detours, full, report.loads)
    rows = trains.rows(case, report)
    state = {
        "idWidthPx": trains.id_width_px(rows),
        "isTimed": is_timed(report.plan),
        "isFinal": found.is_final,
        "nextEffort": found.next_effort,
    }
    return {
        "summary": summary(page, found),
        "rows": rows,
        "marks": marks | {"orders": station_orders.map_marks(case, report.plan)},
        "shown": asked | state,
    }
