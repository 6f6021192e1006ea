"""The default case is sound, and its opening incident shows what Turnout is for."""

from collections import Counter, defaultdict
from dataclasses import replace
from itertools import combinations, pairwise
from math import acos, cos, radians, sin
from statistics import fmean

import pytest

from solvers.files import load_case
from solvers.railway import Closure, Scenario
from solvers.repathing import bottlenecks, check, explain, solve, weight_grid
from solvers.track.passenger_loads import mean_loads
from tests.data.make_eastern_china import FOLDER, make_tables
from tests.data.tables import stale_files

HEADWAY_MIN = 5
EARTH_RADIUS_KM = 6371


@pytest.fixture(scope="module")
def case():
    return load_case(FOLDER)


@pytest.fixture(scope="module")
def opening(case):
    return solve(case)


def runs(case):
    """Each train on each segment of its route, with its calls at the two ends."""
    for train in case.trains:
        for name, (start, end) in zip(train.route, pairwise(case.calls[train.id]), strict=True):
            yield train, case.segment[name], start, end


def test_the_files_are_what_the_generator_writes():
    assert stale_files(FOLDER, make_tables()) == []


def test_trains_start_and_end_at_depots_and_passenger_types_have_stock(case):
    ends = {case.station[name] for t in case.trains for name in (t.origin, t.destination)}
    assert all(station.depot and station.can_turn for station in ends)
    assert all(station.tracks for station in case.stations)
    assert all(bool(kind.stock) == bool(kind.seats) for kind in case.train_types)


def test_the_journeys_fill_the_trains_as_their_passengers_say(case):
    uncounted = [train.model_copy(update={"passengers": None}) for train in case.trains]
    from_journeys = mean_loads(replace(case, trains=uncounted))["G"]
    loads = [(t.passengers, segment.length_km) for t, segment, _, _ in runs(case) if t.passengers]
    assert from_journeys == pytest.approx(fmean(*zip(*loads, strict=True)), rel=0.1)


def test_it_loads_without_warnings(case):
    assert case.warnings == ()


def test_no_segment_is_shorter_than_the_great_circle(case):
    for segment in case.segments:
        a, b = case.station[segment.start], case.station[segment.end]
        lat_a, lat_b, apart = radians(a.lat), radians(b.lat), radians(a.lon - b.lon)
        angle = acos(sin(lat_a) * sin(lat_b) + cos(lat_a) * cos(lat_b) * cos(apart))
        assert segment.length_km >= EARTH_RADIUS_KM * angle, segment.id


def test_every_station_on_a_route_is_timed_within_the_period(case):
    for train in case.trains:
        calls = case.calls[train.id]
        assert tuple(c.station for c in calls) == case.stations_along(train.origin, train.route)
        assert calls[0].departs >= case.settings.period_start
        assert calls[-1].arrives <= case.settings.period_end
        for call in calls[1:-1]:
            dwell_min = call.departs - call.arrives
            assert 2 <= dwell_min <= 20 if call.stops else dwell_min == 0, call


def test_running_times_are_the_fastest_possible_in_whole_minutes(case):
    for train, segment, start, end in runs(case):
        speed_kmh = min(segment.speed_kmh, case.train_type[train.type].speed_kmh)
        assert 0 <= end.arrives - start.departs - 60 * segment.length_km / speed_kmh < 1


def test_the_timetable_has_no_conflicts(case):
    on_segment = defaultdict(list)
    for train, segment, start, end in runs(case):
        on_segment[segment].append((start.departs, end.arrives, start.station, train.id))
    for segment, trains in on_segment.items():
        for first, second in combinations(sorted(trains), 2):
            (enters, leaves, side, _), (next_enters, next_leaves, next_side, _) = first, second
            if side == next_side:
                assert next_enters >= enters + HEADWAY_MIN, (segment.id, first, second)
                assert next_leaves >= leaves + HEADWAY_MIN, (segment.id, first, second)
            elif segment.single_track:
                assert next_enters >= leaves + HEADWAY_MIN, (segment.id, first, second)


def test_the_timetable_is_within_every_capacity(case):
    load = Counter(case.station[call.station] for call in case.timetable)
    for station, trains in load.items():
        assert station.capacity is None or trains <= station.capacity, station.id
    load = Counter((s, s.single_track or start.station) for _, s, start, _ in runs(case))
    for (segment, _), trains in load.items():
        assert trains <= segment.capacity, segment.id


@pytest.mark.parametrize("move_any", [False, True])
@pytest.mark.parametrize(("w_high", "w_low"), [(0, 0), (1, 0), (0, 1)])
def test_nothing_moves_with_nothing_closed(case, move_any, w_high, w_low):
    plan = solve(case, Scenario(closures=(), move_any=move_any, w_high=w_high, w_low=w_low))
    assert plan.trains("planned") == len(case.trains)


def test_the_opening_incident_diverts_many_trains_and_cancels_a_few(case, opening):
    assert opening.status == "optimal"
    assert check(case, Scenario(), opening) == []
    assert 25 <= opening.trains("diverted") <= 45
    assert 2 <= opening.trains("cancelled") <= 6


def test_the_opening_incident_uses_several_corridors(case, opening):
    ways = [told.via for told in explain(case, Scenario(), opening).explanations]
    for corridor in ("Hefei South", "Mingguang", "Yangzhou"):
        assert any(corridor in way for way in ways), corridor


def test_capacity_binds_in_the_opening_incident(case, opening):
    assert sum(place.saving > 0 for place in bottlenecks(case, Scenario(), opening)) >= 3


def test_weights_change_the_opening_plan(case):
    grid = weight_grid(case, Scenario())
    assert 4 <= len(grid.plans) <= 8
    assert min(Counter(cell.plan for cell in grid.cells).values()) >= 5
    assert len({cell.plan for cell in grid.cells if not cell.extrapolates}) >= 2


def test_no_single_closure_is_a_saving_or_sends_a_train_absurdly_far(case):
    usual = solve(case, Scenario(closures=())).cost
    for segment in case.segments:
        plan = solve(case, Scenario(closures=(Closure(segment=segment.id),)))
        assert plan.cost >= usual - 0.01, segment.id
        for assignment in plan.assignments:
            route = case.train[assignment.train].route
            planned_km = sum(case.segment[name].length_km for name in route)
            assert assignment.added_km <= 1.5 * planned_km, (segment.id, assignment.train)


def test_the_yard_is_fed_by_the_freight_trains():
    case = load_case("eastern-china")
    for arrival in case.yard_arrivals[1:]:
        last = case.calls[arrival.id][-1]
        assert (last.station, last.arrives) == ("nanjing-east", arrival.arrives)
    for departure in case.yard_departures:
        first = case.calls[departure.id][0]
        assert (first.station, first.departs) == ("nanjing-east", departure.departs % 1440)
    assert (len(case.yard_arrivals), len(case.yard_departures)) == (18, 17)
