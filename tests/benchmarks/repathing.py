"""The solver against an arc-flow MILP and plain column generation, at scale, and on the grid."""

import csv
import shutil
from dataclasses import replace
from functools import partial
from math import inf
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from solvers.files import load_case
from solvers.milp import Budget, LiveModel
from solvers.railway import Closure, Scenario
from solvers.repathing import check, solve, weight_grid
from solvers.repathing.model import Model
from solvers.response.weak_spots.spots import stretches
from solvers.track.track import count_matrix
from tests.benchmarks.arc_flow import solve_arc_flow
from tests.benchmarks.measure import has, report, timed, turnout

REFERENCE = {
    "belgium": ("s1064", "s403", "s532", "s532 s1115 s795"),
    "germany": ("s1494", "s3404", "s7907"),
}
SAMPLE_SIZE = 10


def run(shared):
    grids = {name: (load_case(name), Scenario()) for name in ("beijing-shanghai", "eastern-china")}
    belgium, germany = shared / "cases/belgium", shared / "cases/germany"
    if has(belgium) and has(germany):
        _against_arc_flow(belgium)
        _against_plain_columns([belgium, germany])
        _growth({belgium: "s532", germany: "s7907"})
        grids["belgium, s532"] = load_case(belgium), _closing("s532")
    headings = "Case", "Plans", "Solves", "Grid s", "Cell by cell s", "Times faster"
    report("Weight grid", headings, [(name, *_grid(*given)) for name, given in grids.items()])


def _closing(segments):
    return Scenario(closures=[Closure(segment=name) for name in segments.split()])


def _repath(folder, segments, runs=3):
    """The proven cost, the median seconds from the loaded case in new processes, and peak MB."""
    flags = [word for name in segments.split() for word in ("--block", name)]
    flags += ["--time-limit", 120]
    plans, peaks_mb = zip(*(turnout("repath", folder, *flags) for _ in range(runs)), strict=True)
    assert all(plan["status"] == "optimal" for plan in plans)
    return plans[0]["cost"], median(plan["seconds"] for plan in plans), max(peaks_mb)


def _sample(case):
    """The reference closures, then every tenth stretch from the busiest down, each stretch once."""
    chains, chosen = stretches(case, solve(case)), list(REFERENCE["belgium"][:3])
    chosen += [name for name in list(chains)[9::10] if set(chains[name]).isdisjoint(chosen)]
    return chosen[:SAMPLE_SIZE]


def _against_arc_flow(folder):
    case, rows, ratios = load_case(folder), [], []
    for segment in _sample(case):
        cost, seconds, _ = _repath(folder, segment)
        optimum, baseline_s, inside_s = solve_arc_flow(case, _closing(segment))
        assert abs(cost - optimum) < 0.01, (segment, cost, optimum)
        ratios.append((baseline_s / seconds, inside_s / seconds))
        times = f"{seconds:.3f}", f"{baseline_s:.1f}", f"{inside_s:.1f}"
        rows.append((segment, f"{cost:,.2f}", *times, *map(round, ratios[-1])))
    rows.append(("Median", *[""] * 4, *np.median(ratios, axis=0).round().astype(int)))
    headings = "Belgium", "Cost", "Turnout s", "MILP s", "in HiGHS s", "Times faster", "than HiGHS"
    report("Repathing against the arc-flow MILP", headings, rows)


def _against_plain_columns(folders):
    rows = []
    for folder in folders:
        case = load_case(folder)
        for segments in REFERENCE[folder.name]:
            scenario = _closing(segments)
            cost, seconds, peak_mb = _repath(folder, segments)
            first = solve(replace(case), scenario, time_limit_s=0)
            assert check(case, scenario, first) == []
            _, warm_s = timed(partial(_on_a_copy, solve, case, scenario), runs=3)
            optimum, baseline_s = timed(partial(_on_a_copy, _plain_columns, case, scenario), runs=3)
            assert abs(cost - optimum) < 0.01, (segments, cost, optimum)
            ours = f"{first.seconds:.2f}", f"{first.gap:.1%}", f"{seconds:.3f}", f"{peak_mb:.0f}"
            both = f"{warm_s:.3f}", f"{baseline_s:.2f}", f"{baseline_s / warm_s:.1f}"
            rows.append((f"{folder.name}, {segments}", f"{cost:,.2f}", *ours, *both))
    ours = "First plan s", "its gap", "Proven s", "Peak MB"
    headings = "Closed", "Cost", *ours, "Warm s", "Plain s", "Times faster"
    report("Repathing against plain column generation", headings, rows)


