"""One train's search, against plain shortest paths through a layer for each stop."""

from itertools import pairwise
from math import inf

import numpy as np
import pytest

from solvers.repathing.layers import Layers
from solvers.track.link_graph import LinkGraph
from solvers.track.router import Charges, Router
from solvers.track.track import track_of
from solvers.track.traffic import Journey
from tests.repathing.tiny import random_case


def problem(seed, planned_min=None):
    """Stops anywhere, some of them twice or out of reach. Every fourth journey is a round trip."""
    rng = np.random.default_rng(seed)
    track = track_of(random_case(seed, stations=25, segments=25 + seed % 12, trains=0)[0])
    origin, *stops, destination = rng.integers(25, size=8).tolist()
    destination = destination if seed % 4 else origin
    journey = Journey("express", origin, destination, (), tuple(stops), (), planned_min)
    links = LinkGraph(track, [*journey.stations, *rng.integers(25, size=5)])
    per_arc = np.where(rng.random(track.arc_count) < 0.05, inf, rng.random(track.arc_count) * 30)
    charges = Charges(links.total(per_arc), per_minute=2, per_stop=rng.choice([0, 20, 80, 500]))

    def cost(arcs):
        along = list(arcs)
        assert all(track.head[a] == track.tail[b] for a, b in pairwise(along))
        assert (track.tail[along[0]], track.head[along[-1]]) == (origin, destination)
        missed = journey.missed_stops(track.stations(arcs))
        late_min = journey.minutes(track)[along].sum() - (planned_min or inf)
        return per_arc[along].sum() + charges.per_stop * len(missed) + 2 * max(0, late_min)

    return Router(links, journey), charges, cost


@pytest.mark.parametrize("seed", range(40))
def test_stops_are_served_or_missed_as_in_the_layers(seed):
    router, charges, cost = problem(seed)
    least = Layers(router).least_through(charges).min()
    assert router.best(charges, least - 0.01 if least < inf else inf) is None
    if least < inf:
        found = router.best(charges, least + 0.01)
        assert found.bound == pytest.approx(least) == cost(found.arcs)


def test_a_quick_search_brackets_the_cheapest_route():
    unsure = 0
    for seed in range(40):
        router, charges, cost = problem(seed, planned_min=60 + 5 * seed)
        if best := router.best(charges):
            quick = router.best(charges, quick=True)
            assert best.bound == pytest.approx(cost(best.arcs))
            assert quick.bound - 1e-6 <= best.bound <= cost(quick.arcs) + 1e-6
            unsure += not quick.is_cheapest
    assert unsure


def test_a_limit_or_an_earlier_search_does_not_hide_the_cheapest_route():
    for seed in range(40):
        router, charges, cost = problem(seed, planned_min=60 + 5 * seed)
        if best := router.best(charges):
            assert router.best(charges, best.bound - 0.01) is None
            assert cost(router.best(charges, best.bound + 0.01).arcs) == pytest.approx(best.bound)
            dearer = charges.plus(np.linspace(0, 9, len(charges.per_link)))
            afresh = problem(seed, planned_min=60 + 5 * seed)[0].best(dearer)
            assert router.best(dearer, afresh.bound + 1).bound == pytest.approx(afresh.bound)
