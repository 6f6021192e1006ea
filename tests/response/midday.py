"""A small incident with sets, tracks and journeys, whose searches end long before their limits."""

from dataclasses import replace
from functools import cache

from solvers.files import load_case
from solvers.railway import Closure


@cache
def midday():
    """The commuter line, with four trains hit. It pays to turn some of them."""
    closure = Closure(segment="kestrel-park_linden-cross", start=715, until=760)
    return replace(load_case("commuter-line"), closures=(closure,))
