"""The solver against an arc-flow MILP, and the weight grid against solving each cell."""

from functools import partial
from statistics import median

from solvers.files import load_case
from solvers.railway import Closure, Scenario
from solvers.repathing import solve, weight_grid
from tests.benchmarks.arc_flow import solve_arc_flow
from tests.benchmarks.measure import has, report, timed, turnout


def run(shared):
    grids = {name: (load_case(name), Scenario()) for name in ("beijing-shanghai", "eastern-china")}
    if has(belgium := shared / "cases/belgium"):
        rows = [_against_arc_flow(belgium, segment) for segment in ("s1064", "s403", "s532")]
        headings = "Belgium", "Cost", "Turnout s", "Peak MB", "MILP s", "in HiGHS s", "Times faster"
        report("Repathing", headings, rows)
        grids["belgium, s532"] = load_case(belgium), Scenario(closures=[Closure(segment="s532")])
    headings = "Case", "Plans", "Solves", "Grid s", "Cell by cell s"
    report("Weight grid", headings, [(name, *_grid(*given)) for name, given in grids.items()])


def _against_arc_flow(folder, segment):
    runs = [turnout("repath", folder, "--block", segment) for _ in range(3)]
    plan, seconds = runs[0][0], median(result["seconds"] for result, _ in runs)
    scenario = Scenario(closures=[Closure(segment=segment)])
    optimum, baseline_s, inside_s = solve_arc_flow(load_case(folder), scenario)
    assert plan["status"] == "optimal"
    assert abs(plan["cost"] - optimum) < 0.01, (plan["cost"], optimum)
    peak_mb = max(peak for _, peak in runs)
    times = f"{baseline_s:.1f}", f"{inside_s:.1f}", f"{baseline_s / seconds:.0f}"
    return segment, f"{optimum:,.2f}", f"{seconds:.3f}", f"{peak_mb:.0f}", *times


def _grid(case, scenario):
    grid, seconds = timed(partial(weight_grid, case, scenario), runs=3)
    cells = [scenario.model_copy(update={"w_high": c.w_high, "w_low": c.w_low}) for c in grid.cells]
    plans, baseline_s = timed(lambda: [solve(case, cell) for cell in cells])
    assert all(abs(p.cost - c.cost) < 0.01 for p, c in zip(plans, grid.cells, strict=True))
    return len(grid.plans), grid.solves, f"{seconds:.2f}", f"{baseline_s:.1f}"
