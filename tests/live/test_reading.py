import subprocess
import sys
from dataclasses import replace
from datetime import date
from random import Random

import pytest

from dashboard.store.database import Database
from solvers.files import (
    case_from_frames,
    case_to_frames,
    load_case,
    load_live,
    read_live,
    save_case,
)
from solvers.railway import InputError, Scenario, Settings
from solvers.response import Journal
from tests.gtfs import feeds
from tests.live.feeds import DAILY, DAY, TRIPS, at, message, stop, timetable, trip

CASE = timetable()
NIGHT = "A 23:50, B 24:10, C 24:30, D 24:50"
PLATFORMS = (
    "stop_id,stop_name,stop_lat,stop_lon,parent_station\n"
    "A,A,1,1,\nbig,Big,1,1.1,\nB,Big 1,1,1.1,big\n007,Big 2,1,1.1,big\nC,C,1,1.2,\nD,D,1,1.3,"
)


def rows(time, *trips, case=CASE):
    update = read_live(case, message(at(time), *trips))
    return [(row.station, row.delay_min) for row in update.late_trains]


def without_ids(case):
    def blank(records, **fields):
        return [record.model_copy(update=fields) for record in records]

    return replace(
        case,
        settings=Settings(),
        stations=blank(case.stations, gtfs_stops=()),
        trains=blank(case.trains, gtfs_trip=""),
        timetable=blank(case.timetable, gtfs_sequence=None),
    )


def written(folder, *trips, **changes):
    for name, content in feeds.files(*trips, **DAILY | changes).items():
        (folder / name).write_bytes(content)
    return folder


def test_an_update_has_the_feeds_own_time_and_day():
    update = read_live(CASE, message(at("07:55:30"), trip("1", stop("A", 300))))
    assert (update.time, update.day) == (475.5, DAY)
    [row] = update.late_trains
    assert (row.train, row.station, row.delay_min, row.day, row.live) == ("1", "A", 5, 0, True)
    assert update.notes == ("Matched to trains: 1 of 1 update.",)


SKIPPED, NO_DATA = ({"schedule_relationship": name} for name in ("SKIPPED", "NO_DATA"))


@pytest.mark.parametrize(
    ("time", "stops", "expected"),
    [
        pytest.param("07:55", [stop("A", 60, at("08:07"))], [("A", 7)], id="time wins"),
        pytest.param("07:55", [stop("A", 120, 0)], [("A", 2)], id="a time of 0 is none"),
        pytest.param("08:26", [stop("A", 300)], [("C", 5)], id="carries on"),
        pytest.param("08:01", [stop("C", 300)], [("C", 5)], id="does not carry back"),
        pytest.param("08:20", [stop("C", 300)], [("B", 5)], id="the stop last left"),
        pytest.param("08:26", [stop("A", 300), stop("B", 0, **SKIPPED)], [("C", 5)], id="skipped"),
        pytest.param("08:26", [stop("A", 300), stop("B", **NO_DATA)], [("A", 5)], id="no data"),
        pytest.param("07:55", [stop(None, 180, stop_sequence=1)], [("B", 3)], id="sequence"),
        pytest.param("07:55", [stop("C", 180, stop_sequence=1)], [("C", 3)], id="misnumbered"),
        pytest.param("07:55", [stop("B", arrival={"delay": 240})], [("B", 4)], id="arrival only"),
        pytest.param("08:13", [stop("B", 600, arrival={"delay": 120})], [("B", 10)], id="standing"),
        pytest.param("07:55", [stop("A", 59)], [], id="under a minute"),
        pytest.param("07:55", [stop("A", -300)], [], id="early"),
        pytest.param("08:21", [stop("A", 300), stop("C", 0)], [], id="has made it up"),
        pytest.param("08:36", [stop("A", 300)], [], id="finished"),
        pytest.param(
            "07:55",
            [stop("A", 120), stop("B", 150), stop("C", 180), stop("D", 60)],
            [("A", 2), ("C", 3)],
            id="grows",
        ),
    ],
)
def test_a_train_gets_few_rows(time, stops, expected):
    assert rows(time, trip("1", *stops)) == expected


def test_a_trips_delay_holds_until_a_stop_has_its_own():
    assert rows("08:15", trip("1", stop("C", 600), delay=120)) == [("B", 2), ("C", 10)]


@pytest.mark.parametrize("word", ["CANCELED", "DELETED"])
def test_a_cancelled_train_counts_until_it_would_have_arrived(word):
    both = [trip(name, schedule_relationship=word) for name in "12"]
    [row] = read_live(CASE, message(at("08:45"), *both)).late_trains
    assert (row.train, row.state, row.live) == ("2", "cancelled", True)


