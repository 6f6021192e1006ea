"""The best plan for every pair of weights (Meng and Cui, section 4.2).

A plan's cost is linear in the weights as long as no price is clipped at 0. So a plan that is best
at the corners of a convex patch of cells is best all over it, and only corners need solving.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, fields
from itertools import product
from statistics import fmean
from threading import Event
from time import perf_counter
from typing import TYPE_CHECKING

import numpy as np
from scipy.spatial import ConvexHull, QhullError

from solvers.milp import Budget
from solvers.railway import Case, Scenario
from solvers.repathing.model import Model
from solvers.repathing.plan import Plan
from solvers.repathing.search import Search, Solution, tolerance
from solvers.repathing.solver import make_plan
from solvers.results import Result, Summary, attribute_frame
from solvers.track.track import Floats, Ints, Mask
from solvers.words import counted

if TYPE_CHECKING:
    from pandas import DataFrame

PAPER_WEIGHTS = tuple(tenths / 10 for tenths in range(1, 16))
PAPER_W_HIGH = 0.5


@dataclass(frozen=True, slots=True, kw_only=True)
class GridCell:
    w_high: float
    w_low: float
    cost: float
    """The best plan's cost in real money, without its `penalty`."""
    membership: float
    """The mean membership of the fuzzy running, transfer and social costs' values."""
    plan: int
    """An index into the grid's plans."""
    is_proven: bool

    @property
    def extrapolates(self) -> bool:
        """Whether the weights sum past 1, which gives the mode a negative weight."""
        return round(self.w_high + self.w_low, 9) > 1


@dataclass(frozen=True, repr=False)
class WeightGrid(Result):
    cells: tuple[GridCell, ...]
    """Ordered by `w_high`, then by `w_low`."""
    plans: tuple[Plan, ...]
    """The distinct plans, the most widespread first. Each is priced at its most plausible cell."""
    solves: int

    def recommended(self, level: float = 0.8) -> GridCell | None:
        """The cheapest cell whose membership reaches `level`; of equals, the nearest to Table 3."""
        plausible = [cell for cell in self.cells if cell.membership >= level - 1e-9]
        if not plausible:
            return None
        least = min(cell.cost for cell in plausible)
        cheapest = [cell for cell in plausible if cell.cost <= least + tolerance(least)]
        return min(cheapest, key=lambda cell: (abs(cell.w_high - PAPER_W_HIGH), -cell.membership))

    def most_plausible(self, plan: int) -> GridCell:
        """The cell with the highest membership among those where a plan is best."""
        return max((cell for cell in self.cells if cell.plan == plan), key=lambda c: c.membership)

    def to_frame(self) -> "DataFrame":
        """A row for each cell: `w_high`, `w_low`, `cost`, `membership`, `plan` and `is_proven`."""
        return attribute_frame(self.cells, [field.name for field in fields(GridCell)])

    def _summary(self) -> Summary:
        proven, cell = sum(cell.is_proven for cell in self.cells), self.recommended()
        return {
            "status": f"{proven:,} of {counted(len(self.cells), 'cell')} proven",
            "distinct plans": len(self.plans),
            "recommended": f"w_high {cell.w_high:g}, w_low {cell.w_low:g}" if cell else "none",
            "its cost": cell.cost if cell else None,
            # Each plan's time is counted from the start of the whole grid.
            "seconds": max((plan.seconds for plan in self.plans), default=0),
        }


