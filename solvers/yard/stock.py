"""The sorted wagons in the yard over time."""

from collections import defaultdict
from itertools import accumulate

from solvers.yard.plan import Plan


def stock_over_time(plan: Plan) -> dict[str, list[tuple[float, int]]]:
    """For each direction, every time at which its stock changes, with the new level.

    Wagons count from the end of their train's humping until their departure's assembly ends.
    """
    humped, start = {job.train: job.end for job in plan.hump}, plan.rules.start
    changes: dict[str, dict[float, int]] = defaultdict(lambda: defaultdict(int, {start: 0}))
    for cut in (*plan.left, *(cut for train in plan.departures for cut in train.wagons)):
        changes[cut.direction][humped.get(cut.source, start)] += cut.count
    for train in plan.departures:
        for cut in train.wagons:
            changes[cut.direction][train.end] -= cut.count
    levels = {}
    for direction, steps in sorted(changes.items()):
        times = sorted(steps)
        levels[direction] = list(zip(times, accumulate(steps[t] for t in times), strict=True))
    return levels
