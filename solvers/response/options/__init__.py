"""Really different answers to one incident, priced on the same costs."""

from solvers.response.options.courses import MEASURES as MEASURES
from solvers.response.options.courses import action_words as action_words
from solvers.response.options.courses import buses_in as buses_in
from solvers.response.options.option import Figures, Option, Options
from solvers.response.options.proposing import propose

__all__ = ["Figures", "Option", "Options", "propose"]
