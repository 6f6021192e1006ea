"""Made-up feeds that could lead to track which is not there."""

import pytest

from solvers.railway import Closure, Scenario
from solvers.repathing import solve
from tests.gtfs.feeds import LINE, TIMES, WEEK, case, notes, track

LOCAL = "A 8:00, B 8:10, C 8:20, D 8:30"
ONE_LINE = "A-B B-C C-D"
SQUARE = {"A": (0, 0), "B": (14, 0), "C": (14, 22), "D": (0, 22)}
STOPS = "stop_id,stop_name,stop_lat,stop_lon\n"


def after_closing(imported, segment):
    plan = solve(imported, Scenario(closures=[Closure(segment=segment)]))
    return plan.trains("diverted"), plan.trains("cancelled")


def doubts(imported):
    return {segment.id: segment.doubt for segment in imported.segments if segment.doubt}


@pytest.mark.parametrize("north", [(1.4, 0.45), (1.4, 0), (0.2, 0.1)])
def test_no_train_runs_through_a_neighbouring_terminus(north):
    at = {"P": (0, 0), "N": north, "W": (7, 0), "E": (21, 0)}
    city = case("W 8:00, N 8:10", "W 8:05, P 8:16", "E 7:50, W 8:10, P 8:21", at=at)
    assert track(city) == "E-W N-W P-W"
    assert after_closing(city, "N-W") == (0, 1)


def test_a_terminus_stays_one_where_a_few_trains_reverse():
    at = {"P": (0, 0), "N": (1.4, 0.4), "W": (7, 0), "V": (7, 4)}
    ending = [f"W {hour}:00, N {hour}:10" for hour in range(8, 13)]
    city = case(*ending, "W 7:00, N 7:10, V 7:30", "W 8:05, P 8:16", at=at)
    assert city.train["7"].route == ("P-W",)


def test_an_express_passes_a_station_where_trains_end_from_both_sides():
    at = LINE | {"B": (10, 1)}
    assert track(case("A 8:00, B 8:10", "C 8:00, B 8:10", "A 9:00, C 9:15", at=at)) == "A-B B-C"


@pytest.mark.parametrize(
    ("km", "aside", "express"),
    [
        (9.3, 0, "X 8:51, A 9:00, C 9:07, Y 9:16"),
        (9.3, 2, "A 9:00, C 9:07"),
        (30, 0, "A 9:00, C 9:20"),
        (30, 7, "X 8:52, A 9:00, C 9:22"),
    ],
    ids=["quick everywhere", "short", "straight", "as quick where it shares the line"],
)
def test_a_fast_express_gets_no_line_of_its_own(km, aside, express):
    at = {"X": (-21.4, 0), "A": (0, 0), "B": (km, aside), "C": (2 * km, 0), "Y": (2 * km + 21.4, 0)}
    line = case("X 7:45, A 8:00, B 8:25, C 8:50, Y 9:05", express, at=at)
    assert track(line) == "A-B A-X B-C C-Y"
    assert after_closing(line, "A-B") == (0, 2)


def test_a_trip_that_never_runs_lays_no_track():
    calendar = WEEK + "s,1,1,1,1,1,0,0,20260302,20260329\nnever,0,0,0,0,0,0,0,20260302,20260329"
    trips = "route_id,service_id,trip_id\nr,s,1\nr,never,2"
    line = case(LOCAL, "A 0:01, D 0:15", at=SQUARE, calendar=calendar, trips=trips)
    assert track(line) == ONE_LINE
    assert "trips.txt, row 3: The trip runs on no day" in notes(line)


def test_dummy_times_lay_no_short_cut():
    assert track(case(LOCAL, "A 0:01, D 0:02")) == ONE_LINE


def with_second_trip(route="", **columns):
    routes = f"route_id,route_long_name,route_type\nr,RE1,2\nq,{route},2"
    heading, cells = ",".join(columns), ",".join(columns.values())
    trips = f"route_id,service_id,trip_id,{heading}\nr,s,1,\nq,s,2,{cells}"
    runs = "A 8:00, B 8:10, C 8:25, D 8:35", "A 22:00, D 22:30"
    return case(*runs, at=SQUARE, routes=routes, trips=trips)


@pytest.mark.parametrize(
    "mark",
    [
        {"route": "Rail replacement bus"},
        {"route": "Schienenersatzverkehr Alder - Damson"},
        {"route": "SEV S1"},
        {"route": "Car TER"},
        {"route": "Amtrak Thruway Connecting Service"},
        {"route": "Autocar de substitution"},
        {"route": "Bus sostitutivo"},
        {"route": "Zastępcza komunikacja autobusowa"},
        {"route": "Ersättningsbuss"},
        {"route": "代行バス"},
        {"route": "Автобус 12"},
        {"route": "RE1 (Bus)"},
        {"route": "Bus Alder - Damson"},
        {"trip_short_name": "BUS 9101"},
        {"trip_headsign": "Damson by bus"},
        {"trip_route_type": "3"},
        {"trip_route_type": "714"},
    ],
    ids=str,
)
def test_no_train_is_diverted_along_a_road(mark):
    assert after_closing(with_second_trip(**mark), "B-C") == (0, 1)


@pytest.mark.parametrize(
    "name", ["Busan", "Bus Station", "Airport - Bus Terminal", "Sevenoaks", "Coachella Valley"]
)
def test_a_place_with_such_a_name_is_no_bus(name):
    assert after_closing(with_second_trip(name, trip_headsign=name), "B-C") == (1, 0)


