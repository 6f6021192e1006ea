"""Live delays for trains that are made of several trips, or belong to another day."""

from datetime import date

import pytest

from solvers.files import read_live
from tests.gtfs import feeds
from tests.live.feeds import DAILY, DAY, TRIPS, at, message, stop, timetable, trip

NAMES = "route_id,service_id,trip_id,trip_short_name\n"
ONE_NUMBER = NAMES + "r,s,1,101\nr,s,2,101"
TWICE = timetable(TRIPS[0], TRIPS[0], trips=ONE_NUMBER)
JOINED = timetable("A 8:00, B 8:10", "B 8:12, C 8:22, D 8:32", trips=ONE_NUMBER)
COUPLED = timetable(TRIPS[0], "A 8:00, B 8:10, C 8:20, E 8:40", at=feeds.LINE | {"E": (25, 15)})


def cancelled(trip_id):
    return trip(trip_id, schedule_relationship="CANCELED")


def rows(case, *updates, now="07:55", day=DAY):
    late_trains = read_live(case, message(at(now, day), *updates)).late_trains
    return [(row.train, row.station or row.state, row.delay_min, row.day) for row in late_trains]


@pytest.mark.parametrize(
    ("case", "updates", "expected"),
    [
        (TWICE, [trip("2", stop("B", 300))], [("101", "B", 5)]),
        (TWICE, [trip("1", delay=300), trip("2", delay=300)], [("101", "A", 5)]),
        (TWICE, [cancelled("2")], [("101", "cancelled", 0)]),
        (JOINED, [trip("2", delay=300)], [("101", "B", 5)]),
        (JOINED, [trip("2", stop(delay=300, stop_sequence=1))], [("101", "C", 5)]),
        (
            JOINED,
            [trip("2", stop("C", 600)), trip("1", delay=300)],
            [("101", "A", 5), ("101", "C", 10)],
        ),
        (JOINED, [cancelled("1"), cancelled("2")], [("101", "cancelled", 0)]),
        (COUPLED, [trip("2", stop("A", 300))], [("1", "A", 5), ("2", "C", 5)]),
        (COUPLED, [cancelled("2")], [("2", "cancelled", 0)]),
    ],
)
def test_each_trip_finds_its_part_of_the_train(case, updates, expected):
    assert [row[:3] for row in rows(case, *updates)] == expected


def test_half_a_cancellation_is_noted():
    update = read_live(JOINED, message(at("07:55"), cancelled("2")))
    assert not update.late_trains
    assert "for only part of the way" in update.notes[1]


def test_last_nights_train_under_another_trip_id():
    night = "A 23:50, B 24:10, C 24:30"
    dates = "service_id,date,exception_type\ntue,20260310,1\nwed,20260311,1"
    case = timetable(night, night, trips=NAMES + "r,tue,1,N1\nr,wed,2,N1", calendar_dates=dates)
    assert rows(case, trip("1", stop("B", 300)), now="00:05") == [("N1", "A", 5, -1)]


def test_the_next_mornings_train_in_a_window():
    case = feeds.feed("A 5:00, B 5:10", **DAILY).to_case(DAY, 22 * 60, 6 * 60)
    late = trip("1", stop("A", 300), start_date="20260312")
    assert rows(case, late, now="04:55", day=date(2026, 3, 12)) == [("1", "A", 5, 0)]


def test_a_train_under_way_when_the_clocks_go_back():
    day = date(2026, 11, 1)
    case = timetable("A 23:30, B 27:30, C 28:30", day=date(2026, 10, 31))
    late = trip("1", stop("B", time=at("02:35", day)))
    assert rows(case, late, now="02:36", day=day) == [("1", "B", 5, 0)]
