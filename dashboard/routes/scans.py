"""The scan for weak spots, and beside it the book, with which it shares the server's cores."""

from collections.abc import Callable
from threading import Event

from flask import Flask, Response, jsonify, request

from dashboard.routes import book
from dashboard.routes.background import BatchRun, BatchRuns
from dashboard.state import AppContext, Json
from dashboard.wording import scan_footnote, spot_cost, stretches_named
from solvers.railway import Case
from solvers.response import Journal, Scan, scan

_PAIRS_AMONG = 8
_MOST_LISTED = 40


def register(server: Flask, context: AppContext) -> None:
    runs = BatchRuns(context.cases.database.path.parent / "scans")
    book.register(server, context, runs)

    @server.post("/_scan/<any(look, start, pairs, stop):action>")
    def control_scan(action: str) -> Response:
        """Start, stop or read the scan. It ignores closures, so an incident does not restart it."""
        page = context.page(request.get_json())
        case, scenario = page.case, page.scenario.model_copy(update={"closures": (), "pins": ()})
        among = _PAIRS_AMONG if action == "pairs" else 0

        def work(stop: Event, keep: Callable[[Scan], None]) -> Scan:
            return scan(
                case, scenario, pairs_among=among, folder=runs.folder, stop=stop, progress=keep
            )

        journal = Journal(runs.folder, case, scenario).path
        return jsonify(_as_json(case, runs.control(journal, "start" if among else action, work)))


def _as_json(case: Case, run: BatchRun[Scan]) -> Json:
    found = run.found
    state: Json = {
        "hasTimetable": bool(case.timetable),
        "hasJourneys": bool(case.journeys),
        "isRunning": run.is_running,
        "fault": run.fault,
        "done": 0,
        "spots": [],
    }
    if not found:
        return state
    listed = (*found.pairs[:5], *found.singles[:_MOST_LISTED])
    worst = max([1, *(spot.added_cost for spot in found.singles)])
    return state | {
        "done": found.done,
        "trials": found.trials,
        "isThrough": len(found.singles) == len(found.stretches),
        "hasPairs": bool(found.pairs) and found.done == found.trials,
        "currency": case.settings.currency,
        "footnote": scan_footnote(found),
        "spots": [
            {
                "closed": spot.closed,
                "name": stretches_named(case, found, spot),
                "cost": spot_cost(spot),
                "cancelled": spot.cancelled,
                "diverted": spot.diverted,
            }
            for spot in listed
        ],
        "heat": {
            f"segment:{name}": share
            for spot in found.singles
            if (share := 1 if spot.unpriced_cancellations else round(spot.added_cost / worst, 1))
            > 0
            for name in found.stretches[spot.closed[0]]
        },
    }
