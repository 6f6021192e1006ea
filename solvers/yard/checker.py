"""Verifies a plan from the tables. It shares only the reading of the settings with the solver."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations
from math import isclose

from scipy.special import ndtri

from solvers.railway import Case, Scenario
from solvers.yard.plan import Plan
from solvers.yard.rules import Duration, YardRules, rules_of

_SLACK_MIN = 1e-5


def check(case: Case, scenario: Scenario, plan: Plan) -> list[str]:
    """Find every way in which a plan breaks the rules or misstates its figures.

    Args:
        case: The yard's arrivals, departures and settings.
        scenario: The one that the plan was made for.
        plan: A plan from `solve`.

    Returns:
        Each fault in words. A sound plan has none.
    """
    if faults := list(_wrong_trains(case, scenario, plan)):
        return faults
    rules = rules_of(case, scenario)
    return [
        *_bad_humping(case, scenario, rules, plan),
        *_bad_assembly(case, rules, plan),
        *_bad_wagons(case, scenario, plan),
        *_wrong_figures(case, scenario, rules, plan),
    ]


def _needed(duration: Duration, rules: YardRules) -> float:
    return float(duration.mean + ndtri(rules.confidence) * duration.sd)


def _wrong_trains(case: Case, scenario: Scenario, plan: Plan) -> Iterator[str]:
    coming = [t for t in case.yard_arrivals if t.id not in scenario.yard.cancelled]
    if sorted(job.train for job in plan.hump) != sorted(
        t.id for t in coming if t.arrives is not None
    ):
        yield "The trains humped are not the trains that arrive."
    listed = [t.train for t in plan.departures] + [t.train for t in plan.unformed]
    if sorted(listed) != sorted(train.id for train in case.yard_departures):
        yield "The departures are not each either formed or not."
    for cut in (cut for train in plan.departures for cut in train.wagons):
        if cut.source not in {train.id for train in coming} or cut.count < 1:
            yield f"There are no {cut.count} wagons from {cut.source}."


def _bad_humping(case: Case, scenario: Scenario, rules: YardRules, plan: Plan) -> Iterator[str]:
    arrives = {
        t.id: (t.arrives or 0) + scenario.yard.delays_min.get(t.id, 0) for t in case.yard_arrivals
    }
    for job in plan.hump:
        ready = arrives[job.train] + _needed(rules.lag, rules) + rules.arrival_inspection_min
        if job.start < max(ready, rules.start) - _SLACK_MIN:
            yield f"{job.train} is humped before it is ready."
        if job.end - job.start < _needed(rules.hump, rules) - _SLACK_MIN:
            yield f"{job.train} is humped too quickly."
        if any(min(job.end, b) - max(job.start, a) > _SLACK_MIN for a, b in rules.hump_closed):
            yield f"{job.train} is humped while the hump is closed."
    for a, b in combinations(plan.hump, 2):
        if min(a.end, b.end) - max(a.start, b.start) > _SLACK_MIN:
            yield f"{a.train} and {b.train} are on the hump at once."


def _bad_assembly(case: Case, rules: YardRules, plan: Plan) -> Iterator[str]:
    departs = {train.id: train.departs for train in case.yard_departures}
    for train in plan.departures:
        deadline = departs[train.train] - rules.departure_inspection_min - rules.convoy_min
        if train.start < rules.start - _SLACK_MIN or train.end > deadline + _SLACK_MIN:
            yield f"{train.train} is not assembled between the stage's start and its deadline."
        if train.end - train.start < _needed(rules.assembly, rules) - _SLACK_MIN:
            yield f"{train.train} is assembled too quickly."
        if not 1 <= train.engine <= rules.engines:
            yield f"There is no engine {train.engine}."
    for a, b in combinations(plan.departures, 2):
        if a.engine == b.engine and min(a.end, b.end) - max(a.start, b.start) > _SLACK_MIN:
            yield f"One engine assembles {a.train} and {b.train} at once."


def _trapezoids(case: Case, scenario: Scenario) -> dict[str, tuple[int, int, int, int]]:
    return {
        t.id: scenario.yard.sizes or (t.size_min, t.size_low, t.size_high, t.size_max)
        for t in case.yard_departures
    }


def _bad_wagons(case: Case, scenario: Scenario, plan: Plan) -> Iterator[str]:
    humped, shapes = {job.train: job.end for job in plan.hump}, _trapezoids(case, scenario)
    takes = {train.id: train.directions for train in case.yard_departures}
    accounted: Counter[tuple[str, str]] = Counter()
    for cut in (*plan.left, *(cut for train in plan.departures for cut in train.wagons)):
        accounted[cut.source, cut.direction] += cut.count
    coming = [t for t in case.yard_arrivals if t.id not in scenario.yard.cancelled]
    if accounted != Counter({(t.id, d): n for t in coming for d, n in t.wagons.items()}):
        yield "The wagons that leave and stay are not the wagons that came."
    for train in plan.departures:
        size, (least, *_, most) = sum(cut.count for cut in train.wagons), shapes[train.train]
        if not max(least, 1) <= size <= most:
            yield f"{train.train} cannot leave with {size} wagons."
        for cut in train.wagons:
            if cut.direction not in takes[train.train]:
                yield f"{train.train} does not take wagons for {cut.direction}."
            if humped.get(cut.source, train.start) > train.start + _SLACK_MIN:
                yield f"{train.train} is assembled before {cut.source} is humped."


def _wrong_figures(case: Case, scenario: Scenario, rules: YardRules, plan: Plan) -> Iterator[str]:
    since = {t.id: rules.start if t.arrives is None else t.arrives for t in case.yard_arrivals}
    departs, shapes = {t.id: t.departs for t in case.yard_departures}, _trapezoids(case, scenario)
    satisfaction = 0.0
    residence = sum(cut.count * (rules.end - since.get(cut.source, 0)) for cut in plan.left)
    for train in plan.departures:
        size, (least, low, high, most) = sum(cut.count for cut in train.wagons), shapes[train.train]
        rising = (size - least) / (low - least) if size < low > least else 1
        falling = (most - size) / (most - high) if size > high < most else 1
        satisfaction += min(rising, falling)
        residence += sum(
            cut.count * (departs[train.train] - since[cut.source]) for cut in train.wagons
        )
    if not isclose(satisfaction, plan.satisfaction, abs_tol=1e-6):
        yield f"The satisfaction is {satisfaction}, not {plan.satisfaction}."
    if not isclose(residence, plan.residence_min, abs_tol=1e-3):
        yield f"The residence is {residence} wagon-minutes, not {plan.residence_min}."
