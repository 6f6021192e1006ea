import json
from dataclasses import replace
from pathlib import Path

import pytest

from solvers.drills import Decisions, bundled_drills, debrief, drill_bytes, generate, read_drill
from solvers.files import load_case
from solvers.railway import InputError, Pin
from solvers.railway.validation import TABLES

SECOND = bundled_drills()["6-second-failure"]
WHOLE = json.loads(drill_bytes(replace(SECOND, case_name=None)))


def changed(**entries):
    return json.dumps(WHOLE | entries).encode()


def test_a_file_carries_its_whole_case_but_no_decisions():
    scenario = SECOND.scenario.model_copy(update={"pins": (Pin(train="IC 1"),)})
    content = drill_bytes(replace(SECOND, case_name=None, scenario=scenario))
    read = read_drill(content)
    assert b"pins" not in content
    assert drill_bytes(read) == content
    for table in ("settings", *TABLES):
        assert getattr(read.case, table) == getattr(SECOND.case, table)
    assert debrief(read, Decisions()) == debrief(SECOND, Decisions())


def test_the_manuals_example_is_a_drill():
    page = (Path(__file__).parents[2] / "docs" / "drills.md").read_text(encoding="utf-8")
    assert read_drill(page.split("```json")[1].split("```")[0].encode()).time_limit_min == 10


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "not a drill file"),
        (b"PK\x03\x04\xff\xfe", "not a drill file"),
        (b"[1, 2]", "not a drill file"),
        (b"[" * 100_000, "not a drill file"),
        (changed()[:300], "damaged or cut short at line 1"),
        (changed(turnout_drill=3), "newer Turnout"),
        (changed(title=" "), '"title" is not valid'),
        (changed(time_limit_min=-1), '"time_limit_min" is not valid'),
        (changed(colour="red"), '"colour" is not known'),
        (changed(case="wend-vally"), 'Did you mean "wend-valley"?'),
        (changed(case="../corridor"), "No case called"),
        (changed(case=7), '"case" is not valid'),
        (changed(case=WHOLE["case"] | {"stations": [{}]}), '"case.stations.0.id" is missing'),
        (changed(case=WHOLE["case"] | {"stations": []}), "westport"),
        (changed(scenario={"closures": [{"segment": "nowhere"}]}), 'no segment "nowhere"'),
        (changed(setback={"closures": [{"station": "nowhere"}]}), 'no station "nowhere"'),
        (changed(scenario={}), "hits no train"),
        (changed(kind="hump"), "second failure"),
        (changed(kind="extra", setback=None), "asks for no extra train"),
        (changed(kind="hump", setback=None, case="corridor", scenario={}), "no yard"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_broken_file_is_refused_with_cause_and_remedy(content, words):
    with pytest.raises(InputError) as refusal:
        read_drill(content, "monday.json")
    assert words in str(refusal.value)
    assert all(p.remedy and p.source.startswith("monday.json") for p in refusal.value.problems)


@pytest.mark.parametrize("theme", ["closure", "second-failure", "clock", "hump", "extra"])
def test_a_seed_gives_one_drill_that_can_be_won(theme):
    first, again, other = (drill_bytes(generate(SECOND.case, theme, seed)) for seed in (1, 1, 3))
    assert first == again
    assert json.loads(first) | {"title": ""} != json.loads(other) | {"title": ""}
    idle = debrief(drill := read_drill(first), Decisions())
    assert idle.marks < debrief(drill, idle.best).marks == 100


def test_a_plain_line_gets_a_choice_and_never_the_cases_own_incident():
    drill = generate(load_case("corridor"), "closure", 1)
    assert {bool(pin.segments) for pin in debrief(drill, Decisions()).best.pins} == {True, False}
    case = load_case("greedy-order")
    assert not {*generate(case, "closure", 1).scenario.closures} & {*case.closures}
    with pytest.raises(InputError, match="lacks the tables"):
        generate(case, "hump", 1)


@pytest.mark.parametrize(
    ("source", "theme"),
    [("cases/belgium", "closure"), ("real/gtfs-caltrain-2016/caltrain_20160406.zip", "clock")],
)
def test_real_networks_give_short_drills(shared, source, theme):
    drill = generate(load_case(shared / source), theme, 1)
    best = debrief(drill, Decisions()).best
    assert 3 <= len(best.pins) <= 10
    assert debrief(drill, best).marks == 100
