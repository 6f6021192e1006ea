"""What the page's and the deck's pictures share: the maps' legend, and the cost axis."""

from collections.abc import Iterable, Sequence
from math import ceil, floor, log10

from dashboard.components.minimap import Drawing
from dashboard.components.theme import LIGHT
from solvers.fuzzy import Triangle

_MOST_STEPS = 7


def legend(drawings: Sequence[Drawing]) -> list[tuple[str, str, str]]:
    """A sign, its colour and its meaning, for each kind of mark that is on the maps."""
    halts = {outcome for drawing in drawings for _, outcome in drawing.halts}
    kinds = (
        (any(d.closed for d in drawings), "×", LIGHT.closed, "Closure"),
        (any(d.restricted for d in drawings), "▬", LIGHT.restricted, "Restriction"),
        (any(d.detours for d in drawings), "▬", LIGHT.detour, "Detour, wider for more trains"),
        ("held" in halts, "●", LIGHT.held, "Trains held"),
        ("turned" in halts, "●", LIGHT.turned, "Trains turned short"),
        (True, "—", LIGHT.fast_track, "Track, not to scale"),
    )
    return [(sign, colour, meaning) for is_drawn, sign, colour, meaning in kinds if is_drawn]


def ticks(costs: Iterable[Triangle]) -> list[int]:
    """Round amounts that span all the triangles, with room for the figures at their feet."""
    ends = [end for cost in costs for end in (cost.low, cost.high)]
    room = 0.14 * (max(ends) - min(ends) or abs(ends[0])) + 1
    low, high = min(ends) - room, max(ends) + room
    least = max(1, (high - low) / _MOST_STEPS)
    step = next(s for m in (1, 2, 5, 10) if (s := m * 10 ** floor(log10(least))) >= least)
    return [n * step for n in range(floor(low / step), ceil(high / step) + 1)]
