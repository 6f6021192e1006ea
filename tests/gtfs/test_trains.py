"""Each train once, whole and under its own name; and a note for every row that is not used."""

from dataclasses import replace
from random import Random

import pytest

from solvers.files import load_case, save_case
from solvers.railway import Closure, InputError, Scenario
from solvers.response import check, respond
from tests.gtfs.feeds import LINE, TIMES, case, feed, notes

FORK = LINE | {"E": (25, 15), "X": (-5, 15), "W": (-10, 0)}
ALL_THE_WAY = "A 8:00, B 8:10, C 8:20, D 8:30"
HALVES = "A 8:00, B 8:10", "B 8:12, C 8:22, D 8:32"
TRANSFERS = "from_trip_id,to_trip_id,transfer_type\n"


def trips(*rows, columns="trip_short_name,block_id"):
    lines = (f"r,s,{number},{row}" for number, row in enumerate(rows, 1))
    return "\n".join([f"route_id,service_id,trip_id,{columns}", *lines])


def ways(made):
    return {train: "".join(call.station for call in calls) for train, calls in made.calls.items()}


def noted(made, source, row, count):
    return any(
        (note.source, note.row) == (source, row) and f" {count} of this file" in note.cause
        for note in made.notes
    )


@pytest.mark.parametrize("twin", [ALL_THE_WAY, "A 8:00, B 8:10, C 8:20, D 8:31"])
def test_a_train_that_is_published_twice_runs_once(twin):
    once = case(ALL_THE_WAY, twin, trips=trips("101,", "101,"))
    assert ways(once) == {"101": "ABCD"}
    assert noted(once, "trips.txt", 3, "1 row")


@pytest.mark.parametrize(
    ("portion", "own"),
    [
        ("A 8:00, B 8:10, C 8:20, E 8:40", "CE"),
        ("X 7:45, B 8:10, C 8:20, D 8:30", "XB"),
        ("B 8:10, C 8:20", None),
    ],
    ids=["splits", "joins", "rides along"],
)
def test_a_portion_is_a_train_only_where_it_runs_alone(portion, own):
    coupled = case(ALL_THE_WAY, portion, at=FORK)
    assert ways(coupled) == {"1": "ABCD"} | ({"2": own} if own else {})
    assert noted(coupled, "trips.txt", 3, "1 row")
    one_path = Scenario(closures=[Closure(segment="B-C", capacity=1)])
    assert respond(coupled, one_path).plan.trains("cancelled") == 0


def test_a_portion_that_joins_and_splits_again():
    both = case(
        "W 7:50, A 8:00, B 8:10, C 8:20, D 8:30", "X 7:45, A 8:00, B 8:10, C 8:20, E 8:40", at=FORK
    )
    assert sorted(ways(both).values()) == ["CE", "WABCD", "XA"]


def test_portions_do_not_part_for_one_time_that_differs():
    host = "W 7:50, A 8:00, B 8:10, C 8:20, D 8:30, E 8:50"
    uneven = case(host, "X 7:45, A 8:00, B 8:10, C 8:21, D 8:30, E 8:50", at=FORK)
    assert ways(uneven) == {"1": "WABCDE", "2": "XA"}


def test_trains_side_by_side_for_a_few_minutes_stay_two():
    near = {name: (x / 5, y / 5) for name, (x, y) in FORK.items()}
    two = case("A 8:00, B 8:03, C 8:06, D 8:09", "A 8:00, B 8:03, C 8:06, E 8:12", at=near)
    assert ways(two) == {"1": "ABCD", "2": "ABCE"}


