"""What the Drills tab asks of the server."""

import re
from dataclasses import asdict
from io import BytesIO
from time import time

from flask import Flask, Response, jsonify, request, send_file

from dashboard.components import map as network_map
from dashboard.state import AppContext
from dashboard.workspaces.data.uploads import MOST_UPLOAD_MB, too_large
from dashboard.workspaces.drills import boards, making, results
from dashboard.workspaces.drills.service import DrillService
from solvers import drills
from solvers.drills import TrainsTask, refusal, route_through
from solvers.files import writing


def register(server: Flask, context: AppContext, service: DrillService) -> None:
    _for_instructors(server, context, service)
    _for_trainees(server, service)


def _for_instructors(server: Flask, context: AppContext, service: DrillService) -> None:
    @server.post("/_drills/lobby")
    def drill_lobby() -> Response:
        return jsonify(
            cards=service.cards(),
            results=list(map(results.listed, service.store.finished())),
            onScreen=making.on_screen(context, request.get_json()),
        )

    @server.put("/_drills")
    def open_drill() -> Response:
        if (request.content_length or 0) > MOST_UPLOAD_MB * 2**20:
            raise too_large()
        return jsonify(id=service.add(request.get_data(), request.args.get("name", "")))

    @server.post("/_drills/<any(made, generated):how>")
    def new_drill(how: str) -> Response:
        asked = request.get_json()
        drill = (making.made if how == "made" else making.generated)(context.page(asked), asked)
        return jsonify(id=service.add(drills.drill_bytes(drill)))

    @server.get("/_drills/<drill_id>/file")
    def drill_file(drill_id: str) -> Response:
        drill = service.drill(drill_id)
        name = re.sub(r"\W+", "-", drill.title.lower()).strip("-") or "drill"
        return _download(drills.drill_bytes(drill), f"{name}.drill.json")

    @server.delete("/_drills/<drill_id>")
    def remove_drill(drill_id: str) -> Response:
        service.store.remove_drill(drill_id)
        return jsonify({})

    @server.get("/_drills/results.<any(csv, xlsx):suffix>")
    def drill_results(suffix: str) -> Response:
        only = request.args.get("drill")
        table = results.table(
            [done for done in service.store.finished() if not only or done.drill_id == only]
        )
        if suffix == "csv":
            return _download(writing.csv_bytes(table), "drill-results.csv")
        return _download(writing.workbook_bytes({"Drill results": table}), "drill-results.xlsx")


def _for_trainees(server: Flask, service: DrillService) -> None:
    @server.post("/_attempts")
    def start_attempt() -> Response:
        asked = request.get_json()
        drill = service.drill(asked["drill"])
        facts = asked["drill"], drill.title, drill.time_limit_min, asked["name"]
        return jsonify(attempt=service.store.start(*facts))

    @server.get("/_drills/<drill_id>/map")
    def drill_map(drill_id: str) -> Response:
        return jsonify(network_map.drawing(service.drill(drill_id).case))

    @server.post("/_attempts/board")
    def attempt_board() -> Response:
        asked = request.get_json()
        return jsonify(boards.board(service.attempt_state(asked), asked.get("train")))

    @server.post("/_attempts/route")
    def attempt_route() -> Response:
        """The route over the places that were clicked on the map."""
        asked = request.get_json()
        task, train = service.attempt_state(asked).task, asked["train"]
        if not isinstance(task, TrainsTask) or train not in task.rules.asked:
            raise refusal(f'"{train}" needs no route.', "Pick a train from the list.")
        arcs = route_through(task.rules, train, asked["places"])
        return jsonify(train=train, segments=task.rules.track.segment_ids(arcs))

    @server.post("/_attempts/hint")
    def attempt_hint() -> Response:
        attempt_state = service.attempt_state(request.get_json())
        words = attempt_state.task.hint(attempt_state.decisions)
        return jsonify(words=words, hints=service.store.count_hint(attempt_state.attempt.id).hints)

    @server.post("/_attempts/submit")
    def submit_attempt() -> Response:
        now, attempt_state = time(), service.attempt_state(request.get_json())
        debrief = drills.debrief(attempt_state.drill, attempt_state.decisions)
        told = asdict(debrief) | {"verdict": debrief.verdict, "best": debrief.best.model_dump()}
        marked = attempt_state.decisions.model_copy(update={"timings": told.pop("timings")})
        service.store.finish(attempt_state.attempt.id, now, marked.model_dump(), told)
        return jsonify({})


def _download(content: bytes, name: str) -> Response:
    return send_file(BytesIO(content), as_attachment=True, download_name=name)
