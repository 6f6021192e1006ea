import json
from dataclasses import replace
from itertools import pairwise
from threading import Event

import pytest

from dashboard.cli import main
from solvers.files import load_case
from solvers.holiday import check, solve, trade_off
from solvers.railway import Case, Closure, CostRule, Demand, InputError, RunCost, Station, TrainType
from tests.holiday.lines import choosing, line, segment

PAPER = load_case("holiday")
BUS = TrainType(id="t", seats=100, fixed_cost=5)


def wanted(ends, passengers, **limits):
    return Demand(origin=ends[0], destination=ends[1], passengers=passengers, **limits)


def small(segments, *demand, **tables):
    names = sorted({end for s in segments for end in (s.start, s.end)})
    tables = {"stations": [Station(id=name) for name in names], "train_types": [BUS]} | tables
    return Case(segments=segments, demand=demand, **tables)


def checked(case, scenario=None, **more):
    plan = solve(case, scenario, **more)
    assert check(case, scenario, plan, **more) == []
    return plan


def routes(plan):
    return {service.segments: service.loaded + service.empty for service in plan.trains}


def binding(plan):
    return [(limit.kind, limit.id) for limit in plan.limits if limit.is_binding]


@pytest.mark.parametrize(
    ("flags", "cost", "trains"),
    [
        ("", 1_529_000, 48),
        ("--return-sets", 1_576_000, 50),
        ("--max-unserved 2000", 1_288_000, 41),
        ("--max-unserved 8044", 1_100_000, 34),
        ("--through", 1_314_000, 39),
        ("--through --return-sets", 1_336_000, 40),
    ],
)
def test_the_papers_case(flags, cost, trains, capsys):
    assert main(["holiday", "holiday", "--json", *flags.split()]) == 0
    plan = json.loads(capsys.readouterr().out)
    assert (plan["status"], plan["cost"], plan["bound"]) == ("optimal", cost, cost)
    assert [sum(t[kind] for t in plan["trains"]) for kind in ("loaded", "empty")] == [trains, 0]
    assert plan["unserved"] <= (int(flags.split()[1]) if "unserved" in flags else 0)


def test_the_command_prints_tables(capsys):
    assert main(["holiday", "holiday", "--block", "TJ-JN", "--capacity", "BJ-LF=7", "--curve"]) == 0
    printed = capsys.readouterr().out
    for words in ("No open route", "Stops more being served", "room for at most 7", "Unserved"):
        assert words in printed


def test_demand_and_costs_need_no_network(tmp_path, capsys):
    (tmp_path / "demand.csv").write_text("origin,destination,passengers\nA,B,250\nA,C,9\n")
    (tmp_path / "train_types.csv").write_text("id,seats\nt,100\nfreight,\n")
    (tmp_path / "run_costs.csv").write_text("train_type,from,to,loaded_cost\nt,B,A,7\n")
    assert main(["holiday", str(tmp_path), "--return-sets", "--through", "--json"]) == 0
    plan = json.loads(capsys.readouterr().out)
    assert [(t["origin"], t["loaded"], t["empty"]) for t in plan["trains"]] == [
        ("A", 3, 0),
        ("B", 0, 3),
    ]
    assert (plan["cost"], plan["unserved"]) == (42, 9)
    assert "run_costs" in plan["pairs"][1]["reason"]
    assert main(["holiday", str(tmp_path)]) == 0
    assert main(["holiday", str(tmp_path), "--block", "AB"]) == 2


def test_each_point_of_the_curve_can_be_asked_for():
    seen = []
    curve = trade_off(PAPER, choosing(max_unserved=0), points=6, progress=seen.append)
    assert (len(curve), seen[-1]) == (6, curve)
    assert [(p.cost, p.unserved) for p in (curve[0], curve[-1])] == [
        (1_100_000, 8044),
        (1_529_000, 0),
    ]
    assert all(a.cost < b.cost and a.unserved > b.unserved for a, b in pairwise(curve))
    for point in curve:
        again = checked(PAPER, choosing(max_unserved=point.unserved))
        assert (again.cost, again.unserved, point.status) == (point.cost, point.unserved, "optimal")
        assert binding(point) == []


def test_a_surge_meets_the_stations_limits():
    plan = checked(PAPER, choosing(surge=1.5))
    assert (plan.status, plan.unserved) == ("optimal", 6478.5)
    assert ("station", "Beijing") in binding(plan)
    assert all(bool(pair.reason) == (pair.served < pair.passengers) for pair in plan.pairs)
    with pytest.raises(InputError, match=r"least possible is 6,479\..*can start at most 14 trains"):
        solve(PAPER, choosing(surge=1.5, max_unserved=6000))


def test_only_the_limits_that_clash_are_named():
    with pytest.raises(InputError) as error:
        solve(PAPER, choosing([Closure(station="Beijing", capacity=6)]))
    assert error.value.problems[0].cause == (
        "The minimum service does not fit: Beijing South to Tianjin South needs at least 4 trains; "
        "Beijing South to Jinan West needs at least 3 trains; "
        "Beijing South can start at most 6 trains."
    )


