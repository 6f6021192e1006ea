"""The integer model of Dou et al., section 4, with returning sets and through trains."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from math import inf
from operator import attrgetter
from typing import Any, Literal

import pulp

from solvers.holiday.candidates import CandidateRun, Candidates, Cap, Ends, Stops
from solvers.holiday.rounding import Relaxation
from solvers.milp import Budget, solve_pulp

Expression = Any
Rule = Any
Goal = Literal["cost", "unserved", "detours"]
Riding = dict[tuple[Stops, Ends], float]

TOLERANCE = 1e-4
# A smaller model is solved outright, with no start from its fractional optimum.
_MANY_RULES = 150


@dataclass(frozen=True)
class Allocation:
    """How many trains make each run, and how many passengers of each pair ride each line."""

    loaded: Counter[CandidateRun]
    empty: Counter[CandidateRun]
    riding: Riding
    unserved: float

    @property
    def trains(self) -> Counter[CandidateRun]:
        return self.loaded + self.empty

    @property
    def cost(self) -> float:
        loaded = sum(run.loaded_cost * count for run, count in self.loaded.items())
        return round(loaded + sum(run.empty_cost * n for run, n in self.empty.items()), 6)

    @property
    def detours(self) -> int:
        return sum(count for run, count in self.trains.items() if run.is_detour)


def posed(base: pulp.LpProblem, objective: Expression, rules: Iterable[Rule]) -> pulp.LpProblem:
    """A copy of a problem, with an objective and more rules."""
    problem = base.copy()
    problem.setObjective(objective)
    for rule in rules:
        problem += rule
    return problem


def minimum_service(
    trains: Mapping[CandidateRun, Expression], candidates: Candidates, ends: Ends
) -> Rule:
    """Section 4.3, the required number of trains."""
    return pulp.lpSum(trains[run] for run in candidates.between[ends]) >= candidates.minimums[ends]


def within(trains: Mapping[CandidateRun, Expression], cap: Cap) -> Rule:
    """Section 4.3, the capacities of stations and sections."""
    return pulp.lpSum(trains[run] for run in cap.runs) <= cap.capacity


def sets_return(trains: Mapping[CandidateRun, Expression]) -> list[Rule]:
    """As many trains of each type enter each station as leave it."""
    surplus = defaultdict(list)
    for run, count in trains.items():
        surplus[run.type, run.stops[0]].append(-count)
        surplus[run.type, run.stops[-1]].append(count)
    return [pulp.lpSum(terms) == 0 for terms in surplus.values()]


def counters(
    problem: pulp.LpProblem, prefix: str, runs: Iterable[CandidateRun]
) -> dict[CandidateRun, Expression]:
    return {
        run: problem.add_variable(f"{prefix}{i}", 0, cat="Integer") for i, run in enumerate(runs)
    }


class Model:
    """Built once, and solved for one goal at a time with ceilings on the others."""

    def __init__(self, candidates: Candidates) -> None:
        self.candidates = candidates
        returning = candidates.changes.return_sets
        self._base = base = pulp.LpProblem("holiday")
        self._loaded = counters(base, "x", candidates.runs)
        # An empty train does nothing that a loaded one does not, so it must be cheaper.
        thrifty = (run for run in candidates.runs if run.empty_cost < run.loaded_cost)
        self._empty = counters(
            base, "y", (r for r in thrifty if returning or r.ends in candidates.minimums)
        )
        trains = {run: x + self._empty.get(run, 0) for run, x in self._loaded.items()}

        seats = {
            stops: pulp.lpSum(run.seats * self._loaded[run] for run in runs)
            for stops, runs in candidates.lines.items()
        }
        seating = _Seating(base, candidates, seats)
        self._riders = list(seating.riding.values())
        self._goals: dict[str, Expression] = {
            "cost": self._operating_cost(),
            "unserved": seating.unserved,
            "detours": pulp.lpSum(count for run, count in trains.items() if run.is_detour),
        }
        self._rules = [
            *seating.rules,
            *(minimum_service(trains, candidates, ends) for ends in candidates.minimums),
            *(within(trains, cap) for cap in candidates.caps),
            *self._empty_one_way(),
            *(sets_return(trains) if returning else ()),
        ]

    def best(
        self, goal: Goal, budget: Budget, overtime: Budget | None = None, **most: float
    ) -> tuple[Allocation | None, float]:
        """The best choice found for a goal, and a bound. `most` caps the other goals.

        A large model may go into `overtime` for its first choice, though not to improve on it.
        """
        if self._rules and (overtime or budget).is_spent:
            return None, 0.0
        both = *self._loaded.items(), *self._empty.items()
        counts = {count: frozenset(run.ends) for run, count in both}
        # A count that is in neither the goal nor a rule would keep its last solve's value.
        for count in counts:
            count.varValue = 0
        if not self._rules:
            return self._choice(), 0.0
        ceilings = [self._goals[name] <= value + TOLERANCE for name, value in most.items()]
        problem, score = (
            posed(self._base, self._goals[goal], self._rules + ceilings),
            attrgetter(goal),
        )
        choices, bound = [], 0.0
        if len(self._rules) > _MANY_RULES and (self._riders or self.candidates.changes.return_sets):
            relaxation = Relaxation(problem, counts, self._riders, overtime or budget)
            bound = relaxation.bound
            choices += [self._choice() for _ in relaxation.roundings(budget)]
        cutoff = min(map(score, choices), default=inf)
        if bound < cutoff and not budget.is_spent:
            outcome = solve_pulp(problem, budget, cutoff)
            bound = max(bound, outcome.bound)
            if outcome.values is not None:
                choices.append(self._choice())
                # Counts are whole only to a millionth: a proof is of the value before rounding.
                if (problem.objective.value() or 0) <= bound * (1 + 1e-9) + TOLERANCE:
                    bound = score(choices[-1])
        return min(choices, key=score, default=None), bound

    def _choice(self) -> Allocation:
        return seat(self.candidates, _counts(self._loaded), _counts(self._empty))

    def _operating_cost(self) -> Expression:
        """Section 4.2, z1."""
        loaded = pulp.lpSum(run.loaded_cost * x for run, x in self._loaded.items())
        return loaded + pulp.lpSum(run.empty_cost * y for run, y in self._empty.items())

    def _empty_one_way(self) -> Iterator[Rule]:
        """Section 4.3, y(i, j) · y(j, i) = 0, with a binary for the direction."""
        candidates, empty = self.candidates, defaultdict(list)
        for run, count in self._empty.items():
            empty[run.ends].append(count)
        most = dict(candidates.minimums)
        if candidates.changes.return_sets:
            most = dict.fromkeys(empty, sum(map(candidates.most_needed, candidates.rows)))
        for i, ((a, b), counts) in enumerate(empty.items()):
            if a < b and (b, a) in empty:
                outward = self._base.add_variable(f"w{i}", cat="Binary")
                yield pulp.lpSum(counts) <= most[a, b] * outward
                yield pulp.lpSum(empty[b, a]) <= most[b, a] * (1 - outward)


class _Seating:
    """Passengers on the lines' seats. Nobody changes trains, and a seat is sold again once free."""

    def __init__(
        self, problem: pulp.LpProblem, candidates: Candidates, seats: Mapping[Stops, Expression]
    ) -> None:
        self.riding: dict[tuple[Stops, Ends], Expression] = {}
        self.rules: list[Rule] = []
        carried = defaultdict(list)
        for stops, offered in seats.items():
            if len(stops) == 2:
                carried[stops].append(offered)
                continue
            legs = defaultdict(list)
            for ends in candidates.riders(stops):
                riders = self.riding[stops, ends] = problem.add_variable(f"f{len(self.riding)}", 0)
                carried[ends].append(riders)
                for leg in legs_of(stops, ends):
                    legs[leg].append(riders)
            self.rules += [pulp.lpSum(aboard) <= offered for aboard in legs.values()]
        left = {
            ends: problem.add_variable(f"u{i}", 0) for i, ends in enumerate(candidates.passengers)
        }
        for ends, passengers in candidates.passengers.items():
            self.rules.append(pulp.lpSum(carried[ends]) + left[ends] >= passengers)
        self.unserved = pulp.lpSum(left.values())
        """Section 4.2, z2, except that spare seats on one pair do not make up for another."""


