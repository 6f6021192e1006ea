import pytest

from solvers.railway import Closure, Scenario
from solvers.repathing import solve
from tests.gtfs.feeds import LINE, TIMES, WEEK, case, notes, track

LOCAL = "A 8:00, B 8:10, C 8:20, D 8:30"
ONE_LINE = "A-B B-C C-D"


@pytest.mark.parametrize(
    "trips",
    [
        (LOCAL, "A 9:00, D 9:18"),
        ("A 8:00, B 8:10, D 8:26", "A 9:00, C 9:16, D 9:26"),
        ("A 8:00, B 8:10, D 8:26", "D 9:00, C 9:10, A 9:26"),
        ("A 8:00, C 8:16", "B 9:00, D 9:16", "A 7:00, B 7:10"),
        (LOCAL, "A 9:00, D 9:20, B 9:40"),
    ],
    ids=["express", "none stops everywhere", "served one way", "staggered", "reversing"],
)
def test_one_line(trips):
    assert track(case(*trips)) == ONE_LINE


def test_a_shuttle_along_a_long_hop():
    at = LINE | {"B": (5, 0), "C": (25, 0)}
    assert track(case("A 8:00, D 8:25", "B 9:00, C 9:18", at=at)) == ONE_LINE


def test_a_horseshoe():
    at = {"A": (0, 0), "B": (3, 5.5), "C": (6, 0)}
    assert track(case("A 8:00, B 8:08, C 8:16", "A 9:00, C 9:14", at=at)) == "A-B B-C"


def test_lines_on_the_two_banks_of_a_river_stay_apart():
    at = LINE | {"X": (9.5, 1.4), "Y": (19.5, 1.4)}
    assert track(case(LOCAL, "A 8:05, X 8:15, Y 8:25, D 8:36", at=at)) == "A-B A-X B-C C-D D-Y X-Y"


def test_a_train_does_not_go_far_back_through_the_station_that_it_has_left():
    railway = case(LOCAL, "B 10:00, E 10:15, C 10:35", at=LINE | {"E": (10, 12)})
    assert railway.train["2"].route == ("B-E", "C-E")


def test_the_stops_of_other_days_shape_the_track():
    calendar = WEEK + "s,1,1,1,1,1,0,0,20260302,20260329\nsun,0,0,0,0,0,0,1,20260302,20260329"
    trips = "route_id,service_id,trip_id\nr,s,1\nr,sun,2"
    [express] = case("A 9:00, D 9:20", LOCAL, calendar=calendar, trips=trips).trains
    assert express.route == ("A-B", "B-C", "C-D")


def test_a_high_speed_line_is_kept():
    at = {"A": (0, 0), "B": (30, 12), "C": (60, 12), "D": (90, 0)}
    both = case("A 8:00, B 8:20, C 8:40, D 9:00", "A 9:00, D 9:25", at=at)
    assert both.train["2"].route == ("A-D",)


def test_the_third_side_of_a_triangle_is_kept():
    at = {"W": (-3, 0), "J": (0, 1), "E": (3, 0), "N": (0, 5)}
    trips = "W 8:00, J 8:04, N 8:08", "E 8:00, J 8:04, N 8:08", "W 8:00, E 8:07"
    assert track(case(*trips, at=at)) == "E-J E-W J-N J-W"


@pytest.mark.parametrize("other", ["Tramway,0", "Bus 7,2"])
def test_modes_do_not_share_track(other):
    routes = f"route_id,route_long_name,route_type\nr,Express,2\nt,{other}"
    trips = "route_id,service_id,trip_id\nr,s,1\nt,s,2"
    city = case("A 9:00, D 9:20", LOCAL, routes=routes, trips=trips)
    assert track(city) == "A-B A-D B-C C-D"
    assert solve(city, Scenario(closures=[Closure(segment="A-D")])).trains("cancelled") == 1


def test_a_round_trip():
    [train] = case("A 8:00, B 8:10, C 8:20, A 8:40").trains
    assert (train.destination, train.route) == ("A", ("A-B", "B-C", "B-C", "A-B"))


@pytest.mark.parametrize("position", [(), (3000, 500), (0, 20_000)], ids=["none", "far", "invalid"])
def test_a_station_with_no_credible_position(position):
    line = case(LOCAL, "A 9:00, D 9:20", at=LINE | {"B": position})
    assert track(line) == ONE_LINE
    assert line.station["B"].lat is None
    assert line.station["A"].lat == 1
    assert 'position for 1 station, such as "B"' in notes(line)


def test_a_feed_with_no_positions():
    assert track(case(LOCAL, "A 9:00, D 9:22", at=dict.fromkeys(LINE, ()))) == ONE_LINE


@pytest.mark.parametrize(("along", "km"), [(12, 12), (12_000, 12), (7.4565, 12), (0, 11), (90, 11)])
def test_length_is_the_feeds_own_if_credible(along, km):
    rows = f"{TIMES},shape_dist_traveled\n1,A,1,8:00,8:00,0\n1,B,2,8:10,8:10,{along}"
    short = case("", stop_times=rows)
    assert short.segment["A-B"].length_km == pytest.approx(km, abs=0.011)
    assert short.segment["A-B"].speed_kmh == short.train_type["Local"].speed_kmh == 6 * km


@pytest.mark.parametrize(("along", "noted"), [((12, 24), 0), ((20, 21), 1), ((90, 180), 2)])
def test_a_distance_that_is_not_credible_gets_one_note(along, noted):
    rows = ["1,A,1,8:00,8:00,0", f"1,B,2,8:10,8:10,{along[0]}", f"1,C,3,8:20,8:20,{along[1]}"]
    rows += ["2,A,1,9:00,9:00,0", "2,B,2,9:10,9:10,"]
    at = {"A": (0, 0), "B": (10, 0), "C": (20, 0)}
    times = "\n".join([f"{TIMES},shape_dist_traveled", *rows])
    notes = [n for n in case("", "", at=at, stop_times=times).notes if "shape_dist" in n.cause]
    assert len(notes) == bool(noted)
    for note in notes:
        assert (note.source, note.row) == ("stop_times.txt", 5 - noted)
        assert f"concerns {noted} row" in note.cause


@pytest.mark.parametrize("passes", [0, 1], ids=["a stop", "a passing point"])
def test_a_short_cut_is_no_saving(passes):
    at = {"A": (0, 0), "B": (5, 200), "C": (10, 0)}
    rows = ["1,A,1,8:00,8:00,0,0", f"1,B,2,10:00,10:00,{passes},{passes}", "1,C,3,12:00,12:00,0,0"]
    rows += ["2,A,1,8:00,8:00,0,0", "2,C,2,8:10,8:10,0,0"]
    times = "\n".join([f"{TIMES},pickup_type,drop_off_type", *rows])
    detour = case("", "", at=at, stop_times=times)
    plan = solve(detour, Scenario(closures=[Closure(segment="A-B")]))
    assert plan.trains("diverted") == 1
    assert plan.cost >= solve(detour).cost
