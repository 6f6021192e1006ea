"""Solving on behalf of browser tabs: remembered, watched, stopped, and sharing the cores."""

from dashboard.jobs.lanes import Job, Jobs
from dashboard.jobs.turns import FirstAnswer, Refinement

__all__ = ["FirstAnswer", "Job", "Jobs", "Refinement"]
