"""Planning again from an issued plan, beside planning the same facts afresh."""

import gc
from collections import Counter
from random import Random

from solvers.files import load_case
from solvers.railway import Closure, Restriction, Scenario
from solvers.response import check, issue, order_sheet, respond
from tests.benchmarks.measure import has, report
from tests.rescheduling.random_railways import any_trouble, later_news, random_railway

# A case, a segment, and the closure's start and end as first reported.
INCIDENTS = (
    ("commuter-line", "harwick_sedge-halt", 460, 550),
    ("caltrain", "ctmp-ctpa", 430, 520),
    ("bart", "EMBR-WOAK", 460, 505),
)
LIMIT_S, STORIES, STORY_LIMIT_S = 10, 300, 0.05


def run(shared):
    rows = []
    for name, *incident in INCIDENTS:
        if name == "commuter-line" or has(name := shared / "cases" / name):
            rows.append((getattr(name, "name", name), *_planned_again(load_case(name), *incident)))
    headings = (
        "Case",
        "First plan s",
        "afresh",
        "Search s",
        "afresh",
        "Turns ahead",
        "kept",
        "afresh",
    )
    report("Half an hour longer, and then one track", headings, rows)
    faults = sum(len(_faults_of_story(seed)) > 0 for seed in range(STORIES))
    print(f"\nThe checker faults {faults} of {STORIES} random stories, each planned three times.")


def _planned_again(case, segment, start, until):
    """The news comes a third of the way through. A plan made afresh may rewrite the past."""
    first = Scenario(closures=[Closure(segment=segment, start=start, until=until)])
    issued = issue(case, first, respond(case, first, time_limit_s=LIMIT_S).plan)
    facts = {
        "closures": (Closure(segment=segment, start=start, until=until + 30),),
        "restrictions": (
            Restriction(segment=segment, tracks=1, start=until + 30, until=until + 60),
        ),
    }
    again = issued.model_copy(update={"now": start + (until - start) // 3, **facts})
    both = again, Scenario(**facts)
    quick, full = ([_planned(case, each, limit) for each in both] for limit in (0, LIMIT_S))
    assert check(case, again, full[0]) == []
    turns = [o for t in issued.issued.trains for o in t.orders if o.action == "end"]
    kept = (
        Counter(
            line.status
            for line in order_sheet(case, again, plan)
            if line.order.action == "end" and line.order.time >= again.now
        )["issued"]
        for plan in full
    )
    seconds = *(f"{plan.seconds:.2f}" for plan in quick), *(f"{plan.seconds:.1f}" for plan in full)
    return *seconds, sum(order.time >= again.now for order in turns), *kept


def _planned(case, scenario, limit_s):
    gc.collect()  # Or a first plan pays for clearing up after the search before it.
    return respond(case, scenario, time_limit_s=limit_s).plan


def _faults_of_story(seed):
    case, rng, faults = random_railway(seed), Random(seed), []
    scenario = any_trouble(case, rng)
    for _ in range(3):
        plan = respond(case, scenario, time_limit_s=STORY_LIMIT_S).plan
        faults += check(case, scenario, plan)
        scenario = later_news(case, issue(case, scenario, plan), rng)
    return faults
