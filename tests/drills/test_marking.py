from dataclasses import replace
from itertools import permutations, product
from random import Random

import pytest

from solvers import insertion, repathing
from solvers.drills import Decisions, Drill, bundled_drills, debrief, task_of
from solvers.drills.marking import PASS_MARKS
from solvers.drills.trains.routes import route_through
from solvers.files import load_case
from solvers.railway import Closure, InputError, Pin, Scenario
from solvers.response import respond

ONE, ROOM, CLOCK, HUMP, EXTRA, SECOND, *_ = bundled_drills().values()


def task(drill):
    return task_of(drill, with_setback=bool(drill.setback))


def best(drill):
    return debrief(drill, Decisions()).best


def but(decisions, *pins):
    changed = {pin.train for pin in pins}
    return Decisions(pins=(*(p for p in decisions.pins if p.train not in changed), *pins))


def over(drill, train, *stations):
    rules = task(drill).rules
    arcs = route_through(rules, train, [("station", name) for name in stations])
    return Pin(train=train, segments=rules.track.segment_ids(arcs))


@pytest.mark.parametrize("name", [n for n, d in bundled_drills().items() if not d.unfolds])
def test_bundled_drills_can_be_won_but_not_by_doing_nothing(name):
    drill = bundled_drills()[name]
    idle, won = debrief(drill, Decisions()), debrief(drill, best(drill))
    assert idle.marks < 60
    assert (won.marks, won.faults, won.lessons, won.own_result) == (100, (), (), idle.best_result)
    assert "made-up" in drill.briefing
    for pin in best(drill).pins:
        assert pin.model_copy(update={"count": None}) in task(drill).options(pin.train)


def test_marks_follow_the_cost_over_every_plan_from_the_lists():
    scenario, rules = ONE.incident(with_setback=False), task(ONE).rules
    costs = {}
    for pins in product(*map(task(ONE).options, rules.asked)):
        cost = sum(
            repathing.checker.train_cost(ONE.case, scenario, ONE.case.train[p.train], p.segments)
            for p in pins
        )
        if not (told := debrief(ONE, Decisions(pins=pins))).faults:
            costs[round(cost, 3)] = told.marks
    marks = [costs[cost] for cost in sorted(costs)]
    assert len(marks) > 20
    assert marks == sorted(marks, reverse=True)
    assert marks[0] == 100 > marks[1]
    assert marks[-1] >= PASS_MARKS


def test_an_overloaded_plan_fails_though_it_is_cheaper():
    greedy = but(best(ROOM), over(ROOM, "L 21", "fell"))
    told = debrief(ROOM, greedy)
    assert task(ROOM).board(greedy).cost < task(ROOM).best.cost
    assert told.marks == 29 * 6 // 7 < PASS_MARKS
    assert told.faults[0].startswith("Brook – Fell has room for 4 more trains, not 5:")
    assert "L 21" in task(ROOM).hint(greedy)


@pytest.mark.parametrize("drill", [ROOM, CLOCK], ids=["period", "clock"])
def test_the_solver_does_not_finish_a_plan(drill):
    *most, last = best(drill).pins
    told = debrief(drill, Decisions(pins=most))
    assert told.marks < PASS_MARKS
    assert told.faults == (f"No decision was made for {last.train}.",)


@pytest.mark.parametrize("drill", [ROOM, CLOCK], ids=["period", "clock"])
def test_a_decision_that_is_set_aside_earns_nothing(drill):
    unwired = Pin(train="IC 3", segments=drill.case.train["L 41"].route)
    plan = but(best(drill), unwired)
    scenario = drill.scenario.model_copy(update={"pins": plan.pins})
    assert any("IC 3 is set aside" in note for note in respond(drill.case, scenario).plan.notes)
    told = debrief(drill, plan)
    assert told.marks < PASS_MARKS
    assert told.faults[0].startswith("IC 3 cannot be diverted")
    assert told.faults[0].endswith("is not electrified.")


