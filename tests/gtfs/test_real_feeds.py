from collections import Counter
from datetime import date

import networkx as nx
import pytest

from solvers.files import load_gtfs
from solvers.railway import Closure, Scenario
from solvers.repathing import solve

# The day, its trains, and the range in which the number of cycles looks like the railway.
FEEDS = {
    "caltrain-2016": (date(2016, 4, 13), 92, (0, 0)),
    "bart-2013": (None, 708, (1, 2)),
    "trirail-bom": (None, 78, (0, 0)),
    "de-fernverkehr-2019": (date(2019, 6, 12), 731, (70, 110)),
    "romania": (date(2026, 3, 11), 1705, (25, 40)),
}


@pytest.fixture(scope="module", params=FEEDS)
def real(request, shared):
    day, *expected = FEEDS[request.param]
    return load_gtfs(shared / f"real/gtfs-{request.param}", day=day), *expected


def test_trains_and_cycles(real):
    case, trains, (least, most) = real
    assert len(case.trains) == trains
    graph = nx.Graph((segment.start, segment.end) for segment in case.segments)
    assert least <= len(nx.cycle_basis(graph)) <= most


def test_every_train_starts_and_ends_at_a_depot(real):
    case, _, _ = real
    ends = {case.station[name] for t in case.trains for name in (t.origin, t.destination)}
    assert all(station.depot and station.can_turn for station in ends)


def test_caltrain_has_one_fleet_and_can_turn_on_both_sides_of_menlo_park(shared):
    case = load_gtfs(shared / "real/gtfs-caltrain-2016")
    assert len({kind.stock for kind in case.train_types}) == 1
    assert case.station["ctrwc"].can_turn
    assert case.station["ctpa"].can_turn


def test_nothing_moves_until_a_closure_and_that_costs_more(real):
    case, trains, _ = real
    usual = solve(case)
    assert usual.trains("planned") == trains
    used = Counter(segment for train in case.trains for segment in train.route).most_common()
    for segment, _ in used[len(used) // 4 :: len(used) // 4]:
        assert solve(case, Scenario(closures=[Closure(segment=segment)])).cost > usual.cost


def test_the_rates_are_the_usual_ones_and_few_links_are_doubtful(real):
    case, _, _ = real
    running = next(rule for rule in case.costs if rule.id == "running")
    assert running.mode == 5
    assert sum(running.charges(train.type) for train in case.trains) >= 0.99 * len(case.trains)
    assert sum(bool(segment.doubt) for segment in case.segments) <= 0.01 * len(case.segments)


@pytest.mark.parametrize("real", ["de-fernverkehr-2019"], indirect=True)
def test_german_high_speed_lines_stay_apart(real):
    case, _, _ = real
    lines = {frozenset(case.station[end].name for end in (s.start, s.end)) for s in case.segments}
    assert {"Fulda", "Kassel-Wilhelmshöhe"} in lines
    assert {"Göttingen", "Hildesheim Hbf"} in lines
    assert {"Hannover Hbf", "Wolfsburg Hbf"} in lines
    assert {"Erfurt Hbf", "Leipzig Hbf"} in lines
