"""Drills on the clock, with and without sets to count."""

from random import Random

import pytest

from solvers.drills import Decisions, Drill, bundled_drills, debrief, task_of
from solvers.drills.marking import PASS_MARKS
from solvers.drills.trains.routes import route_through
from solvers.railway import Closure, Pin, Scenario
from solvers.response import respond
from tests.response.midday import midday

VALLEY = bundled_drills()["3-on-the-clock"]
LINE = Drill(title="Midday", case=midday(), scenario=Scenario())
OUT, BACK = "Turn at Kestrel Park, resume at Harwick", "Turn at Harwick, resume at Kestrel Park"
both = pytest.mark.parametrize("drill", [VALLEY, LINE], ids=["no-sets", "sets"])


def task(drill):
    return task_of(drill, with_setback=False)


def choosing(drill, **names):
    """The choices with those names, and every other train held."""
    own = task(drill)
    empty = own.board(Decisions())
    return Decisions(
        pins=[
            next(c.pin for c in own.choices(empty, train) if c.name == names.get(train, "Hold"))
            for train in own.rules.asked
        ]
    )


@both
def test_turnouts_plan_is_the_one_that_respond_gives_and_its_decisions_get_full_marks(drill):
    report, best = respond(drill.case, drill.scenario), task(drill).best
    outcomes = {a.train: a.outcome for a in report.plan.assignments}
    assert best.added_cost == pytest.approx(report.total.added.value)
    assert all(result.outcome == outcomes[result.pin.train] for result in best.decision_results)
    told = debrief(
        drill, Decisions(pins=[result.pin for result in reversed(best.decision_results)])
    )
    assert (told.marks, told.own_result) == (100, told.best_result)


@both
def test_the_solver_keeps_every_sound_decision_and_marks_follow_the_whole_cost(drill):
    rng, own, marks = Random(1), task(drill), {}
    while len(marks) < 3:
        pins = [rng.choice(own.options(train)) for train in own.rules.asked]
        if own.board(Decisions(pins=pins)).is_workable:
            told = debrief(drill, Decisions(pins=pins))
            marked = own.board(Decisions(pins=pins, timings=told.timings))
            scenario = drill.scenario.model_copy(update={"pins": told.timings or pins})
            report = respond(drill.case, scenario, time_limit_s=0)
            outcomes = {a.train: a.outcome for a in report.plan.assignments}
            assert all(
                result.outcome == outcomes[result.pin.train] for result in marked.decision_results
            )
            assert (told.faults, told.own_result) == ((), marked.result)
            marks[marked.cost] = told.marks
    assert [marks[cost] for cost in sorted(marks)] == sorted(marks.values(), reverse=True)


def test_passengers_minutes_are_marked_and_taught():
    held = choosing(LINE)
    plan, told = task(LINE).board(held), debrief(LINE, held)
    assert plan.evaluation.knock_on_cost >= 0.25 * plan.evaluation.passenger_min - 1 > 0
    assert PASS_MARKS < told.marks < 100
    assert " and " in told.lessons[0].subject
    assert "saves passengers" in told.lessons[0].words
    assert task(LINE).hint(held) == "Could L145 and L144 turn short, and share their sets?"


def test_a_turn_needs_a_train_going_back():
    alone, pair = choosing(LINE, L145=OUT), choosing(LINE, L145=OUT, L144=BACK)
    told = debrief(LINE, alone)
    assert told.marks < PASS_MARKS
    assert told.faults[0].endswith("No train going back takes its set at Kestrel Park.")
    assert task(LINE).hint(alone).endswith("Look at L144.")
    [turned] = task(LINE).board(pair).of("L145")
    assert (turned.fault, turned.partners) == ("", ("L144",))


def test_one_turn_too_many_spoils_no_other():
    plan = task(LINE).board(choosing(LINE, L145=OUT, L144=BACK, L147=OUT))
    assert [result.pin.train for result in plan.decision_results if result.fault] == ["L147"]


def test_an_undecided_train_is_never_made_a_partner():
    turn = next(pin for pin in choosing(LINE, L145=OUT).pins if pin.train == "L145")
    plan = task(LINE).board(Decisions(pins=[turn]))
    assert plan.decision_results[0].fault
    assert plan.added_cost == pytest.approx(task(LINE).board(choosing(LINE)).added_cost)


def test_where_sets_are_not_counted_a_train_may_end_alone_but_not_start_alone():
    ending = task(VALLEY).board(choosing(VALLEY, **{"IC 1": "Turn at Denholm"}))
    starting = task(VALLEY).board(choosing(VALLEY, **{"IC 2": "Start at Denholm"}))
    assert ending.is_workable
    assert starting.of("IC 2")[0].fault == "No train leaves a set at Denholm to go on with."


def test_an_overloaded_detour_spoils_no_turn():
    rules = task(VALLEY).rules
    pins = {
        pin.train: pin
        for pin in choosing(VALLEY, **{"IC 1": "Turn at Denholm", "IC 2": "Start at Denholm"}).pins
    }
    for train in ("L 21", "L 22", "L 32", "L 31", "S 72"):
        arcs = route_through(rules, train, [("station", "kiln")])
        pins[train] = Pin(train=train, segments=rules.track.segment_ids(arcs))
    plan = task(VALLEY).board(Decisions(pins=list(pins.values())))
    assert len(plan.overloaded)
    assert plan.of("IC 2")[0].partners == ("IC 1",)


def test_holding_is_not_offered_where_the_line_stays_closed():
    closure = Closure(segment="denholm-eastgate", start=505)
    own = task(Drill(title="No end", case=VALLEY.case, scenario=Scenario(closures=[closure])))
    assert {pin.action for pin in own.options("IC 1")} == {"turn"}
