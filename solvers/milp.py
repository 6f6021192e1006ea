"""The one door to PuLP and HiGHS: time limits, the true status, and the bound.

PuLP calls a solve that timed out "Optimal", so the outcome is always read from HiGHS itself.
Every model here is minimised.
"""

import signal
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from math import inf
from threading import Event, current_thread, main_thread
from time import monotonic
from typing import Any

import highspy
import numpy as np
import pulp
from numpy.typing import NDArray
from scipy import sparse

Vector = NDArray[np.float64]
_Status = highspy.HighsModelStatus
_CHOOSE_SIMPLEX = 0
_GRACE_S = 0.3
_REPORTING_SHARE = 0.3
_REFUSED = "it refused a number in the model"


class SolverError(RuntimeError):
    """HiGHS failed. That says nothing of whether a plan exists."""

    def __str__(self) -> str:
        remedy = "Look for costs or counts of an extreme size, and check that memory is free."
        return f"The solver, HiGHS, failed: {self.args[0]}. {remedy}"


class Pacer(Event):
    """A stop signal for work that shares a core. It keeps the work's time, and may pause it."""

    def now(self) -> float:
        """The seconds on the clock by which the work's limit is measured."""
        return monotonic()

    def give_way(self) -> None:
        """Return when the work may go on. It is called wherever the work could end."""


class Budget:
    """The time that a piece of work may take. Setting `stop` from another thread ends it early."""

    def __init__(self, seconds: float, stop: Event | None = None) -> None:
        self._stop = stop or Event()
        self._pacer = stop if isinstance(stop, Pacer) else Pacer()
        self._deadline = self._pacer.now() + seconds

    @property
    def seconds_left(self) -> float:
        return 0.0 if self._stop.is_set() else max(0.0, self._deadline - self._pacer.now())

    @property
    def is_spent(self) -> bool:
        self._pacer.give_way()
        return self.seconds_left == 0

    def share(self, fraction: float) -> "Budget":
        """A budget for one step, which leaves time for the steps after it."""
        return Budget(self.seconds_left * fraction, self._stop)

    def less_reporting(self, seconds_before: float) -> "Budget":
        """What is left for a search, given the seconds that were left before its first plan.

        Putting a plan into figures and words takes a share of as long as it took to make one.
        """
        left_s = self.seconds_left
        kept_s = _REPORTING_SHARE * (seconds_before - left_s) if left_s < inf else 0.0
        return Budget(left_s - kept_s, self._stop) if left_s else self

    def with_grace(self) -> "Budget":
        """A budget for what an answer can hardly do without. It overruns by a moment if need be.

        So a small case gets a whole answer even with no time, or when the search is stopped.
        """
        left_s = 0 if self._stop.is_set() else self._deadline - self._pacer.now()
        return Budget(max(left_s, _GRACE_S + min(left_s, 0)))


@dataclass(frozen=True)
class SolveResult:
    """How an integer solve ended."""

    values: Vector | None
    """The best solution found, if any."""
    bound: float
    """No solution costs less. It never exceeds the cutoff."""


def solve_pulp(problem: pulp.LpProblem, budget: Budget, cutoff: float = inf) -> SolveResult:
    """Solve an integer model, and set its variables' values if a solution was found.

    Solutions that cost `cutoff` or more are of no interest. The objective has no constant.
    """
    interface = pulp.HiGHS(msg=False)
    problem.solverModel = _new_highs()
    interface.buildSolverModel(problem)
    if problem.solverModel.getNumRow() < problem.numConstraints():
        raise SolverError(_REFUSED)
    outcome = _run_integer(problem.solverModel, budget, cutoff)
    if outcome.values is not None:
        for variable in problem.variables():
            variable.varValue = outcome.values[variable.index]
    return outcome


