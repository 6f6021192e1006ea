"""What ten minutes on the busiest stretch of each real feed come to, beside holding the trains."""

import numpy as np

from solvers.files import load_gtfs
from solvers.railway import Closure, Scenario
from solvers.railway.times import DAY_MIN, clock
from solvers.rescheduling.planned_use import planned_use_of
from solvers.response import check, respond
from tests.benchmarks.measure import has, report

CLOSED_MIN = 10
FEEDS = (
    "gtfs-trirail-bom",
    "gtfs-caltrain-2016",
    "rt-caltrain-2026/caltrain-gtfs.zip",
    "gtfs-bart-2013",
    "od-bart-2018/bart.zip",
    "rt-bart-2019/bart-rt.zip",
    "gtfs-la-metro-rail",
    "gtfs-de-fernverkehr-2019",
    "gtfs-romania",
    "gtfs-india",
)


def run(shared):
    if not has(shared / "real"):
        return
    rows = []
    for feed in FEEDS:
        case = load_gtfs(shared / "real" / feed)
        scenario = Scenario(closures=[closure := busiest(case)])
        result = respond(case, scenario, time_limit_s=10)
        plan, added = result.plan, result.total.added.value
        rows.append(
            (
                feed.partition("/")[0],
                clock(closure.start),
                sum(a.stopped_by is not None for a in plan.changed),
                len(plan.changed),
                plan.trains("turned") + plan.trains("cancelled"),
                round(max(a.added_min for a in plan.changed)),
                round(sum(a.added_min for a in plan.changed)),
                f"{added / (added + plan.holding.cost - plan.cost):.2f}",
                len(check(case, scenario, plan)),
            )
        )
    trains = "Hit", "Changed", "Cut short"
    headings = "Feed", "From", *trains, "Worst min", "All min", "Cost against holding", "Faults"
    report(f"{CLOSED_MIN} minutes on the busiest stretch", headings, rows)


def busiest(case):
    """The segment that most trains enter in ten minutes of the clock."""
    moves, slots = planned_use_of(case).moves, DAY_MIN // CLOSED_MIN
    slot = (moves.start % DAY_MIN // CLOSED_MIN).astype(int)
    segment, slot = divmod(int(np.bincount(moves.place * slots + slot).argmax()), slots)
    start = slot * CLOSED_MIN
    return Closure(segment=case.segments[segment].id, start=start, until=start + CLOSED_MIN)
