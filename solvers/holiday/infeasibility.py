"""Which limits leave no room for the minimum service."""

from collections.abc import Sequence
from math import inf

import pulp

from solvers.holiday.candidates import Candidates
from solvers.holiday.model import Rule, counters, minimum_service, posed, sets_return, within
from solvers.milp import Budget, solve_pulp
from solvers.railway import InputError, Problem
from solvers.words import counted

_Demanded = tuple[str, list[Rule]]


def infeasibility_error(candidates: Candidates, budget: Budget) -> InputError:
    """The error that names limits which cannot all hold, though without any one the rest can."""
    base, budget = pulp.LpProblem("clash"), budget.with_grace()
    counts = counters(base, "n", candidates.runs)
    suspects: list[_Demanded] = [
        (
            f"{candidates.label(ends)} needs at least {counted(n, 'train')}",
            [minimum_service(counts, candidates, ends)],
        )
        for ends, n in candidates.minimums.items()
    ]
    suspects += [(str(cap), [within(counts, cap)]) for cap in candidates.caps]
    if candidates.changes.return_sets:
        suspects.append(("every train set must return", sets_return(counts)))

    def cannot_hold(some: Sequence[_Demanded]) -> bool:
        rules = [rule for _, group in some for rule in group]
        return bool(rules) and solve_pulp(posed(base, pulp.lpSum([]), rules), budget).bound == inf

    # Dropping whole blocks first takes few solves, since most limits have no part in the conflict.
    size = len(suspects)
    while size > 1 and not budget.is_spent:
        size = (size + 1) // 2
        for start in reversed(range(0, len(suspects), size)):
            rest = suspects[:start] + suspects[start + size :]
            if not budget.is_spent and cannot_hold(rest):
                suspects = rest
    cause = f"The minimum service does not fit: {'; '.join(words for words, _ in suspects)}."
    if budget.is_spent:
        cause = "The minimum service does not fit. The time limit ran out before it was clear why."
        return InputError([Problem(cause, "Allow more time, or lower some min_trains.")])
    remedy = "Lower one of these min_trains, or ease one of the other limits."
    return InputError([Problem(cause, remedy)])
