"""The two objectives, one after the other: each is held while the next is improved."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import inf

from solvers.holiday.clash import clash
from solvers.holiday.model import TOLERANCE, Choice, Model
from solvers.milp import Budget
from solvers.railway import InputError, Problem

# The minimum service is the answer of last resort, so it is sought even when time is up.
_GRACE_S = 10


@dataclass(frozen=True)
class Point:
    """A choice, and what is proven of it."""

    choice: Choice
    bound: float
    """No choice that serves as many costs less."""
    is_fewest: bool = True
    """False where the fewest unserved were sought, and fewer may be possible."""

    @property
    def is_proven(self) -> bool:
        return self.is_fewest and self.choice.cost <= self.bound + TOLERANCE


def cheapest(model: Model, budget: Budget) -> Point:
    """The minimum service."""
    choice, bound = model.best("cost", budget)
    if choice is None and bound < inf:
        choice, bound = model.best("cost", Budget(_GRACE_S))
    if choice is None:
        raise clash(model.menu) if bound == inf else out_of_time()
    return Point(choice, bound)


def fewest_unserved(model: Model, budget: Budget, overtime: Budget | None = None) -> Point:
    """The cheapest of the choices that serve the most."""
    menu = model.menu
    cut_off = sum(n for ends, n in menu.passengers.items() if not menu.lines_for[ends])
    # All who have a train can usually be served, and then one solve settles both objectives.
    choice, bound = model.best("cost", budget.share(0.85), overtime, unserved=cut_off)
    if choice:
        return Point(choice, bound)
    fullest, least = model.best("unserved", budget.share(0.5), overtime)
    if fullest is None:
        return replace(cheapest(model, budget), is_fewest=False)
    choice, bound = model.best("cost", budget, overtime, unserved=fullest.unserved)
    choice = choice if choice and choice.cost <= fullest.cost else fullest
    return Point(choice, bound, is_fewest=choice.unserved <= least + TOLERANCE)


def tidied(model: Model, point: Point, budget: Budget, *, fill: bool) -> Point:
    """The point with its ties broken: the most served if `fill`, and then the fewest detours."""
    choice = point.choice
    if fill and choice.unserved and point.is_proven and not budget.is_spent:
        fuller, _ = model.best("unserved", budget.share(0.8), cost=choice.cost)
        if fuller and fuller.unserved < choice.unserved and fuller.cost <= choice.cost:
            choice = fuller
    if choice.detours and not budget.is_spent:
        direct, _ = model.best("detours", budget, cost=choice.cost, unserved=choice.unserved)
        if direct and direct.detours < choice.detours:
            choice = direct
    return replace(point, choice=choice)


def curve(model: Model, count: int, budget: Budget) -> Iterator[Point]:
    """Both ends, and then always the middle of the widest gap, so that any part is a fair curve."""
    first = cheapest(model, budget.share(1 / count))
    yield (first := tidied(model, first, budget.share(0.5 / count), fill=True))
    last = fewest_unserved(model, budget.share(min(0.9, 2 / count)), overtime=budget)
    yield (last := tidied(model, last, budget.share(0.5 / count), fill=False))

    gaps = [(last.choice.unserved, first.choice.unserved)]
    for left in range(count - 2, 0, -1):
        low, high = max(gaps, key=lambda gap: gap[1] - gap[0])
        if budget.is_spent or high - low < 10 * TOLERANCE:
            return
        middle = reached = (low + high) / 2
        step = budget.share(1 / left)
        choice, bound = model.best("cost", step, budget, unserved=middle)
        if choice:
            yield (point := tidied(model, Point(choice, bound), step, fill=True))
            reached = point.choice.unserved
        gaps.remove((low, high))
        gaps += [(low, reached), (middle, high)]


def undominated(points: list[Point]) -> list[Point]:
    """The points that no other matches in both objectives, cheapest first."""
    kept: list[Point] = []
    for point in sorted(points, key=lambda p: (p.choice.cost, p.choice.unserved, -p.bound)):
        if not kept or point.choice.unserved < kept[-1].choice.unserved - TOLERANCE:
            kept.append(point)
    return kept


def out_of_time() -> InputError:
    return InputError([Problem("No plan was found in the time allowed.", "Allow more time.")])
