"""What single trains do on the clock, on lines where no tracks or sets are counted."""

from dataclasses import replace

import pytest

from solvers import repathing
from solvers.files import load_case
from solvers.railway import (
    Call,
    Case,
    Closure,
    InputError,
    Pin,
    Scenario,
    Segment,
    Station,
    Train,
    TrainType,
)
from solvers.railway.times import parse_clock
from solvers.response import check, reopenings, respond

CORRIDOR, CHINA = load_case("corridor"), load_case("eastern-china")


def closing(start, until, pins=(), **place):
    closure = Closure(**place, start=parse_clock(start), until=parse_clock(until))
    return Scenario(closures=[closure], pins=pins)


def changed(case, scenario):
    """What each train that changes is told, in a plan that the checker accepts."""
    report = respond(case, scenario)
    assert check(case, scenario, report.plan) == []
    return {e.assignment.train: e for e in report.explanations if e.assignment.outcome != "planned"}


def test_a_short_closure_holds_one_train():
    (told,) = changed(CORRIDOR, closing("09:30", "09:50", segment="Q-R")).values()
    a = told.assignment
    assert (a.train, a.outcome, told.via, a.added_min) == ("103", "held", "until 09:50 at Q", 15)
    assert a.cost == 100 * 8 + 15 * 20


def test_a_closure_that_no_train_meets_changes_nothing():
    assert changed(CORRIDOR, closing("09:48", "10:10", segment="Q-R")) == {}


def test_the_break_even_is_where_the_plan_changes():
    alone = replace(CORRIDOR, trains=[CORRIDOR.train["103"]], timetable=CORRIDOR.calls["103"])
    told = changed(alone, closing("09:30", "09:50", segment="Q-R"))["103"]
    # Four stops at 800, less 82 km at 8, pay for 127.2 minutes at 20 after 09:35.
    assert "Turning 103 short pays if the line stays closed past 11:42." in told.reason
    outcomes = [
        changed(alone, closing("09:30", end, segment="Q-R"))["103"].assignment
        for end in ("11:42", "11:43")
    ]
    assert [(a.outcome, a.missed_stops) for a in outcomes] == [
        ("held", ()),
        ("turned", tuple("RSTU")),
    ]


def test_a_queue_leaves_one_headway_apart():
    trains = changed(CORRIDOR, closing("09:30", "10:20", segment="Q-R"))
    assert [trains[name].via for name in ("103", "105")] == ["until 10:20 at Q", "until 10:23 at Q"]
    assert "It follows 103." in trains["105"].reason


def at_night():
    """One train passes B at 00:10 before its day is out, and another at 00:20 as its day begins."""
    calls = [
        Call(train=name, station=at, departs=start + time)
        for name, start in (("1", 23 * 60 + 50), ("2", 0))
        for at, time in (("A", 0), ("D", 60))
    ]
    case = triangle()
    return replace(case, segments=case.segments[:3], timetable=calls)


@pytest.mark.parametrize(
    ("start", "until", "days"), [("00:05", "00:40", [-1, 0]), ("23:55", "24:40", [0, 1])]
)
def test_at_night_a_closure_meets_the_trains_of_two_days(start, until, days):
    trains = [
        t.assignment for t in changed(at_night(), closing(start, until, segment="BC")).values()
    ]
    assert [(a.outcome, a.day, a.added_min) for a in trains] == [
        ("held", days[0], 30),
        ("held", days[1], 23),
    ]


def test_the_checker_catches_a_train_of_the_day_before():
    untouched = respond(at_night(), closing("12:00", "13:00", segment="BC")).plan
    faults = check(at_night(), closing("00:05", "00:15", segment="BC"), untouched)
    assert faults == ["1 of day -1 enters BC while it is closed."]


def test_a_train_that_meets_a_long_closure_on_two_days_is_planned_for_both():
    scenario = closing("09:30", "33:50", segment="Q-R")
    plan = respond(CORRIDOR, scenario).plan
    assert check(CORRIDOR, scenario, plan) == []
    assert [a.day for a in plan.changed if a.train == "103"] == [0, 1]
    assert plan.notes[-1] == "These change on two days, and are listed for each: 103."


def test_a_train_waits_out_a_short_closure_and_turns_at_a_lasting_one():
    closures = [*closing("09:30", "09:50", segment="Q-R").closures, Closure(segment="T-U")]
    told = changed(CORRIDOR, Scenario(closures=closures))
    first, next_ = told["103"].assignment, told["105"].assignment
    assert (first.outcome, first.segments) == ("turned", ("P-Q", "Q-R", "R-S", "S-T"))
    assert (first.added_min, next_.added_min) == (15, 0)
    assert "It waits until 09:50 at Q" in told["103"].reason


def test_a_train_turns_where_there_is_no_loop_only_if_nothing_else_can_be_done():
    stations = [s.model_copy(update={"loop": s.id in "PU"}) for s in CORRIDOR.stations]
    case = replace(CORRIDOR, stations=stations)
    queue = changed(case, closing("09:00", "14:00", segment="R-S"))
    assert ("follows" in queue["103"].reason, "It follows 103." in queue["105"].reason) == (
        False,
        True,
    )
    assert (
        changed(case, closing("09:30", "14:00", segment="R-S"))["103"].assignment.outcome == "held"
    )
    told = changed(case, Scenario(closures=[Closure(segment="R-S", start=570)]))["103"]
    assert (told.assignment.outcome, "R has no loop" in told.reason) == ("turned", True)


