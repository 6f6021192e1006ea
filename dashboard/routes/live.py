"""Live delays for a page's case: from a dropped file, or from the feed that the server polls."""

from functools import lru_cache

from flask import Flask, Response, jsonify, request

from dashboard.download import MOST_MB
from dashboard.live import Poller
from dashboard.state import AppContext, CaseRequest, Json
from solvers.files import read_live
from solvers.railway import Case, InputError, Problem

_READINGS_KEPT = 4


def register(server: Flask, context: AppContext, poller: Poller | None) -> None:
    # Pages look more often than the feed changes, and several may have one case open.
    polled_update = lru_cache(_READINGS_KEPT)(_update)

    @server.put("/_live/file")
    def read_dropped() -> Response:
        name = request.args.get("name", "")
        if (request.content_length or 0) > MOST_MB * 2**20:
            cause = f"It is larger than {MOST_MB} MB."
            raise InputError([Problem(cause, "Use the feed of one operator.", name)])
        case = context.case(CaseRequest.read(request.args.to_dict()))
        return jsonify(update=_update(case, request.get_data(), name), warnings=[])

    @server.post("/_live/feed")
    def read_polled() -> Response:
        if not poller:
            cause = "This server follows no live feed."
            raise InputError([Problem(cause, "Start it with --live-url.")])
        case, state = context.case(CaseRequest.read(request.get_json())), poller.state
        update, mismatch = None, ""
        try:
            update = polled_update(case, state.content) if state.content else None
        except InputError as error:
            mismatch = str(error)
        warnings = [state.fault, poller.staleness(state), mismatch]
        return jsonify(update=update, warnings=list(filter(None, warnings)))


def _update(case: Case, content: bytes, name: str = "") -> Json:
    update = read_live(case, content, name)
    return {
        "time": update.time,
        "day": update.day.isoformat(),
        "lateTrains": [row.model_dump(exclude_none=True) for row in update.late_trains],
        "notes": update.notes,
    }
