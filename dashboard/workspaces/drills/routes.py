"""The routes that read, store and export drills and attempts."""

import re
from dataclasses import asdict
from time import time

from dash import Dash
from flask import Flask, Response, jsonify, request

from dashboard.components import map as network_map
from dashboard.components.exporting import download
from dashboard.state import AppContext, Request
from dashboard.workspaces.data.uploads import MOST_UPLOAD_MB, too_large
from dashboard.workspaces.drills import boards, lobby, results
from dashboard.workspaces.drills.service import AttemptRequest, DrillService, service_of
from solvers import drills
from solvers.drills import TrainsTask, refusal, route_through
from solvers.files import writing


class StartRequest(Request):
    drill: str
    name: str


class IssueRequest(AttemptRequest):
    round: int
    """How many rounds the page knows to be issued, so that a second click issues nothing."""


class RouteRequest(AttemptRequest):
    train: str
    places: list[tuple[str, str]]
    """The kind and id of each place that was clicked on the map."""


def register(app: Dash, context: AppContext) -> None:
    _for_instructors(app.server, context, service_of(context))
    _for_trainees(app.server, service_of(context))


def _for_instructors(server: Flask, context: AppContext, service: DrillService) -> None:
    @server.post("/_drills/lobby")
    def drill_lobby() -> Response:
        return jsonify(lobby.lobby(context, lobby.LobbyRequest.read(request.json)))

    @server.put("/_drills")
    def open_drill() -> Response:
        if (request.content_length or 0) > MOST_UPLOAD_MB * 2**20:
            raise too_large()
        return jsonify(id=service.add(request.get_data(), request.args.get("name", "")))

    @server.post("/_drills/<any(made, generated):how>")
    def new_drill(how: str) -> Response:
        page = context.page(request.json)
        if how == "made":
            drill = lobby.made(page, lobby.MakeRequest.read(request.json))
        else:
            drill = lobby.generated(page, lobby.GenerateRequest.read(request.json))
        return jsonify(id=service.add(drills.drill_bytes(drill)))

    @server.get("/_drills/<drill_id>/file")
    def drill_file(drill_id: str) -> Response:
        drill = service.drill(drill_id)
        name = re.sub(r"\W+", "-", drill.title.lower()).strip("-") or "drill"
        return download(drills.drill_bytes(drill), f"{name}.drill.json")

    @server.delete("/_drills/<drill_id>")
    def remove_drill(drill_id: str) -> Response:
        service.store.remove_drill(drill_id)
        return jsonify({})

    @server.delete("/_attempts/<attempt_id>")
    def remove_damaged_attempt(attempt_id: str) -> Response:
        service.store.remove_damaged_attempt(attempt_id)
        return jsonify({})

    @server.get("/_drills/results.<any(csv, xlsx):suffix>")
    def drill_results(suffix: str) -> Response:
        only = request.args.get("drill")
        table = results.table(
            [done for done in service.store.finished() if not only or done.drill_id == only]
        )
        if suffix == "csv":
            return download(writing.csv_bytes(table), "drill-results.csv")
        return download(writing.workbook_bytes({"Drill results": table}), "drill-results.xlsx")


def _for_trainees(server: Flask, service: DrillService) -> None:
    @server.post("/_attempts")
    def start_attempt() -> Response:
        asked = StartRequest.read(request.json)
        drill = service.drill(asked.drill)
        facts = asked.drill, drill.title, drill.time_limit_min, asked.name
        return jsonify(attempt=service.store.start(*facts))

    @server.get("/_drills/<drill_id>/map")
    def drill_map(drill_id: str) -> Response:
        return jsonify(network_map.drawing(service.drill(drill_id).case))

    @server.post("/_attempts/board")
    def attempt_board() -> Response:
        asked = AttemptRequest.read(request.json)
        return jsonify(boards.board(service.state(asked), asked.train))

    @server.post("/_attempts/route")
    def attempt_route() -> Response:
        """The route over the places that were clicked on the map."""
        asked = RouteRequest.read(request.json)
        task, train = service.state(asked).task, asked.train
        if not isinstance(task, TrainsTask) or train not in task.rules.asked:
            raise refusal(f'"{train}" needs no route.', "Pick a train from the list.")
        arcs = route_through(task.rules, train, asked.places)
        return jsonify(train=train, segments=task.rules.track.segment_ids(arcs))

    @server.post("/_attempts/hint")
    def attempt_hint() -> Response:
        state = service.state(AttemptRequest.read(request.json))
        words = state.task.hint(state.decisions)
        return jsonify(words=words, hints=service.store.count_hint(state.attempt.id).hints)

    @server.post("/_attempts/issue")
    def issue_orders() -> Response:
        asked = IssueRequest.read(request.json)
        state = service.state(asked)
        if asked.round == len(state.decisions.issued):
            issued = drills.after_issuing(state.drill, state.decisions)
            service.store.keep_issued(state.attempt.id, issued.stored())
        return jsonify({})

    @server.post("/_attempts/submit")
    def submit_attempt() -> Response:
        now, state = time(), service.state(AttemptRequest.read(request.json))
        debrief = drills.debrief(state.drill, state.decisions)
        record = asdict(debrief) | {"verdict": debrief.verdict, "best": debrief.best.stored()}
        final = drills.at_the_end(state.drill, state.decisions)
        marked = final.model_copy(update={"timings": record.pop("timings")})
        service.store.finish(state.attempt.id, now, marked.stored(), record)
        return jsonify({})
