"""More seeded incidents than the tests have time for, judged by both checkers and brute force."""

from math import isclose

from solvers.files import load_case
from solvers.response import check, respond
from tests.benchmarks.measure import has, report
from tests.rescheduling.brute_force import cheapest, tiny_incident
from tests.rescheduling.random_railways import busy_incident, random_incident, random_railway
from tests.rescheduling.second_opinion import SecondOpinion


def run(shared):
    rows = [("Random railways", 1000, sum(map(is_unsound, range(1000))), "")]
    for name, incidents in (("caltrain", 300), ("bart", 120)) if has(shared / "cases") else ():
        case, referee = load_case(shared / "cases" / name), SecondOpinion(shared, name)
        own = theirs = 0
        for seed in range(incidents):
            scenario = busy_incident(case, seed)
            plan = respond(case, scenario, time_limit_s=0.4).plan
            own += bool(check(case, scenario, plan))
            theirs += bool(referee.faults(scenario, plan))
        rows.append((name, incidents, own, theirs))
    report(
        "Plans that cannot be run", ("Case", "Incidents", "By the checker", "By the referee"), rows
    )

    shares = [respond(*tiny).plan.cost / cheapest(*tiny) for tiny in map(tiny_incident, range(600))]
    equal = sum(isclose(share, 1) for share in shares)
    row = len(shares), equal, f"{max(shares) - 1:.1%}"
    report("Tiny incidents against brute force", ("Incidents", "Equal", "Worst excess"), [row])


def is_unsound(seed):
    case = random_railway(seed)
    scenario = random_incident(case, seed)
    return bool(check(case, scenario, respond(case, scenario, time_limit_s=0.05).plan))