def test_the_costliest_decision_names_who_took_the_room():
    by_rank = but(best(ROOM), over(ROOM, "L 21", "fell"), Pin(train="C 51"))
    told = debrief(ROOM, by_rank)
    [lesson] = told.lessons
    assert PASS_MARKS < told.marks < 100
    assert (lesson.subject, lesson.loss) == ("C 51", "+2,838 EUR")
    assert "room on Brook – Fell, which you gave to L 21" in lesson.words
    assert task(ROOM).hint(by_rank) == "Does L 21 need its place more than C 51 does?"


def test_alike_trains_may_change_places():
    case = load_case("beijing-shanghai")
    closures = Closure(segment="2-3", capacity=4), Closure(segment="5-6", capacity=13)
    drill = Drill(title="Paper", case=case, scenario=Scenario(closures=closures))
    pins = [pin for pin in best(drill).pins if pin.train.startswith("G")]
    swapped = [
        p.model_copy(update={"train": q.train}) for p, q in zip(pins, pins[::-1], strict=True)
    ]
    assert set(swapped) != set(pins)
    assert debrief(drill, but(best(drill), *swapped)).marks == 100


def test_a_row_of_several_trains_needs_a_decision_for_each():
    case = load_case("greedy-order")
    drill = Drill(title="Rows", case=case, scenario=Scenario())
    first, *rest = best(drill).pins
    one_short = Decisions(pins=(first.model_copy(update={"count": first.count - 1}), *rest))
    assert debrief(drill, best(drill)).marks == 100
    assert debrief(drill, one_short).faults == (f"No decision was made for {first.train}.",)


def test_cancelling_is_not_free_where_no_rule_prices_it():
    case = replace(ONE.case, costs=[rule for rule in ONE.case.costs if rule.kind != "cancel"])
    drill = replace(ONE, case=case)
    told = debrief(drill, but(best(drill), Pin(train="S 81")))
    assert (told.marks, told.lessons[0].loss) == (PASS_MARKS, "a train lost")


def test_a_plan_made_before_the_second_failure_is_marked_after_it():
    early = Decisions(
        pins=[result.pin for result in task_of(SECOND, with_setback=False).best.decision_results]
    )
    assert "is closed" in debrief(SECOND, early).faults[0]


def test_a_route_passes_the_places_in_whatever_order_they_are_clicked():
    assert over(ROOM, "L 21", "carlton", "harbour") == over(ROOM, "L 21", "harbour", "carlton")
    assert "carlton-ings" in over(ROOM, "L 21", "carlton", "harbour").segments
    with pytest.raises(InputError, match="Harbour – Ings is not electrified"):
        route_through(task(ROOM).rules, "IC 1", [("segment", "harbour-ings")])


def test_every_hump_order_as_good_as_the_best_gets_full_marks():
    first, optimum = best(HUMP).hump[:3], task(HUMP).best
    seen = set()
    for rest in permutations(best(HUMP).hump[3:]):
        plan = Decisions(hump=(*first, *rest))
        own = task(HUMP).board(plan)
        is_as_good = (own.satisfaction, own.residence_min) == (6, optimum.residence_min)
        assert (debrief(HUMP, plan).marks == 100) == is_as_good
        seen.add(is_as_good)
    assert seen == {True, False}
    assert "A3 came off your hump at 20:00" in debrief(HUMP, Decisions()).lessons[0].words


def test_the_extra_train_is_refused_exactly_where_the_checker_refuses_it():
    rng, own, verdicts = Random(2), task(EXTRA), set()
    for _ in range(60):
        waits = [max(0, w + rng.choice((0, 0, 0, -3, 2, 9))) for w in best(EXTRA).waits_min]
        times = own.board(Decisions(waits_min=waits))
        path = replace(own.board(best(EXTRA)).path, calls=times.calls)
        assert bool(times.faults) == bool(insertion.check(own.case, own.scenario, own.train, path))
        marks = debrief(EXTRA, Decisions(waits_min=waits)).marks
        verdicts.add((bool(times.faults), marks < PASS_MARKS))
    assert verdicts == {(True, True), (False, False)}


def test_an_incident_that_hits_nothing_is_no_drill():
    quiet = replace(ONE, scenario=Scenario(closures=[Closure(segment="carlton-ings")]))
    with pytest.raises(InputError, match="hits no train"):
        task(quiet)