class LiveModel:
    """A model over non-negative variables that grows between solves, keeping its basis.

    PuLP rebuilds a model for each solve, which is too slow for a loop that adds columns.
    """

    def __init__(self, *, gains_columns: bool = False) -> None:
        self._highs = _new_highs()
        if gains_columns:
            # A new column leaves the basis feasible, so HiGHS should be free to go on by primal.
            self._highs.setOptionValue("simplex_strategy", _CHOOSE_SIMPLEX)

    def add_rows(self, lower: Vector, upper: Vector, matrix: sparse.sparray) -> None:
        _require_taken(self._highs.addRows(len(lower), lower, upper, *_entries(matrix.tocsr())))

    def add_columns(self, costs: Vector, matrix: sparse.sparray) -> None:
        count = len(costs)
        lower, upper = np.zeros(count), np.full(count, inf)
        _require_taken(self._highs.addCols(count, costs, lower, upper, *_entries(matrix.tocsc())))

    def set_costs(self, costs: Vector) -> None:
        self._highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)

    def set_bounds(self, lower: Vector, upper: Vector) -> None:
        """Keep each column between two values."""
        self._highs.changeColsBounds(
            len(lower), np.arange(len(lower), dtype=np.int32), lower, upper
        )

    def set_upper(self, rows: Vector, columns: Vector) -> None:
        """Make every row a limit from above, and give every column an upper bound."""
        count = len(rows)
        self._highs.changeRowsBounds(  # type: ignore[attr-defined]
            count, np.arange(count, dtype=np.int32), np.full(count, -inf), rows
        )
        self.set_bounds(np.zeros(len(columns)), columns)

    def solve_relaxed(self, budget: Budget) -> tuple[Vector, Vector] | None:
        """The optimal fractional values and the rows' duals, or None if time ran out."""
        highs = self._highs
        highs.setOptionValue("presolve", "off")
        # The limit is compared with the time of all runs together.
        highs.setOptionValue("time_limit", highs.getRunTime() + budget.seconds_left)
        if highs.run() == highspy.HighsStatus.kError:
            # The basis that was kept may be to blame.
            highs.clearSolver()
            _run(highs)
        if highs.getModelStatus() != _Status.kOptimal:
            return None
        solution = highs.getSolution()
        return np.array(solution.col_value), np.array(solution.row_dual)

    def solve_whole(self, budget: Budget, cutoff: float = inf) -> SolveResult:
        """Solve with every variable an integer. The model stays an integer one."""
        count = self._highs.getNumCol()
        integer = np.full(count, highspy.HighsVarType.kInteger.value, dtype=np.uint8)
        self._highs.changeColsIntegrality(count, np.arange(count, dtype=np.int32), integer)
        return _run_integer(self._highs, budget, cutoff)


def _new_highs() -> highspy.Highs:
    # No thread count is set: HiGHS refuses to run if another model in the process used another.
    highs = highspy.Highs()
    highs.silent()
    return highs


def _entries(matrix: sparse.sparray) -> tuple[int, Any, Any, Any]:
    matrix.sum_duplicates()
    starts, indices = matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32)
    return matrix.nnz, starts, indices, matrix.data.astype(np.float64)


def _require_taken(status: highspy.HighsStatus) -> None:
    if status == highspy.HighsStatus.kError:
        raise SolverError(_REFUSED)


def _run(highs: highspy.Highs) -> None:
    if highs.run() == highspy.HighsStatus.kError:
        status = highs.modelStatusToString(highs.getModelStatus())
        raise SolverError(f'it ended with the status "{status}"')


@contextmanager
def _deferring_ctrl_c() -> Iterator[Event]:
    """Gives an event that Ctrl+C sets, and passes the signal on when the block ends."""
    pressed, usual = Event(), signal.getsignal(signal.SIGINT)
    if current_thread() is not main_thread() or not callable(usual):
        yield pressed
        return
    signal.signal(signal.SIGINT, lambda *_: pressed.set())
    try:
        yield pressed
    finally:
        signal.signal(signal.SIGINT, usual)
        if pressed.is_set():
            usual(signal.SIGINT, None)


def _run_until_spent(highs: highspy.Highs, budget: Budget) -> None:
    """HiGHS swallows whatever is raised in its callback, so nothing may be raised there."""
    with _deferring_ctrl_c() as pressed:

        def interrupt_when_spent(event: Any) -> None:
            # HiGHS keeps a wall clock of its own, so it must not be paused as `is_spent` would.
            if budget.seconds_left == 0 or pressed.is_set():
                event.interrupt()

        highs.cbMipInterrupt.subscribe(interrupt_when_spent)
        _run(highs)


def _run_integer(highs: highspy.Highs, budget: Budget, cutoff: float) -> SolveResult:
    highs.setOptionValue("time_limit", budget.seconds_left)
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.setOptionValue("objective_bound", cutoff)
    # This heuristic has a fixed cost that is many times the whole solve of a small model.
    highs.setOptionValue("mip_heuristic_run_feasibility_jump", False)
    _run_until_spent(highs, budget)

    status, info = highs.getModelStatus(), highs.getInfo()
    found = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    values = np.array(highs.getSolution().col_value) if found else None
    if status in (_Status.kInfeasible, _Status.kObjectiveBound):
        bound = inf
    elif status == _Status.kModelEmpty:
        bound = 0.0
    elif status == _Status.kOptimal:
        bound = info.objective_function_value
    elif status in (_Status.kTimeLimit, _Status.kInterrupt):
        bound = info.mip_dual_bound
    else:
        bound = -inf
    return SolveResult(values, min(bound, cutoff))
