"""Named scenarios: listing, opening, saving and deleting; and scenarios as files."""

from flask import Flask, Response, jsonify, request

from dashboard.state import AppContext, CaseRequest, Json, PageState, Request, for_page
from dashboard.store.database import ConflictError, SavedScenario, new_id
from dashboard.store.scenario_file import ScenarioFile, read_scenario_file
from solvers.railway import InputError, Problem, Scenario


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
    _for_saved(server, context)
    _for_files(server, context)


def _for_saved(server: Flask, context: AppContext) -> None:
    database = context.cases.database

    @server.get("/_scenarios")
    def list_scenarios() -> Response:
        return jsonify(
            saved=list(map(_as_json, database.scenarios())), cases=context.cases.titles()
        )

    @server.get("/_scenarios/<scenario_id>")
    def open_scenario(scenario_id: str) -> Response:
        saved, _ = _sound(context, scenario_id)
        return jsonify(saved=_as_json(saved), cases=context.cases.titles())

    @server.post("/_scenarios")
    def save_scenario() -> Response:
        """Save the page's scenario: as a new one, or in place of the revision that it names."""
        page, asked = context.page(request.json), SaveRequest.read(request.json)
        old = asked.replaces or Replaced(id=new_id(), revision=0)
        case_id, scenario = context.cases.lasting(asked.case, asked.version), _spelt_out(page)
        saved = database.save_scenario(old.id, case_id, asked.name, scenario, old.revision)
        return jsonify(_as_json(saved))

    @server.patch("/_scenarios/<scenario_id>")
    def rename_scenario(scenario_id: str) -> Response:
        asked, (old, scenario) = Renaming.read(request.json), _sound(context, scenario_id)
        if old.revision != asked.revision:
            raise ConflictError("The scenario")
        saved = database.save_scenario(old.id, old.case_id, asked.name, scenario, old.revision)
        return jsonify(_as_json(saved))

    @server.post("/_scenarios/<scenario_id>/copies")
    def copy_scenario(scenario_id: str) -> Response:
        name, (old, scenario) = Naming.read(request.json).name, _sound(context, scenario_id)
        return jsonify(_as_json(database.save_scenario(new_id(), old.case_id, name, scenario, 0)))

    @server.delete("/_scenarios/<scenario_id>")
    def delete_scenario(scenario_id: str) -> Response:
        database.delete_scenario(scenario_id, Revision.read(request.json).revision)
        return jsonify({})


def _for_files(server: Flask, context: AppContext) -> None:
    def as_file(name: str, case_name: str, scenario: Scenario) -> Response:
        content = ScenarioFile(name=name, case=case_name, scenario=scenario).to_bytes()
        return Response(content, mimetype="application/octet-stream")

    @server.post("/_scenario-file")
    def page_to_file() -> Response:
        page, name = context.page(request.json), Naming.read(request.json).name
        return as_file(name, page.case.settings.name, _spelt_out(page))

    @server.get("/_scenarios/<scenario_id>/file")
    def saved_to_file(scenario_id: str) -> Response:
        saved, scenario = _sound(context, scenario_id)
        return as_file(saved.name, dict(context.cases.titles()).get(saved.case_id, ""), scenario)

    @server.put("/_scenario-file")
    def open_file() -> Response:
        """Read a file for the case that the address names. Nothing is stored."""
        case = context.case(CaseRequest.read(request.args.to_dict()))
        file = read_scenario_file(request.get_data(), case)
        return jsonify(name=file.name, case=file.case, scenario=for_page(file.scenario))


def _sound(context: AppContext, scenario_id: str) -> tuple[SavedScenario, Scenario]:
    """Raises `InputError` if the scenario is gone or damaged."""
    if not (saved := context.cases.database.scenario(scenario_id)):
        cause = "There is no such scenario on this server."
        raise InputError([Problem(cause, "It may have been deleted; ask for a new link.")])
    if saved.scenario is None:
        remedy = "Open its file, bring back a backup with turnout restore, or delete it."
        raise InputError([Problem(f'The scenario "{saved.name}" is damaged.', remedy)])
    return saved, saved.scenario


def _spelt_out(page: PageState) -> Scenario:
    """With the case's own incident written in, so that a later edit of that does not change it."""
    closures = tuple(page.scenario.closures_in(page.case))
    own = {
        name: rows
        for name in ("restrictions", "late_trains")
        if getattr(page.scenario, name) is None and (rows := getattr(page.case, name))
    }
    return page.scenario.model_copy(update={"closures": closures, **own})


def _as_json(saved: SavedScenario) -> Json:
    return {
        "id": saved.id,
        "case": saved.case_id,
        "name": saved.name,
        "revision": saved.revision,
        "savedAt": saved.saved_at,
        "scenario": saved.scenario and for_page(saved.scenario),
        "isDamaged": saved.scenario is None,
    }
