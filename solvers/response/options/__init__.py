"""Really different answers to one incident, priced on the same costs."""

from solvers.response.options.option import Figures, Option, Options
from solvers.response.options.proposing import propose

__all__ = ["Figures", "Option", "Options", "propose"]
