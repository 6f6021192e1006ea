"""Scenarios as files."""

import json

import pytest

from dashboard.state import for_page
from dashboard.store.scenario_file import ScenarioFile, read_scenario_file
from solvers.files import load_case
from solvers.fuzzy import Triangle
from solvers.railway import Closure, InputError, Scenario
from solvers.response import issue, respond
from tests.dashboard.saved_work import FLOOD, Server, fill
from tests.repathing.tiny import triangle

FORMAT_1 = """{"turnout_scenario": 1, "name": "洪水", "case": "Ours",
    "scenario": {"closures": [{"segment": "BC"}], "w_high": 0.5}}"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_format_1_opens(encoding):
    file = read_scenario_file(FORMAT_1.encode(encoding), triangle())
    assert (file.name, file.scenario) == ("洪水", FLOOD)


def test_an_incident_with_an_issued_plan_comes_back_whole():
    case = load_case("commuter-line")
    closure = Closure(segment=case.segments[3].id, start=480, until=520)
    scenario = Scenario(
        closures=[closure], restrictions=(), costs={case.cost_rules[0].id: Triangle(1, 2, 3)}
    )
    plan = respond(case, scenario, time_limit_s=0).plan
    scenario = issue(case, scenario, plan)
    assert scenario.issued.trains
    assert read_scenario_file(ScenarioFile(scenario=scenario).to_bytes(), case).scenario == scenario


def test_the_page_and_a_saved_scenario_give_the_same_file_and_it_opens(tmp_path):
    server = Server(fill(tmp_path))
    page = server.page(scenario=for_page(FLOOD), name="Flood")
    content = server.client.post("/_scenario-file", json=page).data
    assert content == server.client.get("/_scenarios/flood/file").data
    assert json.loads(content)["turnout_scenario"] == 1
    opened = server.client.put("/_scenario-file?case=c", data=content).get_json()
    assert Scenario.model_validate(opened["scenario"]) == FLOOD


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (FORMAT_1.replace("BC", "XY"), 'saved for "Ours".*\n.*no segment "XY"'),
        (FORMAT_1.replace(": 1,", ": 2,"), "newer Turnout"),
        (FORMAT_1.replace("0.5", "-1"), '"scenario.w_high" is not valid'),
        (FORMAT_1[:-9], "cut short"),
        ('{"turnout_drill": 1}', "not a scenario file"),
        ("[" * 5000, "not a scenario file"),
    ],
    ids=["misfit", "newer", "wrong value", "cut", "drill", "deep"],
)
def test_a_file_that_cannot_be_used_says_why(content, words):
    with pytest.raises(InputError, match=words):
        read_scenario_file(content.encode(), triangle())
