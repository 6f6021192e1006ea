"""The two objectives, one after the other: each is held while the next is improved."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import inf

from solvers.holiday.greedy import greedy_allocation
from solvers.holiday.infeasibility import infeasibility_error
from solvers.holiday.model import TOLERANCE, Allocation, Model
from solvers.milp import Budget
from solvers.railway import InputError, Problem

# The model's ceilings allow one tolerance, and its solver a little more.
_SLACK = 10 * TOLERANCE


@dataclass(frozen=True)
class ParetoPoint:
    """An allocation on the curve of cost against unserved passengers, with its bound."""

    allocation: Allocation
    bound: float
    """No choice that serves as many costs less."""
    is_fewest: bool = True
    """False where the fewest unserved were sought, and fewer may be possible."""

    @property
    def is_proven(self) -> bool:
        return self.is_fewest and self.allocation.cost <= self.bound + TOLERANCE


def cheapest(model: Model, budget: Budget, overtime: Budget) -> ParetoPoint:
    """The minimum service. As the answer of last resort, it may take all of `overtime`."""
    allocation, bound = model.best("cost", budget)
    if allocation is None and bound < inf:
        allocation = greedy_allocation(model.candidates, most_unserved=inf)
    # What holds for only some of the runs proves nothing.
    if allocation is None and bound < inf and not model.candidates.is_cut_short:
        allocation, bound = model.best("cost", overtime.with_grace())
    if allocation is None:
        raise infeasibility_error(model.candidates, overtime) if bound == inf else out_of_time()
    return ParetoPoint(allocation, bound)


def fewest_unserved(model: Model, budget: Budget, overtime: Budget | None = None) -> ParetoPoint:
    """The cheapest of the choices that serve the most."""
    candidates = model.candidates
    cut_off = sum(n for ends, n in candidates.passengers.items() if not candidates.lines_for[ends])
    # All who have a train can usually be served, and then one solve settles both objectives.
    allocation, bound = model.best("cost", budget.share(0.85), overtime, unserved=cut_off)
    if allocation and allocation.cost <= bound + TOLERANCE:
        return ParetoPoint(allocation, bound)
    greedy = greedy_allocation(candidates)
    if serving_all := [a for a in (allocation, greedy) if a and a.unserved <= cut_off + _SLACK]:
        return ParetoPoint(min(serving_all, key=lambda a: a.cost), bound)
    fullest, least = model.best("unserved", budget.share(0.5), overtime)
    fullest = min(filter(None, (fullest, greedy)), key=lambda a: a.unserved, default=None)
    if fullest is None:
        return replace(cheapest(model, budget, overtime or budget), is_fewest=False)
    allocation, bound = model.best("cost", budget, overtime, unserved=fullest.unserved)
    allocation = allocation if allocation and allocation.cost <= fullest.cost else fullest
    return ParetoPoint(allocation, bound, is_fewest=allocation.unserved <= least + TOLERANCE)


def tidied(model: Model, point: ParetoPoint, budget: Budget, *, fill: bool) -> ParetoPoint:
    """The point with its ties broken: the most served if `fill`, and then the fewest detours."""
    allocation = point.allocation
    if fill and allocation.unserved and point.is_proven and not budget.is_spent:
        fuller, _ = model.best("unserved", budget.share(0.8), cost=allocation.cost)
        if fuller and fuller.unserved < allocation.unserved and fuller.cost <= allocation.cost:
            allocation = fuller
    if allocation.detours and not budget.is_spent:
        direct, _ = model.best(
            "detours", budget, cost=allocation.cost, unserved=allocation.unserved
        )
        if direct and direct.detours < allocation.detours:
            allocation = direct
    return replace(point, allocation=allocation)


def curve(model: Model, count: int, budget: Budget) -> Iterator[ParetoPoint]:
    """Both ends, and then always the middle of the widest gap, so that any part is a fair curve."""
    first = cheapest(model, budget.share(1 / count), budget)
    yield (first := tidied(model, first, budget.share(0.5 / count), fill=True))
    last = fewest_unserved(model, budget.share(min(0.9, 2 / count)), overtime=budget)
    yield (last := tidied(model, last, budget.share(0.5 / count), fill=False))

    gaps = [(last.allocation.unserved, first.allocation.unserved)]
    for left in range(count - 2, 0, -1):
        low, high = max(gaps, key=lambda gap: gap[1] - gap[0])
        if budget.is_spent or high - low < _SLACK:
            return
        middle = reached = (low + high) / 2
        step = budget.share(1 / left)
        allocation, bound = model.best("cost", step, budget, unserved=middle)
        if allocation:
            yield (point := tidied(model, ParetoPoint(allocation, bound), step, fill=True))
            reached = point.allocation.unserved
        gaps.remove((low, high))
        gaps += [(low, reached), (middle, high)]


def undominated(points: list[ParetoPoint]) -> list[ParetoPoint]:
    """The points that no other matches in both objectives, cheapest first."""
    kept: list[ParetoPoint] = []
    for point in sorted(points, key=lambda p: (p.allocation.cost, p.allocation.unserved, -p.bound)):
        if not kept or point.allocation.unserved < kept[-1].allocation.unserved - TOLERANCE:
            kept.append(point)
    return kept


def out_of_time() -> InputError:
    return InputError([Problem("The time limit ran out before a plan was found.", "Allow more.")])