def legs_of(stops: Stops, ends: Ends) -> range:
    """The legs of a line that a pair's passengers ride."""
    return range(stops.index(ends[0]), stops.index(ends[1]))


def seats_by_line(loaded: Counter[CandidateRun]) -> Counter[Stops]:
    seats: Counter[Stops] = Counter()
    for run, count in loaded.items():
        seats[run.stops] += run.seats * count
    return seats


def seat(
    candidates: Candidates, loaded: Counter[CandidateRun], empty: Counter[CandidateRun]
) -> Allocation:
    """Carry as many as these trains can: a solve for the least cost only carries enough."""
    seats = seats_by_line(loaded)
    offers: Riding = {(s, (s[0], s[1])): n for s, n in seats.items() if len(s) == 2}
    if len(offers) < len(seats):
        seating = _Seating(base := pulp.LpProblem("seating"), candidates, seats)
        solve_pulp(posed(base, seating.unserved, seating.rules), Budget(inf))
        offers |= {key: riders.varValue for key, riders in seating.riding.items()}
    waiting, riding = dict(candidates.passengers), {}
    for (stops, ends), offer in offers.items():
        if (riders := round(min(offer, waiting.get(ends, 0)), 6)) > 0:
            riding[stops, ends] = riders
            waiting[ends] -= riders
    unserved = sum(left for left in waiting.values() if left > TOLERANCE)
    return Allocation(loaded, empty, riding, round(unserved, 6))


def _counts(variables: Mapping[CandidateRun, Expression]) -> Counter[CandidateRun]:
    return +Counter({run: round(variable.varValue) for run, variable in variables.items()})
