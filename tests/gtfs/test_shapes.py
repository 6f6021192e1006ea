"""Made-up feeds with shapes.txt."""

import pytest

from solvers.railway import Closure, Scenario
from solvers.repathing import solve
from tests.gtfs.feeds import KM_PER_DEGREE, case, notes, track

ENDS = {"A": (0, 0), "B": (12, 0)}
ARCH = [(0, 0), (3, 4), (6, 3.99), (9, 4), (12, 0)]


def shaped(*trips, at, rows=""):
    """A case from pairs of a trip and the points of its shape, in km."""
    points = [
        f"s{number},{1 + y / KM_PER_DEGREE},{1 + x / KM_PER_DEGREE},{sequence}"
        for number, (_, line) in enumerate(trips, 1)
        for sequence, (x, y) in reversed(list(enumerate(line)))
    ]
    names = [f"r,s,{n},{n},s{n}" for n in range(1, len(trips) + 1)]
    return case(
        *(calls for calls, _ in trips),
        at=at,
        trips="\n".join(["route_id,service_id,trip_id,trip_short_name,shape_id", *names]),
        shapes="\n".join(["shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence", *points, rows]),
    )


def bends_in_km(segment):
    return [tuple(round((d - 1) * KM_PER_DEGREE) for d in bend[::-1]) for bend in segment.bends]


@pytest.mark.parametrize("calls", ["A 8:00, B 8:15", "B 8:00, A 8:15"])
def test_a_shape_gives_the_length_and_the_bends(calls):
    line = shaped((calls, ARCH), at=ENDS)
    assert line.segment["A-B"].length_km == pytest.approx(16, abs=0.02)
    assert bends_in_km(line.segment["A-B"]) == [(3, 4), (9, 4)]
    assert ("read backwards" in notes(line)) == calls.startswith("B")


@pytest.mark.parametrize(
    ("points", "note"),
    [
        ([(0, 0), (12, 0)], "shapes.txt, row 2: The shape is only straight lines"),
        ([(x, 0) for x in range(13)], "shapes.txt, row 2: The shape is only straight lines"),
        ([(x, y + 3) for x, y in ARCH], "shapes.txt, row 2: The shape is not used where"),
        ([], "trips.txt, row 2: The trip's shape is not in shapes.txt"),
    ],
    ids=["straight", "straight with many points", "far", "absent"],
)
def test_a_shape_that_cannot_be_trusted(points, note):
    line = shaped(("A 8:00, B 8:15", points), at=ENDS)
    assert line.segment["A-B"].shape == ""
    assert line.segment["A-B"].length_km == pytest.approx(13.2, abs=0.02)
    assert note in notes(line)


def test_a_bad_point_or_a_bad_file_is_no_reason_to_refuse():
    line = shaped(("A 8:00, B 8:15", ARCH), at=ENDS, rows="s1,north,1,7\ns1,0,0,8\ns1")
    assert line.segment["A-B"].length_km == pytest.approx(16, abs=0.02)
    assert "shapes.txt, row 7: The point has no valid position" in notes(line)
    assert "3 rows" in notes(line)
    trips = "route_id,service_id,trip_id,shape_id\nr,s,1,s1"
    assert "shapes.txt" in notes(case("A 8:00, B 8:15", trips=trips, shapes="shape_id,x\ns1,1"))


def test_each_express_takes_the_line_of_its_shape_and_no_closure_is_a_saving():
    at = ENDS | {"N": (6, 4), "S": (6, -1)}
    south = [(0, 0), (3, -1), (9, -1), (12, 0)]
    ring = shaped(
        ("A 8:00, N 8:08, B 8:16", ARCH),
        ("A 8:00, S 8:07, B 8:14", south),
        ("A 9:00, B 9:12", ARCH),
        ("A 10:00, B 10:12", south),
        at=at,
    )
    assert ring.train["3"].route == ("A-N", "B-N")
    assert ring.train["4"].route == ("A-S", "B-S")
    assert ring.train["3"].type == "Local (indirect)"
    assert solve(ring, Scenario(closures=[Closure(segment="A-N")])).cost > solve(ring).cost


def test_a_shape_shows_a_line_that_the_times_would_not():
    at = ENDS | {"M": (6, -1)}
    stopper = "A 8:00, M 8:07, B 8:14", [(0, 0), (3, -1), (9, -1), (12, 0)]
    both = shaped(stopper, ("A 9:00, B 9:14", ARCH), at=at)
    assert track(both) == "A-B A-M B-M"
    assert not any(segment.doubt for segment in both.segments)


def test_a_line_that_only_crosses_another_at_its_station_is_not_joined_to_it():
    at = ENDS | {"X": (6, 4), "U": (5, 9), "V": (7, -4)}
    crossing = "U 8:00, X 8:05, V 8:12", [(5, 9), (6, 7), (6, 0), (7, -4)]
    assert track(shaped(crossing, ("A 9:00, B 9:14", ARCH), at=at)) == "A-B U-X V-X"


def test_a_trip_with_no_shape_shares_the_track_of_those_with_one():
    line = shaped(
        ("A 8:00, N 8:08, B 8:16", []), ("A 9:00, B 9:12", ARCH), at=ENDS | {"N": (6, 4.1)}
    )
    assert track(line) == "A-N B-N"


def test_a_shape_that_passes_its_stops_twice():
    there_and_back = shaped(("A 8:00, B 8:15, A 8:30", [*ARCH, *ARCH[-2::-1]]), at=ENDS)
    assert there_and_back.segment["A-B"].length_km == pytest.approx(16, abs=0.02)
    assert "shapes.txt" not in notes(there_and_back)
