"""How late trains run, and the chance that one delay outgrows another."""

from collections.abc import Mapping
from typing import get_args

import numpy as np
from numpy.typing import ArrayLike

from solvers.fuzzy import Outline, Triangle
from solvers.railway import InsertionChanges
from solvers.railway.trains import Accuracy
from solvers.track.track import Floats

TERMS: tuple[Accuracy, ...] = get_args(Accuracy)
USUAL_MEANS_MIN = dict(
    zip(
        TERMS,
        (Triangle(*t) for t in ((0.5, 1, 2), (1, 2, 4), (2, 4, 7), (4, 8, 14), (8, 15, 30))),
        strict=True,
    )
)
# The paper's Figure 3 is lost, so its five shares of the gap are spread evenly.
SHARES_OF_GAP = {
    term: Triangle(max(0.01, peak - 0.2), peak, min(1, peak + 0.2))
    for term, peak in zip(TERMS, (0.1, 0.3, 0.5, 0.7, 0.9), strict=True)
}
_LEAST_MEAN_MIN = 1e-3


def chance_later(a: ArrayLike, b: ArrayLike, slack_min: ArrayLike) -> Floats:
    """The chance that one Erlang-2 delay exceeds another by the slack.

    Eqs. 8 and 9 hold for a slack of 0 or more; below that, the two delays change places.

    Args:
        a: The first delay's rate per minute, which is 2 over its mean.
        b: The other delay's rate.
        slack_min: The minutes by which the first must exceed the other.

    Returns:
        The chances, in the shape that the arguments broadcast to.
    """
    is_short = np.less(slack_min, 0)
    if is_short.any():
        swapped = 1 - chance_later(b, a, np.abs(slack_min))
        return np.where(is_short, swapped, chance_later(a, b, np.abs(slack_min)))
    lead, share = np.multiply(a, slack_min), np.divide(a, np.add(a, b))
    return np.asarray(np.exp(-lead) * (1 - share) ** 2 * (1 + lead + 2 * share))


def fuzzy_chance(first_mean: Floats, second_mean: Floats, slack_min: Floats) -> Floats:
    """`chance_later` for fuzzy mean delays, each row the points of an `Outline`.

    The chance rises with the first mean and falls with the second, so a cut's ends pair crosswise.
    """
    return chance_later(2 / first_mean, 2 / second_mean[..., ::-1], slack_min[:, None])


def means_of(changes: InsertionChanges) -> Mapping[Accuracy, Triangle]:
    """Each term's mean delay: in minutes, or on the relative scale as a share of the gap."""
    return SHARES_OF_GAP if changes.relative else {**USUAL_MEANS_MIN, **changes.terms}


def mean_points(changes: InsertionChanges) -> Floats:
    """The same, as a row of points for each term."""
    means = means_of(changes)
    return np.maximum(_LEAST_MEAN_MIN, [Outline.of(means[term]).points for term in TERMS])
