import zipfile
from datetime import date

import pytest

from solvers.files import load_case, load_gtfs
from solvers.files.gtfs import is_feed
from solvers.files.sheets.sources import sheets_in
from solvers.railway import InputError
from tests.gtfs.feeds import TIMES, WEEK, case, feed, files, notes, track

TRIP = "A 8:00, B 8:10"
DATES = "service_id,date,exception_type\n"


def times(case, train="1"):
    return [(call.station, call.arrives, call.departs) for call in case.calls[train]]


@pytest.mark.parametrize("inner", ["", "export/gtfs/"])
def test_a_zip_and_a_folder_that_holds_only_it(tmp_path, inner):
    with zipfile.ZipFile(tmp_path / "feed.zip", "w") as archive:
        for name, data in files(TRIP).items():
            archive.writestr(inner + name, data)
    assert track(load_gtfs(tmp_path / "feed.zip")) == track(load_case(tmp_path)) == "A-B"


def test_a_folder_and_its_parent(tmp_path):
    (folder := tmp_path / "gtfs").mkdir()
    for name, data in files(TRIP).items():
        (folder / name).write_bytes(data)
    assert load_case(folder).settings.name == "gtfs, 2026-03-03"
    assert track(load_case(tmp_path)) == "A-B"


def test_an_incomplete_feed_is_a_feed_and_names_its_missing_file():
    assert is_feed(sheets_in(files(TRIP, stop_times=None)))
    assert not is_feed(sheets_in({"stops.csv": b"id\nA", "routes.csv": b"id\nr"}))
    with pytest.raises(InputError, match=r"no stop_times\.txt"):
        feed(TRIP, stop_times=None)


def test_exceptions_add_and_remove_days():
    days = feed(TRIP, calendar_dates=DATES + "s,20260303,2\ns,20260307,1").days
    assert [day.day for day in days][:5] == [2, 4, 5, 6, 7]


def test_exceptions_only():
    only = feed(TRIP, calendar=None, calendar_dates=DATES + "s,20260307,1")
    assert only.days == {date(2026, 3, 7): 1}
    assert len(only.to_case().trains) == 1


def test_a_calendar_without_end():
    days = feed(TRIP, calendar=WEEK + "s,0,0,0,0,0,0,1,20260301,99991231").days
    assert (min(days), max(days)) == (date(2026, 3, 1), date(2099, 12, 27))


def test_the_busy_day_is_not_the_festival():
    trips = "route_id,service_id,trip_id\nr,s,1\nr,fair,2"
    busy = feed(TRIP, TRIP, trips=trips, calendar_dates=DATES + "fair,20260303,1")
    assert busy.busy_day == date(2026, 3, 4)


def test_a_day_with_no_service():
    with pytest.raises(InputError, match=r"2026-03-02 to 2026-03-27.*such as 2026-03-03"):
        feed(TRIP).to_case(date(2026, 3, 8))


def test_a_window_keeps_trains_whole_and_scales_capacity():
    three = feed("A 7:00, B 7:10", "A 7:50, B 8:00, C 8:10", "A 9:30, B 9:40")
    window = three.to_case(start=485, end=545)
    assert [train.id for train in window.trains] == ["2"]
    assert times(window, "2")[0] == ("A", None, 470)
    assert window.segment["A-B"].capacity == 1 + 2
    with pytest.raises(InputError, match="from 07:00 to 09:40"):
        three.to_case(start=600, end=660)


def test_frequencies():
    often = feed(TRIP, frequencies="trip_id,start_time,end_time,headway_secs\n1,6:00,7:00,1200")
    assert often.days[often.busy_day] == 3
    assert list(often.to_case().train) == ["1 06:00", "1 06:20", "1 06:40"]
    assert times(often.to_case(), "1 06:40") == [("A", None, 400), ("B", 410, None)]


