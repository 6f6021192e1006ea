"""From a case and a scenario to a plan, by either method or both."""

from math import inf
from threading import Event
from time import perf_counter

from solvers.milp import Budget
from solvers.parallel.candidates import make_pools
from solvers.parallel.damping import fill_by_damping
from solvers.parallel.exact import solve_exactly
from solvers.parallel.explain import Explainer
from solvers.parallel.overflow import Overflow
from solvers.parallel.plan import Comparison, Method, Plan
from solvers.railway import Case, Scenario

DEFAULT_TIME_LIMIT_S = 30.0
_EXPLAINING_SHARE, _MOST_EXPLAINING_S = 0.35, 3
"""How much of the time is kept for explaining the plan."""


def solve(
    case: Case,
    scenario: Scenario | None = None,
    *,
    method: Method = "damping",
    time_limit_s: float = DEFAULT_TIME_LIMIT_S,
    stop: Event | None = None,
) -> Plan:
    """Move the trains that no longer fit onto parallel routes.

    Args:
        case: The railway and its trains.
        scenario: The closures and any given damping. None is the case's own closures.
        method: "damping" for the paper's method, or "exact" for the integer model.
        time_limit_s: For the search and the explanations. Trains that have no route by then are
            cancelled, with that as their reason.
        stop: Set it from another thread to end the search early.

    Returns:
        What each train does, with the flows and their routes.

    Raises:
        InputError: The scenario names something that the case does not have.
        ValueError: There is no such method.
    """
    if method not in ("damping", "exact"):
        raise ValueError(f'There is no method "{method}". Use "damping" or "exact".')
    started, budget = perf_counter(), Budget(time_limit_s, stop)
    kept_s = min(_EXPLAINING_SHARE * time_limit_s, _MOST_EXPLAINING_S)
    searching, explaining = Budget(time_limit_s - kept_s, stop), budget.with_grace()
    damping = searching.with_grace()
    overflow = Overflow(case, scenario or Scenario())
    pools = make_pools(overflow)
    moves = damped = fill_by_damping(pools, overflow.spare, damping)
    is_proven, timed_out = False, damping.is_spent
    if method == "exact" and not timed_out:
        moves, is_proven = solve_exactly(overflow, pools, damped, searching)
        timed_out = not is_proven
    seconds = perf_counter() - started
    explainer = Explainer(overflow, pools, [*damped, *moves], explaining)
    return explainer.plan(method, moves, seconds, is_proven=is_proven, timed_out=timed_out)


def compare(
    case: Case,
    scenario: Scenario | None = None,
    *,
    time_limit_s: float = DEFAULT_TIME_LIMIT_S,
    stop: Event | None = None,
) -> Comparison:
    """Solve by both methods, on the same trains and generalised lengths.

    Args:
        case: The railway and its trains.
        scenario: The closures and any given damping. None is the case's own closures.
        time_limit_s: How long the exact method may search.
        stop: Set it from another thread to end the search early.

    Returns:
        The two plans, and what the exact one gains.

    Raises:
        InputError: The scenario names something that the case does not have.
    """
    started, budget = perf_counter(), Budget(time_limit_s, stop)
    overflow = Overflow(case, scenario or Scenario())
    pools = make_pools(overflow)
    damped = fill_by_damping(pools, overflow.spare, Budget(inf))
    damping_s = perf_counter() - started
    exact, is_proven = solve_exactly(overflow, pools, damped, budget)
    exact_s = perf_counter() - started
    explainer = Explainer(overflow, pools, [*damped, *exact], Budget(inf))
    return Comparison(
        damping=explainer.plan("damping", damped, damping_s, is_proven=False, timed_out=False),
        exact=explainer.plan("exact", exact, exact_s, is_proven=is_proven, timed_out=not is_proven),
    )
