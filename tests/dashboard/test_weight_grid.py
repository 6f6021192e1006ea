"""The weight grid on the page: its range, and what it says of the decision."""

from dataclasses import replace

import pytest

from dashboard.components.theme import LIGHT
from dashboard.jobs import Jobs
from dashboard.state import PageState
from dashboard.workspaces.repath import queries, weights
from solvers.files import load_case
from solvers.railway import Scenario
from solvers.repathing import solve


def grid_of(case="beijing-shanghai", **scenario):
    return queries.weight_grid(PageState("tab", load_case(case), Scenario(**scenario), Jobs()))


@pytest.mark.parametrize(("w_high", "w_low"), [(0, 0), (1.5, 0), (0.2, 3)])
def test_the_weights_in_use_are_on_the_grid(w_high, w_low):
    case, scenario = load_case("beijing-shanghai"), Scenario(w_high=w_high, w_low=w_low)
    grid = grid_of(w_high=w_high, w_low=w_low)
    (cell,) = (c for c in grid.cells if (c.w_high, c.w_low) == (w_high, w_low))
    assert cell.cost == pytest.approx(solve(case, scenario).cost)
    least, most = weights.heat_map(case, scenario, grid, "cost", 0.8, LIGHT).layout.xaxis.range
    assert least < w_low < most


def test_one_plan_settles_it_only_if_it_is_proven():
    grid = grid_of()
    assert weights.verdict(grid)[0] == "The decision does not depend on the weights"
    cut_short = replace(grid, cells=(replace(grid.cells[0], is_proven=False), *grid.cells[1:]))
    assert weights.verdict(cut_short)[0] == "The decision may depend on the weights"


def test_several_plans_name_the_trains_that_they_treat_differently():
    grid = grid_of("eastern-china")
    answer, reason = weights.verdict(grid)
    assert answer == "The decision depends on the weights"
    assert reason.startswith(f"{len(grid.plans)} plans differ for D5401, ")
    cells = tuple(cell if cell.extrapolates else replace(cell, plan=0) for cell in grid.cells)
    assert "hardly depends" in weights.verdict(replace(grid, cells=cells))[0]
