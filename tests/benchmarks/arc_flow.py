"""The baseline: the textbook arc-flow MILP, one integer flow for each affected row of trains.

It covers costs per km and per train only, which is all that the national cases have.
"""

from collections import Counter, defaultdict
from math import inf
from time import perf_counter

import pulp

from solvers import audit
from solvers.repathing import checker


def solve_arc_flow(case, scenario):
    """The optimum, the seconds in all, and the seconds of those inside HiGHS."""
    started = perf_counter()
    use = {train.id: audit.places(case, train, train.route) for train in case.trains}
    load = Counter()
    for train in case.trains:
        load.update({place: n * train.count for place, n in use[train.id].items()})
    over = {place for place in load if load[place] > audit.capacity(case, scenario, place)}

    problem, objective, users, settled = pulp.LpProblem("arc_flow"), [], defaultdict(list), 0.0
    arcs = {kind.id: list(_arcs(case, scenario, kind)) for kind in case.train_types}
    for number, train in enumerate(case.trains):
        if not over & use[train.id].keys():
            settled += train.count * checker.train_cost(case, scenario, train, train.route)
            continue
        load.subtract({place: n * train.count for place, n in use[train.id].items()})
        running = problem.add_variable(f"r{number}", 0, train.count, "Integer")
        cancel_cost = checker.train_cost(case, scenario, train, ())
        settled += train.count * cancel_cost
        objective.append((running, -cancel_cost))
        balance = defaultdict(
            list, {train.origin: [(running, 1)], train.destination: [(running, -1)]}
        )
        for index, (tail, head, place, cost) in enumerate(arcs[train.type]):
            flow = problem.add_variable(f"x{number}_{index}", 0, train.count, "Integer")
            objective.append((flow, cost))
            balance[tail].append((flow, -1))
            balance[head].append((flow, 1))
            users[place].append((flow, 1))
        for terms in balance.values():
            problem += pulp.LpAffineExpression(terms) == 0
    for place, terms in users.items():
        if (capacity := audit.capacity(case, scenario, place)) < inf:
            problem += pulp.LpAffineExpression(terms) <= capacity - load[place]
    problem += pulp.LpAffineExpression(objective)
    problem.solve(pulp.HiGHS(msg=False, gapRel=0))
    optimum = settled + pulp.value(problem.objective)
    return optimum, perf_counter() - started, problem.solverModel.getRunTime()


def _arcs(case, scenario, kind):
    rules = [rule for rule in case.cost_rules if rule.follows_track and rule.charges(kind.id)]
    for segment in case.segments:
        if kind.barred_from(segment) or segment.start == segment.end:
            continue
        cost = sum(
            scenario.price(rule) * (segment.length_km if rule.per == "km" else 1)
            for rule in rules
            if rule.matches(segment)
        )
        for tail in (segment.start, segment.end):
            if head := segment.exit_from(tail):
                yield (
                    tail,
                    head,
                    ("segment", segment.id, "" if segment.single_track else tail),
                    cost,
                )
