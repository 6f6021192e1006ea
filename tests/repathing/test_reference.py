"""The published case and the national networks, against independently computed answers."""

from functools import cache

import pytest

from solvers.files import load_case
from solvers.railway import Closure, Scenario
from solvers.repathing import check, explain, list_routes, solve, weight_grid
from tests.repathing.tiny import routes

PAPER = load_case("beijing-shanghai")
cached_case = cache(load_case)


def optimal(case, closed, **weights):
    closures = [*case.closures, *(Closure(segment=name) for name in closed.split())]
    scenario = Scenario(closures=closures, **weights)
    plan = solve(case, scenario, time_limit_s=300)
    assert check(case, scenario, plan) == []
    assert plan.status == "optimal"
    return plan


@pytest.mark.parametrize(
    ("closed", "weights", "cost", "route", "trains"),
    [
        ("", {}, 1_270_698, "1-2 2-5 5-6 6-3", 10),
        ("", {"w_high": 0.5, "w_low": 0.7}, 1_265_898, "1-2 2-5 5-6 6-3", 10),
        ("", {"w_high": 0.5, "w_low": 1.5}, 1_246_698, "1-2 2-5 5-6 6-3", 10),
        ("", {"w_high": 0.5, "w_low": 1.5, "expand": 2}, 1_222_698, "1-2 2-5 5-6 6-3", 10),
        ("1-2", {}, 1_341_408, "1-4 4-5 5-6 6-3", 10),
        ("5-6", {}, 3_404_334.8, "", 8),
        ("5-6 8-6", {}, 7_000_000, "", 20),
    ],
)
def test_beijing_shanghai(closed, weights, cost, route, trains):
    plan = optimal(PAPER, closed, **weights)
    assert (plan.cost, routes(plan)[route]) == (pytest.approx(cost, abs=0.01), trains)


@pytest.mark.parametrize(
    ("name", "closed", "w_high", "cost"),
    [
        ("belgium", "", 0, 905_919.98),
        ("belgium", "s1064", 0, 951_595.34),
        ("belgium", "s403", 0, 1_079_922.42),
        ("belgium", "s532", 0, 1_131_928.33),
        ("belgium", "s532", 1, 1_577_308.40),
        ("belgium", "s532 s1115 s795", 0, 1_248_319.59),
        ("germany", "", 0, 8_236_279.60),
        ("germany", "s1494", 0, 8_255_464.00),
        ("germany", "s3404", 0, 8_277_482.40),
        ("germany", "s7907", 0, 9_268_044.40),
    ],
)
def test_national_networks(shared, name, closed, w_high, cost):
    plan = optimal(cached_case(shared / "cases" / name), closed, w_high=w_high)
    assert plan.cost == pytest.approx(cost, abs=0.01)


def test_the_papers_closure_saves_on_running_and_costs_on_the_rest():
    report = explain(PAPER, Scenario(), solve(PAPER))
    assert report.total.before.value == 1_392_204
    added = {kind: round(change.added.value) for kind, change in report.by_kind.items()}
    assert added == {"running": -401_506, "transfer": 60_000, "social": 220_000, "cancel": 0}


def test_the_recommended_cell_is_the_papers_choice():
    grid = weight_grid(PAPER, Scenario())
    cell = grid.recommended(0.8)
    assert (cell.w_high, cell.w_low, round(cell.cost), cell.extrapolates) == (
        0.5,
        0.7,
        1_265_898,
        True,
    )
    assert (len(grid.cells), len(grid.plans), grid.solves) == (225, 1, 4)


def test_table_3():
    cells = weight_grid(PAPER, Scenario(), w_high=[0.5]).cells
    s_mf = [4.2, 4.9, 5.6, 6.3, 7, 6.3, 5.6, 4.9, 4.2, 3.5, 2.8, 2.1, 1.4, 0.7, 0]
    z = [1.2659, 1.2635, 1.2611, 1.2587, 1.2563, 1.2539, 1.2515, 1.2491, 1.2467]
    assert [7 * cell.membership for cell in cells] == pytest.approx(s_mf)
    assert [round(cell.cost / 1e6, 4) for cell in cells[6:]] == z


def test_the_route_list_counts_shared_track_twice_and_also_once():
    listed = list_routes(PAPER, Scenario(), "G101", required=41)
    figures = [(r.length_km, r.summed_capacity, r.joint_capacity) for r in listed]
    assert figures == [(336, 20, 20), (346, 40, 20), (502, 52, 30)]
    assert listed[2].detour_rate == pytest.approx(502 / 330 - 1)
    assert len(list_routes(PAPER, Scenario(), "G101", required=20)) == 1
