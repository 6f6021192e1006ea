"""Every plan of a three-station line is tried, and the planner must find the same trade-off."""

from collections import Counter
from itertools import combinations, combinations_with_replacement, permutations, product
from random import Random

import pytest

from solvers.holiday import check, model, solve, trade_off
from solvers.railway import Case, Demand, InputError, RunCost, Station, TrainType
from tests.holiday.lines import choosing, segment


def tiny(seed):
    random = Random(seed)
    pick, types = random.randint, [("big", 10), ("small", 6)][: 1 + seed % 2]
    starts = [2, 1, 1] if seed % 2 else [2, 2, 2]
    return Case(
        stations=[Station(id=name, capacity=n) for name, n in zip("ABC", starts, strict=True)],
        segments=[
            segment(a, b, capacity=pick(2, 4), single_track=pick(0, 1)) for a, b in ("AB", "BC")
        ],
        train_types=[TrainType(id=name, seats=n, fixed_cost=pick(0, 5)) for name, n in types],
        run_costs=[
            RunCost(
                train_type=name, start=a, end=b, loaded_cost=pick(3, 20), empty_cost=pick(1, 15)
            )
            for (name, _), (a, b) in product(types, combinations("ABC", 2))
        ],
        demand=[
            Demand(
                origin=a,
                destination=b,
                passengers=pick(0, 18),
                min_trains=pick(0, 2) // 2,
                max_trains=pick(1, 2),
            )
            for a, b in random.sample(list(permutations("ABC", 2)), 5)
        ],
    )


def is_allowed(case, trains, return_sets):
    count = Counter(a + b for a, b, _, _ in trains)
    empty = {a + b for a, b, _, is_empty in trains if is_empty}
    for s, far in zip(case.segments, ("AB", "BC"), strict=True):
        loads = count[far] + count["AC"], count[far[::-1]] + count["CA"]
        if (sum if s.single_track else max)(loads) > s.capacity:
            return False
    return (
        all(d.min_trains <= count[d.origin + d.destination] <= d.max_trains for d in case.demand)
        and not any(ends[::-1] in empty for ends in empty)
        and (
            not return_sets
            or sorted((a, t) for a, _, t, _ in trains) == sorted((b, t) for _, b, t, _ in trains)
        )
    )


def outcome(case, trains, through):
    costs = {(c.train_type, *sorted((c.start, c.end))): c for c in case.run_costs}
    cost, seats = 0, Counter()
    for a, b, name, is_empty in trains:
        kind, run = case.train_type[name], costs[name, *sorted((a, b))]
        cost += kind.fixed_cost + (run.empty_cost if is_empty else run.loaded_cost)
        seats[a + b] += 0 if is_empty else kind.seats
    left = Counter({d.origin + d.destination: d.passengers for d in case.demand}) - seats
    for far, first, second in (("AC", "AB", "BC"), ("CA", "CB", "BA")) if through else ():
        waiting = sum(d.passengers for d in case.demand if d.origin + d.destination == far)
        # A seat is best given to two short rides, then to any one ride.
        both = min(seats[far], left[first], left[second])
        singles = left[first] + left[second] - 2 * both + waiting
        left[first] = left[second] = 0
        left[far] = max(0, singles - (seats[far] - both))
    return cost, left.total()


def frontier(case, through, return_sets):
    def departures(station):
        options = list(
            product(station.id, set("ABC") - {station.id}, case.train_type, (False, True))
        )
        sizes = range(station.capacity + 1)
        return [chosen for n in sizes for chosen in combinations_with_replacement(options, n)]

    plans = (sum(parts, ()) for parts in product(*map(departures, case.stations)))
    best = []
    for cost, left in sorted(
        {outcome(case, p, through) for p in plans if is_allowed(case, p, return_sets)}
    ):
        if not best or left < best[-1][1]:
            best.append((cost, left))
    return best


@pytest.mark.parametrize("seed", range(16))
def test_against_brute_force(seed, monkeypatch):
    if seed >= 8:
        monkeypatch.setattr(model, "_MANY_RULES", 0)
    switches = {"through": bool(seed & 2), "return_sets": bool(seed & 4)}
    case, scenario = tiny(seed), choosing(**switches)
    if not (best := frontier(case, **switches)):
        with pytest.raises(InputError, match="minimum service does not fit"):
            solve(case, scenario)
        return
    curve = trade_off(case, scenario, points=4)
    found = [(plan.cost, plan.unserved) for plan in curve]
    assert set(found) <= set(best)
    assert (found[0], found[-1]) == (best[0], best[-1])
    cost, left = best[len(best) // 2]
    middle = solve(case, choosing(max_unserved=left, **switches))
    assert (middle.cost, middle.unserved) == (cost, left)
    for plan in (*curve, middle):
        assert (plan.status, check(case, scenario, plan)) == ("optimal", [])
