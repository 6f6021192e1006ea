from itertools import pairwise

import numpy as np
import pytest
from scipy.spatial.distance import pdist

from dashboard.components.positions import MAP_SIZE, positions
from dashboard.components.search import matches
from solvers.files import load_case
from solvers.railway import Case, Segment, Station


def line(*stations):
    ends = pairwise(station.id for station in stations)
    segments = [Segment(id=f"{a}-{b}", start=a, end=b, length_km=1) for a, b in ends]
    return Case(stations=stations, segments=segments)


def test_north_is_up_and_east_is_right():
    (x1, y1), (x2, y2) = positions(
        line(Station(id="a", lat=50, lon=4), Station(id="b", lat=51, lon=5))
    )
    assert x2 > x1
    assert y2 < y1


def test_a_station_with_no_position_goes_between_its_neighbours():
    a, b, c = positions(line(Station(id="a", x=0, y=0), Station(id="b"), Station(id="c", x=8, y=0)))
    assert b == pytest.approx((a + c) / 2, abs=MAP_SIZE / 100)


@pytest.mark.parametrize(
    "case",
    [
        load_case("beijing-shanghai"),
        load_case("eastern-china"),
        line(*(Station(id=str(i)) for i in range(12))),
        line(*(Station(id=str(i), x=1, y=1) for i in range(4))),
        Case(stations=[Station(id="a", x=0, y=0), Station(id="b"), Station(id="c")]),
    ],
    ids=["twin stations", "default", "no positions", "one spot", "no segments"],
)
def test_the_stations_of_a_small_network_are_far_enough_apart_to_click(case):
    assert pdist(positions(case)).min() > MAP_SIZE / 35


def test_a_long_line_with_no_positions_is_drawn_in_order():
    x, y = positions(line(*(Station(id=str(i)) for i in range(400)))).round().T
    rows = np.split(x, np.flatnonzero(np.diff(y)) + 1)
    assert (np.diff(y) >= 0).all()
    assert [set(np.sign(np.diff(row))) for row in rows] == [{1}, {-1}] * 5


def test_search_ignores_case_accents_and_word_order():
    case = line(Station(id="L", name="Liège | Luik"), Station(id="N", name="Namur"))
    assert matches(case, "namur LIEGE") == [("segment:L-N", "Liège – Namur")]
    assert matches(case, "luik")[0] == ("station:L", "Liège (station)")


def test_a_long_line_with_no_positions_is_folded_so_that_its_segments_can_be_clicked():
    points = positions(line(*(Station(id=str(number)) for number in range(70))))
    assert pdist(points).min() > MAP_SIZE / 20
    assert points[1, 0] > points[0, 0]
    assert points[-1, 1] > points[0, 1]
