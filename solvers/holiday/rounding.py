"""Solving a large model from its fractional optimum, where HiGHS alone takes seconds to start."""

from collections.abc import Iterator, Mapping, Sequence
from math import ceil, floor, inf

import pulp

from solvers.milp import Budget, solve_pulp

_NOISE = 1e-6
_QUICK_S = 0.4

_Bounds = dict[pulp.LpVariable, tuple[float, float | None]]


class Relaxation:
    """A problem's optimum when trains may be fractions. `counts` has each run's two ends."""

    def __init__(
        self,
        problem: pulp.LpProblem,
        counts: Mapping[pulp.LpVariable, frozenset[str]],
        riders: Sequence[pulp.LpVariable],
        budget: Budget,
    ) -> None:
        self._problem, self._budget = problem, budget
        whole = [variable for variable in problem.variables() if variable.cat == pulp.LpInteger]
        for variable in whole:
            variable.cat = pulp.LpContinuous
        outcome = solve_pulp(problem, budget)
        for variable in whole:
            variable.cat = pulp.LpInteger
        is_solved = outcome.values is not None and not budget.is_spent
        self.bound = outcome.bound if is_solved or outcome.bound == inf else 0.0
        self._counts = {count: count.varValue for count in counts if is_solved}
        used = {counts[count] for count, value in self._counts.items() if value > _NOISE}
        self._idle = [count for count, ends in counts.items() if ends not in used]
        self._riders = {flow: flow.varValue for flow in riders if is_solved}

    def roundings(self, budget: Budget) -> Iterator[None]:
        """Pauses each time that the problem's variables hold a whole solution."""
        if not self._counts:
            return
        down = {count: floor(value + _NOISE) for count, value in self._counts.items()}
        # Quick, but dear: passengers stay on their lines, and trains are added where some run.
        above: _Bounds = {count: (least, None) for count, least in down.items()}
        above |= dict.fromkeys(self._idle, (0, 0))
        above |= {flow: (value, value) for flow, value in self._riders.items()}
        quick = self._budget.share(0.1) if budget.seconds_left < _QUICK_S else budget.share(0.7)
        yield from self._solved(above, quick)
        if self._riders:
            # Each count goes up or down, and passengers may swap among the lines that they ride.
            near: _Bounds = {
                n: (down[n], ceil(value - _NOISE)) for n, value in self._counts.items()
            }
            near |= {flow: (0, 0) for flow, value in self._riders.items() if value < _NOISE}
            yield from self._solved(near, budget.share(0.8))

    def _solved(self, bounds: _Bounds, budget: Budget) -> Iterator[None]:
        if budget.is_spent:
            return
        for variable, (low, high) in bounds.items():
            variable.bounds(low, high)
        outcome = solve_pulp(self._problem, budget)
        for variable in bounds:
            variable.bounds(0, None)
        if outcome.values is not None:
            yield