def test_what_is_not_used_is_counted():
    updates = [
        trip("1", stop("A", 60)),
        trip("1", stop("A", 120), stop("B", **SKIPPED), stop("X", 600)),
        trip("1", stop("A", 900), start_date="20260301"),
        trip("1", delay=200_000, start_date="20260312"),
        trip("1", delay=900, schedule_relationship="DUPLICATED"),
        trip("1", delay=900, schedule_relationship="REPLACEMENT"),
        trip("1", delay=900) | {"is_deleted": True},
        trip("2"),
        trip("8", delay=60),
        trip("9", schedule_relationship="ADDED"),
    ]
    update = read_live(CASE, message(at("07:55"), *updates))
    assert [row.delay_min for row in update.late_trains] == [2]
    assert [note.rpartition(": ")[2] for note in update.notes] == [
        "3 of 9 updates.",
        *("1 update.", "2 trips.", "1 trip."),
        *["1 update."] * 4,
        *["1 stop."] * 2,
    ]


def test_a_second_visit_to_a_station_is_not_taken_for_the_first():
    case = timetable("A 8:00, B 8:10, C 8:20, B 8:30, D 8:50")
    assert rows("07:55", trip("1", stop("B", 300, stop_sequence=3)), case=case) == [("D", 5)]


def test_the_start_time_tells_the_trains_of_a_frequency_apart():
    case = timetable(frequencies="trip_id,start_time,end_time,headway_secs\n1,8:00,9:00,1200")
    content = message(at("08:00"), trip("1", delay=120, start_time="08:20:00"))
    assert [row.train for row in read_live(case, content).late_trains] == ["1 08:20"]


@pytest.mark.parametrize("start_date", [None, "20260311"])
@pytest.mark.parametrize(("case_day", "time", "day"), [(11, 1455, 0), (12, 15, -1), (4, 15, -1)])
def test_a_trip_past_midnight_belongs_to_the_day_before(start_date, case_day, time, day):
    morning = date(2026, 3, 12)
    late = trip("1", stop("B", time=at("00:14", morning)), start_date=start_date)
    case = timetable(NIGHT, day=date(2026, 3, case_day))
    update = read_live(case, message(at("00:15", morning), late))
    assert update.time == time
    assert [(row.delay_min, row.day) for row in update.late_trains] == [(4, day)]
    assert any("Wednesday 2026-03-04" in note for note in update.notes) == (case_day == 4)


@pytest.mark.parametrize("day", [date(2026, 3, 8), date(2026, 11, 1)])
def test_times_count_from_12_hours_before_noon_when_the_clocks_change(day):
    late = trip("1", stop("A", time=at("08:05", day)))
    update = read_live(timetable(day=day), message(at("07:55", day), late))
    assert (update.time, update.late_trains[0].delay_min) == (475, 5)


def test_the_hour_before_a_long_day_begins_belongs_to_the_day_before():
    day = date(2026, 11, 1)
    update = read_live(timetable(day=day), message(at("00:30", day)))
    assert (update.time, update.day) == (24 * 60 + 30, date(2026, 10, 31))


@pytest.mark.parametrize("way", ["folder", "case.xlsx", "frames", "store"])
def test_a_case_still_matches_after_being_kept(way, tmp_path):
    names = "route_id,service_id,trip_id,trip_short_name\nr,s,1,S10\nr,s,2,S20"
    case = timetable(stops=PLATFORMS, trips=names)
    if way == "frames":
        kept = case_from_frames(case_to_frames(case))
    elif way == "store":
        kept = Database(tmp_path).case("c", Database(tmp_path).save_case("c", case, 0))
    else:
        save_case(case, tmp_path / way)
        kept = load_case(tmp_path / way)
    stops = stop("007", time=at("08:13")), stop(None, 300, stop_sequence=2)
    content = message(at("07:55"), trip("1", *stops))
    update = read_live(kept, content)
    assert update == read_live(case, content)
    assert [(r.train, r.station) for r in update.late_trains] == [("S10", "big"), ("S10", "C")]


def test_a_case_without_the_feeds_ids_matches_by_its_own_and_says_so():
    update = read_live(
        without_ids(CASE), message(at("07:55"), trip("1", stop("A", time=at("08:07"))))
    )
    assert (update.time, update.late_trains[0].delay_min) == (475, 7)
    for word in ("gtfs_trip", "gtfs_stops", "time_zone", "UTC-04:00"):
        assert word in " ".join(update.notes)