def test_no_break_even_lies_before_the_train_comes():
    shortcut = changed(triangle(), closing("07:00", "14:00", segment="BC"))["2"].assignment
    assert (shortcut.outcome, shortcut.break_even.reopening) == ("diverted", 9 * 60 + 10)


def triangle(**bypass):
    """A to D by B and C, with a longer way from B to C, and a far shorter one from A."""
    lengths = {"AB": 60, "BC": 60, "CD": 60, "BX": 40, "XC": 40, "AD": 100}
    return Case(
        stations=[Station(id=name) for name in "ABCDX"],
        segments=[
            Segment(id=n, start=n[0], end=n[1], length_km=km, **(bypass if "X" in n else {}))
            for n, km in lengths.items()
        ],
        train_types=[TrainType(id="t", speed_kmh=60)],
        trains=[
            Train(id=name, type="t", origin="A", destination="D", route=("AB", "BC", "CD"))
            for name in "12"
        ],
        timetable=[
            Call(train=name, station=at, departs=start + time)
            for name, start in (("1", 480), ("2", 490))
            for at, time in (("A", 0), ("D", 180))
        ],
    )


def test_a_train_under_way_is_diverted_from_where_it_is():
    trains = changed(triangle(), closing("08:05", "14:00", segment="BC"))
    assert trains["1"].assignment.segments == ("AB", "BX", "XC", "CD")
    assert trains["1"].assignment.added_min == 20
    assert trains["2"].assignment.segments == ("AD",)


def test_capacity_is_what_the_window_has_free():
    case = triangle(capacity=1)
    case = replace(case, segments=case.segments[:-1])
    trains = changed(case, closing("08:20", "12:00", segment="BC"))
    assert [trains[name].assignment.outcome for name in "12"] == ["diverted", "held"]
    assert "A cheaper detour is full at B – X." in trains["2"].reason


def test_a_train_with_no_slot_is_flagged():
    case = triangle(single_track=True)
    shuttle = [Call(train="s", station="B", departs=0), Call(train="s", station="X", arrives=1439)]
    blocker = Train(id="s", type="t", origin="B", destination="X", route=("BX",))
    case = replace(
        case,
        segments=case.segments[:-1],
        trains=[*case.trains, blocker],
        timetable=[*case.timetable, *shuttle],
    )
    told = changed(case, closing("08:20", "12:00", segment="BC"))["1"]
    assert (told.assignment.outcome, told.assignment.no_slot) == ("held", ("diverted",))
    assert "No slot was found for diverting it" in told.reason


def test_reduced_capacity_lets_the_first_trains_through():
    assert list(changed(CORRIDOR, closing("09:30", "10:20", segment="Q-R", capacity=1))) == ["105"]


@pytest.mark.parametrize(
    ("pin", "outcome"),
    [
        (Pin(train="103", action="turn"), "turned"),
        (Pin(train="103"), "turned"),
        (Pin(train="107"), "cancelled"),
        (Pin(train="103", action="hold"), "held"),
    ],
)
def test_pins(pin, outcome):
    a = changed(CORRIDOR, closing("09:30", "09:50", [pin], segment="Q-R"))[pin.train].assignment
    assert (a.outcome, a.pinned) == (outcome, True)


def test_a_pin_on_a_train_that_has_arrived_is_set_aside():
    plan = respond(CORRIDOR, closing("09:30", "09:50", [Pin(train="101")], segment="Q-R")).plan
    assert plan.notes == ("The pin on 101 is set aside: it has ended its run by then.",)


def test_without_times_it_is_plain_repathing():
    assert respond(CHINA).plan.assignments == repathing.solve(CHINA).assignments
    paper, timed = load_case("beijing-shanghai"), closing("09:00", "10:00", segment="2-3")
    assert round(respond(paper, timed).plan.cost) == 1_270_698


def test_an_end_before_the_start_is_refused():
    with pytest.raises(InputError, match="would end at 09:30, before it starts at 09:50"):
        respond(CORRIDOR, closing("09:50", "09:30", segment="Q-R"))


def test_the_plan_follows_the_reopening():
    closure = Closure(segment="Q-R", start=570, until_earliest=572, until=590, until_latest=800)
    found = reopenings(CORRIDOR, Scenario(closures=[closure]))
    assert [(r.until, r.membership) for r in found[::3]] == [(572, 0), (590, 1), (800, 0)]
    assert [r.report.plan.trains("held") for r in found[:4:3]] == [0, 1]
    assert found[-1].report.plan.trains("turned") > 0
    costs = [r.report.plan.cost for r in found]
    assert costs == sorted(costs)


def test_a_long_planned_stop_is_not_taken_for_the_wait():
    stop = Call(train="1", station="C", arrives=600, departs=700)
    calls = [
        Call(train="1", station="A", departs=480),
        stop,
        Call(train="1", station="D", arrives=760),
    ]
    case = replace(triangle(), trains=triangle().trains[:1], timetable=calls)
    assert changed(case, closing("08:50", "09:10", segment="BC"))["1"].via == "until 09:10 at B"


def test_the_closure_that_decides_a_wait_is_named():
    spans = ("Q-R", 570, 577), ("Q-R", 577, 580), ("R-S", 590, 600)
    scenario = Scenario(closures=[Closure(segment=s, start=a, until=b) for s, a, b in spans])
    told = changed(CORRIDOR, scenario)["103"]
    assert "It must also wait while R – S is closed until 10:00." in told.reason
    assert (told.assignment.break_even, respond(CORRIDOR, scenario).plan.notes) == (None, ())