def test_a_set_that_cannot_return():
    case = small([segment("A", "B")], wanted("AB", 300), wanted("BA", 0, max_trains=1))
    plan = checked(case, choosing(return_sets=True))
    assert (plan.unserved, binding(plan)) == (200, [("pair", "B|A")])
    assert "could not return" in plan.pairs[0].reason
    one_way = small([segment("A", "B", one_way=True)], wanted("AB", 1, min_trains=1))
    with pytest.raises(InputError, match="needs at least 1 train; every train set must return"):
        trade_off(one_way, choosing(return_sets=True))


def test_trains_take_a_detour_only_when_the_short_way_is_full():
    segments = [segment("A", "B", capacity=3), segment("A", "C"), segment("C", "B", capacity=2)]
    case = small(segments, run_costs=[RunCost(train_type="t", start="A", end="B", loaded_cost=1)])
    assert routes(checked(case, demand=[wanted("AB", 400)])) == {("AB",): 3, ("AC", "CB"): 1}
    plan = checked(case, demand=[wanted("AB", 400)], besides=[("A", ["AB"], 9), ("B", ["CB"], 2)])
    assert (routes(plan), plan.unserved) == ({("AC", "CB"): 2}, 200)
    assert binding(plan) == [("segment", "AB"), ("segment", "CB")]


def test_routes_heed_closures_and_types_and_are_priced_by_the_rules():
    segments = [
        segment("A", "B", 1, id="diesel", electrified=False),
        segment("A", "B", 30, id="long"),
        segment("A", "B", 25),
        segment("A", "C"),
        segment("C", "B"),
    ]
    rules = [CostRule(id="km", kind="running", per="km", mode=2)]
    electric = [BUS.model_copy(update={"electric": True})]
    case = small(segments, wanted("AB", 1, min_trains=1), costs=rules, train_types=electric)
    assert checked(case).cost == 45
    plan = checked(case, choosing([Closure(station="C", until=600)]))
    assert (routes(plan), plan.cost) == ({("AB",): 1}, 55)
    assert "at all hours" in plan.notes[0]
    plan = checked(case, choosing([Closure(station="B")]))
    assert (plan.unserved, plan.pairs[0].reason) == (1, "B is closed.")
    assert "minimum service A to B cannot run" in plan.notes[-1]


def test_a_through_seat_is_sold_again_and_only_named_stations_are_stops():
    segments = [segment("A", "X"), segment("X", "B"), segment("B", "C")]
    case = small(segments, wanted("AB", 100), wanted("BC", 50))
    plan = checked(case, choosing(through=True))
    assert [(t.stops, t.loaded) for t in plan.trains] == [(("A", "B", "C"), 1)]
    assert [pair.load_factor for pair in plan.pairs] == [1, 0.5]


def test_a_search_that_runs_out_of_time_still_gives_a_sound_plan():
    case, scenario = line(7), choosing(through=True, return_sets=True)
    plan = solve(case, scenario, time_limit_s=0.4)
    assert check(case, scenario, plan) == []


def test_a_stopped_search_still_serves_everyone():
    (stop := Event()).set()
    plan = solve(PAPER, stop=stop)
    assert (plan.status, plan.timed_out, plan.unserved) == ("feasible", True, 0)
    assert check(PAPER, None, plan) == []


@pytest.mark.parametrize("through", [False, True])
@pytest.mark.parametrize("return_sets", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_with_no_time_there_are_trains_and_nobody_is_left_for_their_cost(
    seed, through, return_sets
):
    case, scenario = line(5, seed), choosing(through=through, return_sets=return_sets, surge=2)
    plan = solve(case, scenario, time_limit_s=0)
    assert (plan.timed_out, check(case, scenario, plan)) == (True, [])
    assert plan.unserved < sum(pair.passengers for pair in plan.pairs) / 2
    assert not any("cost" in pair.reason for pair in plan.pairs)


def test_with_no_time_a_limit_on_the_unserved_is_kept_and_saves_trains():
    scenario = choosing(max_unserved=sum(row.passengers for row in PAPER.demand) / 10)
    plan = solve(PAPER, scenario, time_limit_s=0)
    assert check(PAPER, scenario, plan) == []
    assert plan.cost < solve(PAPER, time_limit_s=0).cost


@pytest.mark.parametrize(
    ("case", "demand", "words"),
    [
        (replace(PAPER, demand=()), None, "no demand"),
        (replace(PAPER, train_types=[TrainType(id="emu")]), None, "No train type has seats"),
        (PAPER, [wanted(("Bejing", "Jinan"), 1)], 'Did you mean "Beijing"'),
        (PAPER, [wanted(("Beijing", "Jinan"), 1)] * 2, "2 rows"),
    ],
)
def test_bad_input(case, demand, words):
    with pytest.raises(InputError, match=words):
        solve(case, demand=demand)


@pytest.mark.parametrize("demand", [[], [wanted(("Beijing", "Jinan"), 0)]])
def test_nobody_needs_no_train(demand):
    assert checked(PAPER, demand=demand).trains == ()
    assert [(p.cost, p.status) for p in trade_off(PAPER, demand=demand)] == [(0, "optimal")]