def weight_grid(
    case: Case,
    scenario: Scenario,
    *,
    w_high: Sequence[float] = PAPER_WEIGHTS,
    w_low: Sequence[float] = PAPER_WEIGHTS,
    time_limit_s: float = 60.0,
    stop: Event | None = None,
    progress: Callable[[float], None] = lambda share: None,
) -> WeightGrid:
    """Solve the scenario for every pair of weights.

    Args:
        case: The railway and its trains.
        scenario: The closures, prices and pins. The grid's weights replace its own.
        w_high: The weights on each cost's high value. `[0.5]` gives the paper's Table 3.
        w_low: The weights on each cost's low value.
        time_limit_s: For all the cells together.
        stop: Set it from another thread to end the search early.
        progress: Called with the share of cells settled.

    Returns:
        A cell for each pair, and the distinct plans. If time runs out, the cells that are left get
        the best plan known and are not `is_proven`.

    Raises:
        InputError: The scenario names something that the case does not have.
    """
    started, budget = perf_counter(), Budget(time_limit_s, stop)
    weights = list(product(w_high, w_low))
    # The highest weight sets the price of last resort, which must be the same in every cell.
    model = Model(case, scenario.model_copy(update={"w_high": max(w_high)}))
    triangles = [scenario.triangle(rule) for rule in model.tariff.rules]
    last_resort = model.prices()[-1]
    prices = np.array([[*(t.weighted(*pair) for t in triangles), last_resort] for pair in weights])
    solved, best, proven = _settle(Search(model), np.array(weights), prices, budget, progress)

    fuzzy = [
        (column, triangle)
        for column, (rule, triangle) in enumerate(zip(model.tariff.rules, triangles, strict=True))
        if rule.kind != "cancel" and not triangle.is_crisp
    ]
    memberships = [fmean([t.membership(row[i]) for i, t in fuzzy] or [1]) for row in prices]
    order = sorted(set(best.tolist()), key=lambda source: -np.count_nonzero(best == source))
    cells = tuple(
        GridCell(
            w_high=high,
            w_low=low,
            cost=float((model.settled + solved[best[i]].quantities)[:-1] @ prices[i, :-1]),
            membership=memberships[i],
            plan=order.index(best[i]),
            is_proven=bool(proven[i]),
        )
        for i, (high, low) in enumerate(weights)
    )

    def plan_from(source: int) -> Plan:
        cell = max(np.flatnonzero(best == source), key=memberships.__getitem__)
        choice, quantities = solved[source].choice, solved[source].quantities
        cost = float(quantities @ prices[cell])
        solution = Solution(choice, quantities, cost, bound=cost if proven[cell] else 0.0)
        return make_plan(model, solution, prices[cell], started)

    return WeightGrid(cells, tuple(map(plan_from, order)), solves=len(solved))


def _settle(
    search: Search,
    points: Floats,
    prices: Floats,
    budget: Budget,
    progress: Callable[[float], None],
) -> tuple[dict[int, Solution], Ints, Mask]:
    """Solve corners until none is left. Gives them, each cell's best one, and if that is proven."""
    solved: dict[int, Solution] = {}
    corners = _corners(points, np.arange(len(points)))
    best = np.zeros(len(points), dtype=np.intp)
    while True:
        for cell in corners:
            if not solved or not budget.is_spent:
                start = solved[best[cell]].choice if best[cell] in solved else None
                solved[cell] = search.run(prices[cell], budget.share(0.5), start)
        best = _cheapest_known(solved, prices)
        corners, proven = [], np.zeros(len(points), dtype=bool)
        for patch in _patches(best, prices):
            own = _corners(points, patch)
            corners += [cell for cell in own if cell not in solved]
            proven[patch] = all(cell in solved and solved[cell].is_proven for cell in own)
        progress(float(proven.mean()))
        if not corners or budget.is_spent:
            return solved, best, proven


def _cheapest_known(solved: dict[int, Solution], prices: Floats) -> Ints:
    """For each cell, the solved cell whose plan is cheapest there; of equals, the most used."""
    costs = prices @ np.array([solution.quantities for solution in solved.values()]).T
    least = costs.min(axis=1, keepdims=True)
    is_best = costs <= least + tolerance(least.max())
    winners: Ints = np.take(list(solved), np.argmax(is_best * is_best.sum(axis=0), axis=1))
    return winners


def _patches(best: Ints, prices: Floats) -> Iterator[Ints]:
    """The sets of cells that share both their best plan and which prices are clipped."""
    patches = defaultdict(list)
    for cell, is_clipped in enumerate(prices == 0):
        patches[best[cell], is_clipped.tobytes()].append(cell)
    return map(np.array, patches.values())


def _corners(points: Floats, patch: Ints) -> list[int]:
    try:
        corners = patch[ConvexHull(points[patch]).vertices]
    except QhullError:  # The cells lie on a line.
        corners = patch[np.lexsort(points[patch].T)[[0, -1]]]
    return list(dict.fromkeys(corners.tolist()))