def test_the_feeds_ids_do_not_rename_a_scans_journal(tmp_path):
    names = {Journal(tmp_path, case, Scenario()).path for case in (CASE, without_ids(CASE))}
    assert len(names) == 1


GOOD = message(at("07:55"), trip("1", stop("A", 300)))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b"\xff\x00garbage", "not GTFS-Realtime"),
        (GOOD[:-3], "cut short"),
        (b"<html>Sign in</html>", "It is text"),
        (b'{"header": {}}', "It is text"),
        (b"PK\x03\x04", "archive"),
        (message(at("07:55"), {"alert": {}}), "only 1 alert"),
        (message(at("07:55"), {"vehicle": {}}), "only 1 vehicle position"),
        (message(at("07:55"), incrementality="DIFFERENTIAL"), "differential"),
        (message(None, trip("1")), "no time"),
        (message(1000 * at("07:55")), "in seconds"),
        (message(at("07:55"), trip("x7")), 'trips such as "x7"'),
        (message(at("07:55"), trip("1", stop("x7", 60))), 'stops such as "x7"'),
        (message(at("07:55"), trip("1", start_date="20250101")), "other days"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_used_is_refused(content, words):
    with pytest.raises(InputError, match=f"^live.pb: .*{words}"):
        read_live(CASE, content, "live.pb")


def test_a_case_needs_a_timetable_and_a_real_zone():
    with pytest.raises(InputError, match="no timetable"):
        read_live(replace(CASE, timetable=()), GOOD)
    with pytest.raises(InputError, match='no time zone "Eastern"'):
        read_live(replace(CASE, settings=Settings(time_zone="Eastern")), GOOD)


def test_a_damaged_message_is_read_or_refused():
    whole = message(at("07:55"), trip("1", stop("A", 60, at("08:07")), start_date="20260311"))
    random, cases, refused = Random(1), (CASE, without_ids(CASE)), 0
    for _ in range(2000):
        content = bytearray(whole)
        content[random.randrange(len(whole))] = random.randrange(256)
        try:
            Scenario(now=read_live(random.choice(cases), bytes(content)).time)
        except InputError:
            refused += 1
    assert 0 < refused < 2000


def test_a_feed_is_imported_for_the_day_of_its_update(tmp_path):
    weekdays = feeds.WEEK + "s,1,1,1,1,1,0,0,20260302,20260329"
    source = written(tmp_path, *TRIPS, NIGHT, calendar=weekdays)
    assert load_live(source, GOOD)[0].settings.service_day == DAY
    saturday = date(2026, 3, 14)
    case, update = load_live(source, message(at("00:15", saturday), trip("3", delay=120)))
    assert (case.settings.service_day, update.time) == (date(2026, 3, 13), 1455)
    with pytest.raises(InputError, match="of 2026-03-14, when the timetable has no train"):
        load_live(source, message(at("12:00", saturday), trip("1", delay=120)))


def test_any_other_case_is_loaded_as_it_is():
    late = trip("101", stop("P", 300, at("08:05")))
    case, update = load_live("corridor", message(at("07:55"), late))
    assert (update.time, update.late_trains[0].train in case.train) == (475, True)


def test_the_bindings_are_not_imported_until_they_are_needed():
    code = "import sys, solvers.files; assert 'google.protobuf' not in sys.modules"
    subprocess.run([sys.executable, "-c", code], check=True)


def test_bart_during_an_incident(shared):
    folder = shared / "real/rt-bart-2019"
    case, update = load_live(folder / "bart-rt.zip", (folder / "bart-trip-updates.pb").read_bytes())
    assert (update.day, update.time) == (date(2019, 8, 7), 645.35)
    counts = [note.rpartition(": ")[2] for note in update.notes]
    assert counts == ["65 of 91 updates.", "18 updates.", "8 trips."]
    assert 36 < max(row.delay_min for row in update.late_trains) < 38
    with pytest.raises(InputError, match="only 1 alert"):
        read_live(case, (folder / "bart-alerts.pb").read_bytes())


def test_caltrain_with_absolute_times_and_platforms(shared):
    folder = shared / "real/rt-caltrain-2026"
    _, update = load_live(folder / "caltrain-gtfs.zip", (folder / "tripupdates.pb").read_bytes())
    assert (update.day, update.notes) == (
        date(2026, 2, 17),
        ("Matched to trains: 25 of 25 updates.",),
    )
    assert 1 < max(row.delay_min for row in update.late_trains) < 5
