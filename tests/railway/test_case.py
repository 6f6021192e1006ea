import pytest
from pydantic import ValidationError

from solvers.fuzzy import Triangle
from solvers.railway import Call, Closure, InputError, Pin, Scenario, Station, Train
from solvers.railway.times import format_clock, parse_clock
from solvers.repathing import solve
from tests.repathing.tiny import triangle


def train(**changes):
    return Train(**{"id": "T", "type": "t", "origin": "A", "destination": "C"} | changes)


def calls(*rows):
    return [Call(train="T", station=station, departs=time) for station, time in rows]


@pytest.mark.parametrize(
    ("tables", "where", "cause"),
    [
        ({"trains": [train(origin="Z")]}, "trains, row 1, column origin", 'no station "Z"'),
        ({"trains": [train(), train()]}, "trains, row 2, column id", "already used"),
        (
            {"trains": [train(route=("AB", "DC"))]},
            "trains, row 1, column route",
            "does not connect",
        ),
        ({"trains": [train(route=("AB",))]}, "trains, row 1, column route", 'ends at "B"'),
        (
            {"trains": [train(destination="A")]},
            "trains, row 1, column destination",
            "starts and ends",
        ),
        ({"closures": [Closure(segment="XY")]}, "closures, row 1, column segment", "no segment"),
        (
            {"timetable": calls(("A", 9), ("B", 8))},
            "timetable, row 2, column departs",
            "back in time",
        ),
        (
            {"timetable": calls(("A", 1), ("D", 2))},
            "timetable, row 2, column station",
            "not on the",
        ),
        (
            {
                "trains": [train(origin="B", destination="A", route=("AB",))],
                "changes": {"AB": {"one_way": True}},
            },
            "trains, row 1, column route",
            "against one-way",
        ),
    ],
)
def test_a_fault_is_reported_once_with_its_place(tables, where, cause):
    with pytest.raises(InputError) as caught:
        triangle(**tables)
    [problem] = caught.value.problems
    assert problem.where == where
    assert cause in problem.cause


def test_a_planned_route_that_breaks_a_limit_is_a_warning():
    case = triangle(kind={"electric": True}, changes={"BC": {"electrified": False}})
    assert "is not electrified" in str(*case.warnings)


def test_the_first_of_several_names_is_shown():
    assert Station(id="x", name="Mons | Bergen").label == "Mons"


@pytest.mark.parametrize(
    ("text", "minutes"), [("08:05", 485), ("24:02", 1442), ("100:15:30", 6015.5)]
)
def test_clock(text, minutes):
    assert (parse_clock(text), format_clock(minutes)) == (minutes, text)


def test_a_scenario_survives_json_and_carries_its_format():
    scenario = Scenario(
        closures=[Closure(station="B", capacity=2)],
        costs={"run": Triangle(1, 2, 4)},
        expand_by_cost={"run": 2},
        pins=[Pin(train="T", count=1)],
    )
    assert Scenario.model_validate_json(scenario.model_dump_json()) == scenario
    with pytest.raises(ValidationError, match="format"):
        Scenario.model_validate({"format": 2})


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        (Scenario(closures=[Closure(segment="ab")]), 'no segment "ab". Did you mean "AB"'),
        (Scenario(pins=[Pin(train="X")]), 'no train "X"'),
        (Scenario(pins=[Pin(train="T", segments=("AD",))]), "does not connect"),
        (Scenario(pins=[Pin(train="T", count=4)]), "pinned 4 times"),
        (Scenario(costs={"run": Triangle(-1, 0, 1)}), "out of range"),
        (Scenario(expand_by_cost={"walk": 2}), 'no cost "walk"'),
    ],
)
def test_a_scenario_must_fit_its_case(scenario, message):
    with pytest.raises(InputError, match=message):
        solve(triangle(), scenario)