@pytest.mark.parametrize(
    ("rows", "transfer", "expected"),
    [
        (("101,b", "101,b"), "1,2,4", {"101": "ABCD"}),
        (("101,", "101,"), None, {"101": "ABCD"}),
        (("101,", "103,"), "1,2,4", {"101/103": "ABCD"}),
        (("101,b", "103,b"), None, {"101/103": "ABCD"}),
        (("101,b", "103,b"), "1,2,5", {"101": "AB", "103": "BCD"}),
        (("101,", "103,"), "1,2,1", {"101": "AB", "103": "BCD"}),
    ],
)
def test_trips_that_continue(rows, transfer, expected):
    made = case(*HALVES, trips=trips(*rows), transfers=transfer and TRANSFERS + transfer)
    assert ways(made) == expected


def test_the_second_half_waits_for_the_first():
    through = case(*HALVES, trips=trips("101,b", "101,b"), transfers=TRANSFERS + "1,2,4")
    scenario = Scenario(closures=[Closure(segment="A-B", start=475, until=540)])
    plan = respond(through, scenario).plan
    [held] = plan.changed
    assert [c.departs for part in held.parts for c in part.calls if c.station == "B"] == [552]
    assert check(through, scenario, plan) == []


def test_a_train_that_splits_by_transfers_keeps_its_number_and_one_that_turns_is_new():
    rows = trips("101,", "201,", "101,", "102,")
    transfers = TRANSFERS + "1,2,4\n1,3,4\n3,4,4\n1,9,4"
    runs = HALVES[0], "B 8:11, E 8:30", HALVES[1], "D 8:35, C 8:45"
    made = case(*runs, at=FORK, trips=rows, transfers=transfers)
    assert ways(made) == {"101": "ABCD", "201": "BE", "102": "DC"}
    assert noted(made, "transfers.txt", 4, "1 row")
    assert noted(made, "transfers.txt", 5, "1 row")


def test_trips_with_a_frequency_continue_train_by_train():
    often = "trip_id,start_time,end_time,headway_secs\n1,6:00,7:00,1800\n2,6:12,7:00,1800"
    made = case(*HALVES, trips=trips(",", ","), frequencies=often, transfers=TRANSFERS + "1,2,4")
    assert ways(made) == {"Local 06:00": "ABCD", "Local 06:30": "ABCD"}


@pytest.mark.parametrize("seed", range(10))
def test_cutting_and_repeating_trips_changes_no_train(seed):
    rng, whole, rows, pieces = Random(seed), [], [], []
    for number in range(3):
        calls = [f"{stop} {6 + number}:{k}0" for k, stop in enumerate(rng.choice(["ABCD", "DCBA"]))]
        whole.append(", ".join(calls))
        cut = rng.randint(1, 2)
        for part in (calls[: cut + 1], calls[cut:]) * rng.randint(1, 2):
            pieces.append(", ".join(part))
            rows.append(f"{number + 1},")
    plain = [
        [(c.train, c.station, c.arrives, c.departs) for c in made.timetable]
        for made in (case(*whole), case(*pieces, trips=trips(*rows)))
    ]
    assert plain[0] == plain[1]


def test_merged_trains_read_back_from_their_files(tmp_path):
    made = case(*HALVES, trips=trips("101,", "101,"))
    made = replace(made, trains=[made.trains[0].model_copy(update={"day_offsets": (-2, -1)})])
    save_case(made, tmp_path / "case.zip")
    again = load_case(tmp_path / "case.zip")
    assert (again.trains, again.timetable) == (made.trains, made.timetable)


@pytest.mark.parametrize(
    ("route", "headsigns", "ids"),
    [
        ("631B", ("6101", "6103"), ["6101", "6103"]),
        ("Red", ("Damson", "Alder"), ["Red 08:00 to D", "Red 09:00 to A"]),
        ("Metro A Line (Blue)", ("", ""), ["A 08:00 to D", "A 09:00 to A"]),
        ("Alder - Damson/Airport", ("", ""), ["08:00 to D", "09:00 to A"]),
    ],
)
def test_ids_are_numbers_or_else_short_and_tell_the_direction(route, headsigns, ids):
    routes = f"route_id,route_short_name,route_type\nr,{route},2"
    rows = trips(*headsigns, columns="trip_headsign")
    assert list(case(ALL_THE_WAY, "D 9:00, A 9:30", routes=routes, trips=rows).train) == ids


