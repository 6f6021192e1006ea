"""From fractions of trains to whole ones, by rounding one route at a time.

Whole trains seldom cost more than fractions, and a dive finds them far sooner than an integer
programme, because it can add the routes that the trains it displaces need.
"""

from math import inf

from solvers.milp import Budget
from solvers.repathing.pricing import Pricing
from solvers.track.master import WHOLE_TOLERANCE, Choice, Master, Ranges, Relaxation

_MOST_STEPS = 100
_COST_TOLERANCE = 1e-5


def dive(master: Master, pricing: Pricing, relaxation: Relaxation, budget: Budget) -> Choice:
    """Round up, unless down is cheaper. Trains that are still split at the end are left out."""
    ranges: Ranges = {}
    for _ in range(_MOST_STEPS):
        fractions = relaxation.trains - relaxation.whole_trains
        if fractions.max() < WHOLE_TOLERANCE or budget.is_spent:
            break
        column = int(fractions.argmax())
        (least, most), below = ranges.get(column, (0, inf)), relaxation.whole_trains[column]
        hoped, tried = relaxation.cost + _COST_TOLERANCE, []
        for narrower in (ranges | {column: (below + 1, most)}, ranges | {column: (least, below)}):
            master.restrict(narrower)
            if solved := _relax(master, pricing, hoped, budget):
                tried.append((solved, narrower))
                if solved.cost <= hoped:
                    break
        if not tried:
            break
        relaxation, ranges = min(tried, key=lambda trial: trial[0].cost)
    master.restrict({})
    counts = zip(master.columns, relaxation.whole_trains.tolist(), strict=False)
    return {column: count for column, count in counts if count}


def _relax(master: Master, pricing: Pricing, hoped: float, budget: Budget) -> Relaxation | None:
    """Solve again, and look for more routes for as long as it costs more than was hoped."""
    while (solved := master.relax(pricing.prices, budget)) and solved.cost > hoped:
        pricing.lagrangian_bound(solved.tolls, budget)
        if len(master.columns) == len(solved.trains):
            break
    return solved