def test_platforms_become_stations():
    stops = (
        "stop_id,stop_name,stop_lat,stop_lon,parent_station\n"
        "A,Aston,1,1,\nA1,One,1,1,A\nA2,Two,1,1,A\n"
        "B|1,Barton,1,1.1,\nB|2,Barton,1.001,1.1,\nFar,Barton,1,1.2,"
    )
    merged = case("A1 8:00, B|1 8:10, B|2 8:12, Far 8:20", "B|2 9:00, A2 9:10", stops=stops)
    assert track(merged) == "A-B/1 B/1-Far"
    assert times(merged)[1] == ("B/1", 490, 492)


@pytest.mark.parametrize(
    ("trip", "expected"),
    [
        ("A 8:00, B, C, D 8:30", [490, 500, 510]),
        ("A 8:00, B 7:10, C 8:20, D 8:30", [490, 500, 510]),
        ("A 8:00, B 9:10, C 8:20, D 8:30", [490, 500, 510]),
        ("A 23:45, B 23:55, C 0:05, D 0:15", [1435, 1445, 1455]),
    ],
    ids=["blank", "early slip", "late slip", "midnight"],
)
def test_times_are_mended(trip, expected):
    mended = case(trip)
    assert [call.arrives for call in mended.calls["1"][1:]] == expected
    assert "estimated in 1 trip" in notes(mended)


def test_unsorted_calls_and_a_passing_point():
    rows = "1,C,10,8:20,8:20,1,0\n1,A,1,8:00,8:00,0,1\n1,B,2,8:10,8:10,1,1"
    calls = case(TRIP, stop_times=f"{TIMES},pickup_type,drop_off_type\n{rows}").calls["1"]
    assert [(call.station, call.stops) for call in calls] == [("A", 1), ("B", 0), ("C", 1)]


@pytest.mark.parametrize("kind", [0, 1, 2, 12, 106, 401, 405, 900])
def test_rail_is_kept_and_the_rest_is_left_out(kind):
    routes = f"route_id,route_type\nr,{kind}\nbus,3\nfunicular,7\ncoach,200"
    trips = "route_id,service_id,trip_id\nr,s,1\nbus,s,2\nfunicular,s,3\ncoach,s,4"
    mixed = case(*[TRIP] * 4, routes=routes, trips=trips)
    assert len(mixed.trains) == 1
    assert "left out: 3 trips" in notes(mixed)


def test_a_feed_of_buses():
    with pytest.raises(InputError, match="no rail trips"):
        feed(TRIP, routes="route_id,route_type\nr,3")


@pytest.mark.parametrize(
    ("short_name", "route", "train", "kind"),
    [
        ("101", "Baby Bullet", "101", "Baby Bullet"),
        ("", "ICE 1672", "ICE 1672", "ICE"),
        ("IR-N", "Arad - Deva", "IR-N 1", "IR-N"),
        ("", "Red|Blue", "Red/Blue 08:00", "Red/Blue"),
    ],
)
def test_names(short_name, route, train, kind):
    routes = f"route_id,route_long_name,route_type\nr,{route},2"
    trips = f"route_id,service_id,trip_id,trip_short_name\nr,s,1,{short_name}"
    [named] = case(TRIP, routes=routes, trips=trips).trains
    assert (named.id, named.type) == (train, kind)


def test_a_few_bad_rows_are_skipped_but_not_many():
    mended = case("A 8:00, Z 8:05, B 8:10", "A 9:00")
    assert list(mended.train) == ["1"]
    assert 'stop_times.txt, row 3, column stop_id: There is no stop "Z"' in notes(mended)
    assert 'two stations and a time: 1 trip, such as "2"' in notes(mended)
    with pytest.raises(InputError, match='no stop "Z"'):
        case(*["A 8:00, Z 8:05, B 8:10"] * 11)


def test_progress_rises_and_can_cancel():
    shares = []
    feed(TRIP).to_case(progress=lambda share, _: shares.append(share))
    assert shares == sorted(shares)
    assert (shares[0], shares[-1]) == (0, 1)

    def cancel(share, _):
        if share > 0.5:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        feed(TRIP).to_case(progress=cancel)
