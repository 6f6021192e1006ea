"""The answer to a click. It is a plain route, since a Dash callback would lengthen the wait."""

from flask import Flask, Response, request
from plotly.io.json import to_json_plotly

from dashboard.components import map as network_map
from dashboard.components import response
from dashboard.components.widgets import no_plan
from dashboard.desk import Json, Office
from dashboard.workspaces.repath import trains
from dashboard.workspaces.repath.summary import summary
from solvers.railway import InputError
from solvers.response import is_on_the_clock


def register(server: Flask, office: Office) -> None:
    @server.post("/_repath")
    def repath() -> Response:
        asked = request.get_json()
        try:
            answer = _answer(office, asked)
        except InputError as error:
            answer = {"summary": no_plan(error), "rows": [], "marks": network_map.marks(asked)}
            answer["shown"] = asked | {"failed": True}
        return Response(to_json_plotly(answer), mimetype="application/json")


def _answer(office: Office, asked: Json) -> Json:
    """A request with an `effort` is for a longer search, after the first plan was not proven."""
    desk, effort = office.desk(asked), asked.get("effort", 0)
    response.search(desk, effort)
    case, report = desk.case, response.report(desk)
    diverted = (a for a in report.plan.assignments if a.outcome == "diverted")
    detours = [(a.segments, case.train[a.train].route, a.count) for a in diverted]
    full = [(load.kind, load.id) for load in report.loads if load.is_full]
    rows, is_timed = trains.rows(case, report), is_on_the_clock(case, desk.scenario)
    is_last = effort == len(response.LIMITS_S) - 1 or response.was_stopped(desk, effort)
    is_final = is_timed or is_last or report.plan.status == "optimal"
    state = {"idWidthPx": trains.id_width_px(rows), "isTimed": is_timed, "isFinal": is_final}
    return {
        "summary": summary(desk, report, is_final=is_final),
        "rows": rows,
        "marks": network_map.marks(asked, detours, full, report.loads),
        "shown": asked | state,
    }