def _on_a_copy(work, case, scenario):
    """A copy of the case shares nothing that was worked out for it before."""
    return work(replace(case), scenario)


def _plain_columns(case, scenario):
    """The optimum in fractions of trains, with a row for every capacity and a search for each flow.

    It keeps its basis between rounds, and is spared making the trains whole.
    """
    model, lp = Model(case, scenario), LiveModel()
    track, flows, prices = model.track, model.flows, model.prices()
    demand = [flow.count for flow in flows]
    lower, upper = (
        np.append(demand, np.full(track.slot_count, -inf)),
        np.append(demand, model.spare),
    )
    lp.add_rows(lower, upper, sparse.csr_array((len(upper), 0)))
    costs, new = [], [(index, flow.cancelled) for index, flow in enumerate(flows)]
    while new:
        costs += [route.cost(prices) for _, route in new]
        rows = [np.append(index, len(flows) + route.slots) for index, route in new]
        lp.add_columns(np.array(costs[-len(new) :]), count_matrix(rows, len(upper)).T)
        trains, duals = lp.solve_relaxed(Budget(inf))
        tolls, new = track.arc_slots @ np.maximum(0, -duals[len(flows) :]), []
        for kind in case.train_type:
            usable = track.allowed(kind) & track.passable(model.spare > 0)
            weights = np.where(usable, model.tariff.arc_costs(kind, prices) + tolls, inf)
            shortest = _searcher(track, weights)
            for index, flow in enumerate(flows):
                if flow.journey.type == kind and (arcs := shortest(flow.journey, duals[index])):
                    new.append((index, model.route(flow.journey, arcs)))
    return trains @ costs + model.settled @ prices


def _searcher(track, weights):
    """Finds a journey's shortest route over all stations, if that costs less than some amount."""
    size, by_weight = len(track.case.stations), np.argsort(weights)
    ends, first = np.unique((track.tail * size + track.head)[by_weight], return_index=True)
    lightest = by_weight[first]
    graph = sparse.csr_array((weights[lightest], np.int32(np.divmod(ends, size))), (size, size))

    def shortest(journey, amount):
        cost, previous = dijkstra(graph, indices=journey.origin, return_predecessors=True)
        steps, here = [], journey.destination
        while cost[journey.destination] < amount - 1e-6 and here != journey.origin:
            steps.append(previous.item(here) * size + here)
            here = previous.item(here)
        return tuple(lightest[ends.searchsorted(steps[::-1])].tolist())

    return shortest


def _growth(closed):
    rows = []
    for folder, segment in closed.items():
        for times in (1, 10):
            with TemporaryDirectory() as empty:
                scaled = _multiplied(folder, times, Path(empty))
                cost, seconds, peak_mb = _repath(scaled, segment, runs=1)
                trains = sum(train.count for train in load_case(scaled).trains)
            figures = f"{trains:,}", f"{cost:,.2f}", f"{seconds:.2f}", f"{peak_mb:.0f}"
            rows.append((f"{folder.name}, {segment}", *figures))
    headings = "Closed", "Trains", "Cost", "Proven s", "Peak MB"
    report("Ten times the trains and the capacities", headings, rows)


def _multiplied(folder, times, copy):
    """A copy of a case with more trains, on lines with that many times the capacity.

    Each copy of a train starts a station further on, so that it has a journey of its own.
    """
    case = load_case(folder)
    for table in folder.iterdir():
        shutil.copyfile(table, copy / table.name)

    def copies(row):
        origin, route = row["origin"], row["route"].split("|")
        for number in range(times):
            yield row | {"id": f"{row['id']}.{number}", "origin": origin, "route": "|".join(route)}
            if len(route) > 1:
                origin = case.segment[route.pop(0)].exit_from(origin)

    _rewrite(copy / "trains.csv", copies)
    _rewrite(copy / "segments.csv", lambda row: [row | {"capacity": times * int(row["capacity"])}])
    return copy


def _rewrite(path, replacing):
    rows = [new for row in csv.DictReader(path.read_text().splitlines()) for new in replacing(row)]
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)


def _grid(case, scenario):
    grid, seconds = timed(partial(weight_grid, case, scenario), runs=3)
    cells = [scenario.model_copy(update={"w_high": c.w_high, "w_low": c.w_low}) for c in grid.cells]
    plans, baseline_s = timed(lambda: [solve(case, cell) for cell in cells])
    assert all(abs(p.cost - c.cost) < 0.01 for p, c in zip(plans, grid.cells, strict=True))
    times = f"{seconds:.2f}", f"{baseline_s:.1f}", f"{baseline_s / seconds:.0f}"
    return len(grid.plans), grid.solves, *times