def with_a_second_stop(name, lon):
    stops = STOPS + "A,Alder,50,10\nB,Birch,50,10.2\nC,Cedar,50,10.4\nE,Elm,50.15,10.2\n"
    runs = "A 8:00, B 8:10, C 8:20", "A 9:00, E 9:15, C2 9:30"
    return case(*runs, stops=f"{stops}C2,{name},50,{lon}")


@pytest.mark.parametrize(
    ("name", "lon"),
    [
        ('"Cedar, Station"', 10.4),
        ("Zeder", 10.4002),
        ("Cédar Gl. 5", 10.403),
        ("Cedar Hbf", 10.403),
        ("Cedar站", 10.403),
    ],
)
def test_two_names_for_one_spot_are_one_station(name, lon):
    ring = with_a_second_stop(name, lon)
    assert after_closing(ring, "B-C") == (1, 0)
    assert ring.station["C"].gtfs_stops == ("C", "C2")
    assert "stops.txt, row 6" in notes(ring)


def test_a_neighbour_with_a_name_of_its_own_stays_apart():
    assert "C2" in with_a_second_stop("Cedar Suburban", 10.403).station


@pytest.mark.parametrize(
    "wrong",
    [
        {"C": "49.766798,-7.557145", "D": "49.766798,-7.557145"},
        {"C": "50.5,10.5", "D": "50.5,10.5"},
        {"C": "10.4,50", "D": "10.6,50"},
        {"E": "50,-10.8", "F": "50,-11"},
        dict.fromkeys("CDE", "50.05,10.6"),
    ],
    ids=["false origin", "the region's centre", "swapped", "sign lost", "three at one spot"],
)
def test_neighbours_with_wrong_positions(wrong):
    at = {name: f"50,{10 + 0.2 * k}" for k, name in enumerate("ABCDEF")} | wrong
    stops = STOPS + "\n".join(f"{name},{name},{position}" for name, position in at.items())
    line = case(f"{LOCAL}, E 8:40, F 8:50", stops=stops)
    assert [station.id for station in line.stations if station.lat is None] == list(wrong)
    assert [s.length_km for s in line.segments] == pytest.approx([15.7] * 5, abs=0.05)
    assert f"stops.txt, row {2 + list(at).index(min(wrong))}: There is no credible" in notes(line)


def test_one_stop_id_for_two_distant_stations():
    at = LINE | {"X": (900, 0), "Y": (910, 0), "Z": (930, 0), "Q": (940, 0)}
    both = case(LOCAL, "X 8:00, Y 8:10, B 8:20, Z 8:30, Q 8:40", at=at)
    assert max(segment.length_km for segment in both.segments) < 12
    assert sum(station.name == "B" for station in both.stations) == 2


@pytest.mark.parametrize(("along", "km"), [(10.9, 17.54), (18, 18), (11.1, 11.12)])
def test_the_unit_of_distances_on_a_winding_line(along, km):
    rows = f"{TIMES},shape_dist_traveled\n1,A,1,8:00,8:00,0\n1,B,2,8:10,8:10,{along}"
    line = case("", at={"A": (0, 0), "B": (0, 11.1195)}, stop_times=rows)
    assert line.segment["A-B"].length_km == km


def test_a_stated_distance_shows_that_a_quick_train_takes_the_winding_line():
    at = {"A": (0, 0), "B": (20, 20), "C": (40, 0)}
    rows = ["1,A,1,8:00,8:00,0", "1,B,2,8:40,8:40,30", "1,C,3,9:20,9:20,60", "2,A,1,9:00,9:00,0"]
    for km, expected in ((60, "A-B B-C"), (43, "A-B A-C B-C")):
        times = "\n".join([f"{TIMES},shape_dist_traveled", *rows, f"2,C,2,9:35,9:35,{km}"])
        assert track(case("", "", at=at, stop_times=times)) == expected


@pytest.mark.parametrize(("expresses", "doubtful"), [(1, ["A-D"]), (3, [])])
def test_a_second_line_that_rests_on_one_trip_is_doubtful(expresses, doubtful):
    at = {"A": (0, 0), "B": (30, 12), "C": (60, 12), "D": (90, 0)}
    quick = [f"A {9 + k}:00, D {9 + k}:25" for k in range(expresses)]
    assert list(doubts(case("A 8:00, B 8:20, C 8:40, D 9:00", *quick, at=at))) == doubtful


def test_a_filled_gap_is_doubtful_only_if_it_makes_a_ring():
    at = LINE | {"E": (15, 30)}
    line = "A 8:00, B 8:10", "C 8:00, D 8:10", "A 9:00, D 9:25"
    assert doubts(case(*line, at=at)) == {}
    ring = case(*line, "A 7:00, E 7:30, D 8:00", at=at)
    assert doubts(ring) == {"B-C": "No train calls at its ends in turn. It fills a gap for 1 trip."}


def test_only_a_train_with_a_short_cut_is_spared_the_rates_for_a_km():
    at = {"A": (0, 0), "B": (5, 400), "C": (10, 0)}
    both = case("A 8:00, B 12:00, C 16:00", "A 8:00, C 8:10", at=at)
    assert [train.type for train in both.trains] == ["Local (indirect)", "Local"]
    assert {(r.mode, r.train_type) for r in both.costs if r.per == "km"} == {(5, ("Local",))}
    usual = solve(both).cost
    for segment in both.segments:
        assert solve(both, Scenario(closures=[Closure(segment=segment.id)])).cost > usual
