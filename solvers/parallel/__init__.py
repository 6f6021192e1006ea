"""Shifting flows between parallel routes by damping (Lin, Wu, Liu, Wang and Liu), and exactly."""

from solvers.parallel.checker import check
from solvers.parallel.plan import Assignment, Comparison, Factors, Flow, ParallelRoute, Plan, Round
from solvers.parallel.solver import compare, solve

__all__ = [
    "Assignment",
    "Comparison",
    "Factors",
    "Flow",
    "ParallelRoute",
    "Plan",
    "Round",
    "check",
    "compare",
    "solve",
]