def test_trains_that_leave_together_for_one_place_are_told_apart_by_their_origin():
    made = case("A 8:00, D 8:30", "C 8:00, D 8:10", trips=trips(",", ","))
    assert list(made.train) == ["Local 08:00 A to D", "Local 08:00 C to D"]


CALLS = f"{TIMES}\n1,A,1,8:00,8:00\n1,B,2,8:10,8:10\n"
FREQUENCIES = "trip_id,start_time,end_time,headway_secs\n1,6:00,6:01,600\n"
DATES = "service_id,date,exception_type\ns,20260307,1\n"
STOPS = "stop_id,stop_name,stop_lat,stop_lon\nA,A,1,1\nB,B,1,1.1\n"


@pytest.mark.parametrize(
    ("name", "text", "row", "count"),
    [
        ("stop_times", CALLS + "1x,C,3,8:20,8:20\n" * 30, 4, "30 rows"),
        ("stop_times", CALLS + "1,B,2,8:10,8:10", 4, "1 row"),
        ("stop_times", CALLS + "1,C,3,7:00,7:00", 4, "1 row"),
        ("stops", STOPS + "B,Bramble Road,1.3,1.1", 4, "1 row"),
        ("routes", "route_id,route_type\nr,2\nr,3", 3, "1 row"),
        ("trips", "route_id,service_id,trip_id\nr,s,1\nr,never,1", 3, "1 row"),
        ("trips", "route_id,service_id,trip_id\nr,s,1\nr,s,2\nr,s,3", 3, "2 rows"),
        ("frequencies", FREQUENCIES + "9,6:00,7:00,600", 3, "1 row"),
        ("frequencies", FREQUENCIES + "1,6:00,6:05,600", 3, "1 row"),
        ("calendar_dates", DATES + "s,20260307,2", 3, "1 row"),
        ("calendar_dates", DATES + "s,19260307,1", 3, "1 row"),
        ("agency", "agency_name,agency_timezone\nX,Europe/Paris\nY,Europe/London", 3, "1 row"),
        ("agency", "agency_name,agency_timezone\nX,Mars/Olympus", 2, "1 row"),
    ],
)
def test_a_row_that_is_not_used_is_noted(name, text, row, count):
    made = case("A 8:00, B 8:10", **{name: text})
    assert noted(made, f"{name}.txt", row, count), notes(made)
    assert len(made.trains) == 1
    assert made.station["B"].name == "B"


def test_each_kind_of_bad_row_has_its_note():
    made = case("A 8:00, B 8:10", stop_times=CALLS + "1,Z,3,8:20,8:20\n1,C,x,8:30,8:30")
    assert noted(made, "stop_times.txt", 4, "1 row")
    assert noted(made, "stop_times.txt", 5, "1 row")


def test_a_transfer_that_cannot_be_read_is_noted():
    made = case(*HALVES, transfers=TRANSFERS + "1,2,four")
    assert "transfers.txt, row 2, column transfer_type" in notes(made)


def test_the_rows_of_buses_on_demand_are_not_judged():
    made = case(
        "A 8:00, B 8:10",
        routes="route_id,route_type\nr,2\ndial,3",
        trips="route_id,service_id,trip_id\nr,s,1\ndial,s,d",
        stop_times=CALLS + "d,,1,,\nd,,2,any time,\n" * 10,
    )
    assert len(made.trains) == 1
    assert not [note for note in made.notes if note.source == "stop_times.txt"]


def test_a_refusal_gives_the_true_number_of_bad_rows():
    bad = feed("A 8:00, B 8:10", stop_times=CALLS + "1,Z,3,8:20,8:20\n" * 1200)
    with pytest.raises(InputError, match=r"^stop_times\.txt: 1,200 of 1,202 rows have faults"):
        bad.to_case()
