"""Named scenarios: listing, opening, saving and deleting."""

from flask import Flask, Response, jsonify, request

from dashboard.state import AppContext, CaseRequest, Json, Request, for_page
from dashboard.store.database import ConflictError, SavedScenario, new_id
from solvers.railway import InputError, Problem


class Naming(Request):
    name: str


class Revision(Request):
    revision: int


class Renaming(Naming, Revision):
    pass


class Replaced(Revision):
    id: str


class SaveRequest(CaseRequest, Naming):
    version: str
    replaces: Replaced | None = None


def register(server: Flask, context: AppContext) -> None:
    database = context.cases.database

    def existing(scenario_id: str) -> SavedScenario:
        if saved := database.scenario(scenario_id):
            return saved
        cause = "There is no such scenario on this server."
        raise InputError([Problem(cause, "It may have been deleted; ask for a new link.")])

    @server.get("/_scenarios")
    def list_scenarios() -> Response:
        return jsonify(
            saved=list(map(_as_json, database.scenarios())), cases=context.cases.titles()
        )

    @server.get("/_scenarios/<scenario_id>")
    def open_scenario(scenario_id: str) -> Response:
        return jsonify(saved=_as_json(existing(scenario_id)), cases=context.cases.titles())

    @server.post("/_scenarios")
    def save_scenario() -> Response:
        """Save the page's scenario: as a new one, or in place of the revision that it names."""
        page, asked = context.page(request.json), SaveRequest.read(request.json)
        old = asked.replaces or Replaced(id=new_id(), revision=0)
        # Spelt out, so that a later edit of the case's own incident does not change it.
        closures = tuple(page.scenario.closures_in(page.case))
        own = {
            name: rows
            for name in ("restrictions", "late_trains")
            if getattr(page.scenario, name) is None and (rows := getattr(page.case, name))
        }
        scenario = page.scenario.model_copy(update={"closures": closures, **own})
        case_id = context.cases.lasting(asked.case, asked.version)
        saved = database.save_scenario(old.id, case_id, asked.name, scenario, old.revision)
        return jsonify(_as_json(saved))

    @server.patch("/_scenarios/<scenario_id>")
    def rename_scenario(scenario_id: str) -> Response:
        asked, old = Renaming.read(request.json), existing(scenario_id)
        if old.revision != asked.revision:
            raise ConflictError("The scenario")
        saved = database.save_scenario(old.id, old.case_id, asked.name, old.scenario, old.revision)
        return jsonify(_as_json(saved))

    @server.post("/_scenarios/<scenario_id>/copies")
    def copy_scenario(scenario_id: str) -> Response:
        name, old = Naming.read(request.json).name, existing(scenario_id)
        return jsonify(
            _as_json(database.save_scenario(new_id(), old.case_id, name, old.scenario, 0))
        )

    @server.delete("/_scenarios/<scenario_id>")
    def delete_scenario(scenario_id: str) -> Response:
        database.delete_scenario(scenario_id, Revision.read(request.json).revision)
        return jsonify({})


def _as_json(saved: SavedScenario) -> Json:
    return {
        "id": saved.id,
        "case": saved.case_id,
        "name": saved.name,
        "revision": saved.revision,
        "savedAt": saved.saved_at,
        "scenario": for_page(saved.scenario),
    }
