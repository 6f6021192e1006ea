"""How long an incident will last, from its cause and the time that has passed."""

from solvers.durations.figures import Cause
from solvers.durations.solver import cause_named, causes, with_likely_end

__all__ = ["Cause", "cause_named", "causes", "with_likely_end"]
