import random
import signal
from concurrent.futures import ThreadPoolExecutor
from math import inf
from threading import Event

import highspy
import numpy as np
import pulp
import pytest
from scipy import sparse

from solvers.milp import Budget, LiveModel, SolverError, solve_pulp


def knapsack(items, sides=1):
    rng, problem = random.Random(1), pulp.LpProblem()
    taken = [problem.add_variable(f"x{i}", 0, 1, "Integer") for i in range(items)]
    problem += pulp.lpSum(-rng.randint(50, 99) * x for x in taken)
    for _ in range(sides):
        problem += pulp.lpSum(rng.randint(50, 99) * x for x in taken) <= 37 * items
    return problem


def test_a_finished_solve_has_its_objective_as_bound():
    problem = knapsack(8)
    assert solve_pulp(problem, Budget(60)).bound == pulp.value(problem.objective) < 0


def test_a_stopped_solve_claims_no_more_than_it_proved():
    stop = Event()
    stop.set()
    outcome = solve_pulp(knapsack(40, sides=5), Budget(60, stop))
    assert outcome.bound < solve_pulp(knapsack(40, sides=5), Budget(60)).bound


def test_an_infeasible_model_has_no_values():
    problem = knapsack(3)
    problem += pulp.lpSum(problem.variables()) >= 4
    outcome = solve_pulp(problem, Budget(60))
    assert (outcome.values, outcome.bound) == (None, inf)


def test_a_cutoff_below_the_optimum_is_the_bound():
    assert solve_pulp(knapsack(8), Budget(60), cutoff=-10_000).bound == -10_000


def test_other_users_of_highs_in_the_process_are_no_obstacle():
    def after_another_model():
        knapsack(8).solve(pulp.HiGHS(msg=False, threads=3))
        return solve_pulp(knapsack(8), Budget(60))

    # HiGHS keeps a pool for each thread, so a new thread leaves the other tests' alone.
    with ThreadPoolExecutor() as pool:
        assert pool.submit(after_another_model).result().values is not None


def test_ctrl_c_within_the_callback_comes_through(monkeypatch):
    fire = highspy.highs.HighsCallback.fire

    def fire_at_ctrl_c(*arguments):
        signal.raise_signal(signal.SIGINT)
        fire(*arguments)

    monkeypatch.setattr(highspy.highs.HighsCallback, "fire", fire_at_ctrl_c)
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            solve_pulp(knapsack(40, sides=5), Budget(60))
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, usual)


def test_a_failure_within_highs_is_not_taken_for_a_search_that_found_nothing(monkeypatch):
    monkeypatch.setattr(highspy.highs.HighsCallback, "fire", lambda *_: 1 / 0)
    with pytest.raises(SolverError, match="HiGHS, failed"):
        solve_pulp(knapsack(40, sides=5), Budget(60))


def test_a_row_that_highs_refuses_is_not_left_out_silently():
    problem = knapsack(3)
    problem += 1e30 * problem.variables()[0] <= 1
    with pytest.raises(SolverError, match="refused"):
        solve_pulp(problem, Budget(60))
    (model := LiveModel()).add_columns(np.ones(1), sparse.csc_array((0, 1)))
    with pytest.raises(SolverError, match="refused"):
        model.add_rows(np.zeros(1), np.ones(1), sparse.csr_array([[1e30]]))
