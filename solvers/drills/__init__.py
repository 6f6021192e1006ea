"""Drills: an incident that a trainee answers by hand, marked against the solver's plan."""

from solvers.drills.drill import Decisions, Drill, Setback
from solvers.drills.file import bundled_drills, drill_bytes, read_drill
from solvers.drills.generator import generate
from solvers.drills.marking import Debrief
from solvers.drills.tasks import debrief, task_of

__all__ = [
    "Debrief",
    "Decisions",
    "Drill",
    "Setback",
    "bundled_drills",
    "debrief",
    "drill_bytes",
    "generate",
    "read_drill",
    "task_of",
]
