"""What the page asks while an incident unfolds: likely ends, a train's stations, and issuing."""

from bisect import bisect_left

from flask import Flask, Response, jsonify, request

from dashboard.briefing.order_sheet import sheet_bytes
from dashboard.components import response
from dashboard.components.exporting import download
from dashboard.state import AppContext, CaseRequest, Json, PageState, Request, for_page
from dashboard.wording import headline
from solvers.durations import causes, with_likely_end
from solvers.railway import DAY_MIN, Closure, InputError, Problem, clock
from solvers.rescheduling import changed_runs
from solvers.response import TimedPlan, issue, order_sheet
from solvers.track import planned_runs, track_of

_LONGEST_NAME = 120


class EndRequest(Request):
    closure: Closure


class TrainRequest(Request):
    train: str


class IssueRequest(Request):
    keys: list[str]
    """Those of the orders on screen."""


def register(server: Flask, context: AppContext) -> None:
    @server.post("/_incident/causes")
    def list_causes() -> Response:
        known = causes(context.case(CaseRequest.read(request.json)))
        return jsonify(causes=sorted(cause.name for cause in known), source=known[0].source)

    @server.post("/_incident/end")
    def propose_end() -> Response:
        page, closure = context.page(request.json), EndRequest.read(request.json).closure
        proposed = with_likely_end(page.case, closure, page.scenario.clock)
        return jsonify(proposed.model_dump(exclude_none=True))

    @server.post("/_incident/trains")
    def list_trains() -> Response:
        return jsonify(trains=list(planned_runs(context.case(CaseRequest.read(request.json)))))

    @server.post("/_incident/train")
    def list_stations() -> Response:
        return jsonify(_route(context.page(request.json), TrainRequest.read(request.json).train))

    @server.post("/_incident/issue")
    def issue_plan() -> Response:
        page = context.page(request.json)
        case, scenario, plan = page.case, page.scenario, _timed_plan(page)
        if [line.key for line in order_sheet(case, scenario, plan)] != IssueRequest.read(
            request.json
        ).keys:
            cause = "A better plan has just been found, so nothing was issued."
            raise InputError([Problem(cause, "Read its orders, and press Issue again.")])
        issued = for_page(issue(case, scenario, plan))
        name = f"{clock(issued['now'])} {headline(case, scenario)}"[:_LONGEST_NAME]
        return jsonify(
            name=name, fields={key: issued[key] for key in ("now", "issued", "log", "pins")}
        )

    @server.post("/_exports/orders.html")
    def export_orders() -> Response:
        page = context.page(request.json)
        return download(
            sheet_bytes(page.case, page.scenario, _timed_plan(page), ".html"), "orders.html"
        )


def _timed_plan(page: PageState) -> TimedPlan:
    if not isinstance(plan := response.report(page).plan, TimedPlan):
        raise InputError([Problem("Only a plan with times has orders.", "Set a closure’s times.")])
    return plan


def _route(page: PageState, train: str) -> Json:
    """The stations that a train leaves, with the one that it last left and the one that is next."""
    case, plan = page.case, response.on_screen(page)
    if not (planned := planned_runs(case).get(train)):
        cause = f'The timetable has no times for train "{train}".'
        raise InputError([Problem(cause, "Add them in the Data tab.")])
    now = max(0.0, plan.now) if isinstance(plan, TimedPlan) else page.scenario.clock or 0.0
    middle = float(planned.departs[0] + planned.arrives[-1]) / 2
    planned = planned.on_day(max(-1, min(1, round((now - middle) / DAY_MIN))) if now else 0)
    changed = changed_runs(case, plan) if plan else ()
    own = [run for run in changed if (run.train, run.day) == (train, planned.day) and run.arcs]
    run = next((part for part in own if part.arrives[-1] >= now), planned)

    def names(arcs: tuple[int, ...]) -> list[str]:
        return [case.stations[station].id for station in track_of(case).stations(arcs)[:-1]]

    stations, actual = names(planned.arcs), names(run.arcs)
    left = bisect_left(run.departs[:-1].tolist(), now)
    is_on_the_line = left and run.arrives[left] >= now
    last, following = (actual[min(k, len(actual) - 1)] for k in (left - bool(is_on_the_line), left))
    labels = (
        f"{case.station[s].label}, due {clock(t)}"
        for s, t in zip(stations, planned.departs, strict=False)
    )
    return {
        "stations": list(zip(stations, labels, strict=True)),
        "last": last if last in stations else stations[0],
        "next": following if following in stations else stations[0],
        "day": planned.day,
    }
