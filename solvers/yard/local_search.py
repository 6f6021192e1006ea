"""Improving a schedule by small changes to its orders."""

from collections.abc import Callable, Iterator
from math import exp, isfinite
from random import Random

from solvers.milp import Budget
from solvers.yard.allocation import Allocator, Schedule
from solvers.yard.stage import Order

Found = Callable[[Schedule], None]

_NEAR = 3
_HOT, _COLD = 0.03, 0.0005


def settle_assembly(allocator: Allocator, schedule: Schedule, budget: Budget) -> Schedule:
    """Keep the hump order, and change which trains are formed and when, while that helps."""
    improved = True
    while improved:
        improved = False
        for departure in range(len(allocator.stage.departures)):
            for assembly in _changes_around(departure, schedule.assembly, allocator):
                if budget.is_spent:
                    return schedule
                if (other := allocator.schedule(schedule.hump, assembly)).score > schedule.score:
                    schedule, improved = other, True
                    break
    return schedule


def _changes_around(departure: int, assembly: Order, allocator: Allocator) -> Iterator[Order]:
    if departure in assembly:
        at, rest = assembly.index(departure), _without(assembly, departure)
        yield rest
        yield from (_inserted(rest, departure, at + step) for step in (1, -1, 2, -2))
        return
    yield (added := _in_turn(assembly, departure))
    yield _inserted(assembly, departure, added.index(departure) - 1)
    takes = allocator.stage.takes
    rivals = [
        j for j in assembly if abs(j - departure) == 1 or set(takes[j]) & set(takes[departure])
    ]
    for rival in sorted(rivals, key=lambda j: abs(j - departure))[: 2 * _NEAR]:
        yield _without(added, rival)


def anneal(
    allocator: Allocator, start: Schedule, steps: int, rng: Random, budget: Budget, found: Found
) -> None:
    """Simulated annealing over both orders. It cools over `steps`, or over the budget if sooner."""
    stage, seconds = allocator.stage, budget.seconds_left
    # About what a full train saves over the whole stage: a satisfying train must outweigh that.
    scale = max(size.most for size in stage.sizes) * max(1.0, *stage.saves)
    worth = stage.changes.satisfaction_worth_min

    def height(schedule: Schedule) -> float:
        return (2 * scale if worth is None else worth) * schedule.satisfaction + schedule.saved_min

    current = start
    for step in range(steps):
        if budget.is_spent:
            return
        done = max(step / steps, 1 - budget.seconds_left / seconds if isfinite(seconds) else 0)
        other = allocator.schedule(*_neighbour(current, allocator, rng))
        rise = height(other) - height(current)
        if rise >= 0 or rng.random() < exp(rise / (scale * _HOT * (_COLD / _HOT) ** done)):
            current = other
        found(other)


def _neighbour(schedule: Schedule, allocator: Allocator, rng: Random) -> tuple[Order, Order]:
    hump, assembly, stage = schedule.hump, schedule.assembly, allocator.stage
    # Below 0.8 the hump order changes, and above 0.55 the assembly does.
    kind = rng.random()
    if kind < 0.8 and len(hump) > 1:
        at = rng.randrange(len(hump))
        reach = rng.choice((1, 2, _NEAR, 2 * _NEAR, len(hump) // 2))
        to = min(max(at + rng.randint(1, reach) * rng.choice((-1, 1)), 0), len(hump) - 1)
        if rng.random() < 0.5:
            hump = _inserted(_without(hump, hump[at]), hump[at], to)
        else:
            swapped = {hump[at]: hump[to], hump[to]: hump[at]}
            hump = tuple(swapped.get(arrival, arrival) for arrival in hump)
    unformed = [j for j in range(len(stage.departures)) if j not in assembly]
    if kind > 0.55:
        departure = rng.choice(
            unformed if unformed and kind < 0.9 else range(len(stage.departures))
        )
        assembly = rng.choice(list(_changes_around(departure, assembly, allocator)))
    return hump, assembly


def _without(order: Order, item: int) -> Order:
    return tuple(other for other in order if other != item)


def _inserted(order: Order, item: int, at: int) -> Order:
    return (*order[: max(at, 0)], item, *order[max(at, 0) :])


def _in_turn(assembly: Order, departure: int) -> Order:
    """The order with a departure added where its deadline puts it."""
    return _inserted(assembly, departure, sum(other < departure for other in assembly))
