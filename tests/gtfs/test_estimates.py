"""Tracks, turning places, sets, the headway, passengers and costs, from a bare feed."""

from dataclasses import replace

import pytest

from solvers.files.estimates import passengers
from solvers.railway import Closure, Scenario
from solvers.railway.times import format_clock
from solvers.repathing import check, solve
from solvers.track.passenger_loads import mean_loads
from tests.gtfs.feeds import case, notes

LONG_LINE = {name: (3 * at, 0) for at, name in enumerate("ABCDEFGHIJ")}
TRIPS = "route_id,service_id,trip_id,trip_short_name,block_id"


def calling(stations, leaves, minutes=10):
    return ", ".join(f"{s} {format_clock(leaves + minutes * at)}" for at, s in enumerate(stations))


def having(imported, column):
    return "".join(station.id for station in imported.stations if getattr(station, column))


def test_trains_turn_at_their_ends_and_at_the_most_served_stops_a_few_stations_apart():
    trips = calling("ABCDEFGHIJ", 480, 3), calling("ADEGJ", 540, 6), calling("ADGJ", 600, 8)
    line = case(*trips, at=LONG_LINE)
    assert (having(line, "depot"), having(line, "can_turn")) == ("AJ", "ADGJ")
    assert [station.tracks for station in line.stations] == [4, 2, 2, 3, 2, 2, 3, 2, 2, 4]


def test_a_station_has_a_track_more_than_the_trains_from_one_side_need():
    local, passing = "A 8:00, B 8:10, C 8:20, D 8:30", "A 8:03, D 8:24"
    assert case(local).station["B"].tracks == 2
    assert case(local, passing).station["B"].tracks == 3


def test_blocks_give_the_next_train_and_the_turn():
    trips = f"{TRIPS}\nr,s,1,1,x\nr,s,2,2,x\nr,s,3,3,x\nr,s,4,4,y"
    runs = calling("ABCD", 480), calling("DCBA", 515), calling("BCD", 560), calling("ABCD", 560)
    line = case(*runs, trips=trips)
    assert {train.id: train.next for train in line.trains if train.next} == {"1": "2"}
    assert line.train_types[0].turn_min == 5
    assert "trains.next" in line.settings.estimated


@pytest.mark.parametrize(
    ("other", "minutes", "block", "stocks"),
    [
        ("Fast,2", 8, "", 1),
        ("Tram,0", 8, "x", 2),
        ("Sleeper,2", 60, "", 2),
        ("Sleeper,2", 60, "x", 1),
    ],
)
def test_local_trains_on_one_line_share_sets_and_so_do_those_of_a_block(
    other, minutes, block, stocks
):
    routes = f"route_id,route_long_name,route_type\nr,Local,2\nt,{other}"
    trips = f"{TRIPS}\nr,s,1,1,x\nt,s,2,2,{block}"
    line = case(calling("ABCD", 480), calling("DCBA", 540, minutes), routes=routes, trips=trips)
    assert len({kind.stock for kind in line.train_types}) == stocks


@pytest.mark.parametrize(
    ("hours", "fast", "tracks"), [(6, "ABC", 3), (2, "ABC", None), (6, "AC", None)]
)
def test_a_segment_has_more_tracks_only_where_given_times_show_regular_overtaking(
    hours, fast, tracks
):
    starts = range(480, 480 + 60 * hours, 60)
    slow = [calling("ABC", start, 20) for start in starts]
    line = case(*slow, *(calling(fast, start + 5, 20 // (len(fast) - 1)) for start in starts))
    assert [segment.tracks for segment in line.segments] == [tracks, None]


@pytest.mark.parametrize(("interval", "headway"), [(30, 3), (2, 2), (1, 1.5)])
def test_the_headway_is_no_more_than_the_timetable_keeps(interval, headway):
    line = case(*(calling("ABCD", 480 + interval * k) for k in range(4)))
    assert line.settings.headway_min == headway


def test_journeys_go_where_trains_do_and_fill_them():
    line = case(calling("ABC", 480), calling("CD", 720))
    pairs = {flow.origin + flow.destination: (flow.start, flow.until) for flow in line.journeys}
    assert pairs == {"AB": (480, 485), "AC": (480, 485), "BC": (480, 495), "CD": (720, 725)}
    assert [train.passengers for train in line.trains] == [320, 160]
    uncounted = [train.model_copy(update={"passengers": None}) for train in line.trains]
    load = mean_loads(replace(line, trains=uncounted))["Local"]
    assert load == pytest.approx((2 * 320 + 160) / 3, rel=0.01)


def test_too_many_rows_are_merged_and_cut_but_keep_their_people(monkeypatch):
    trips = [calling("ABCD", 360 + 30 * k) for k in range(24)]
    people = sum(flow.passengers for flow in case(*trips).journeys)
    monkeypatch.setattr(passengers, "MOST_ROWS", 20)
    journeys = case(*trips).journeys
    assert len(journeys) == 20
    assert sum(flow.passengers for flow in journeys) == pytest.approx(people, rel=0.001)


def test_a_large_day_has_passengers_but_no_journeys(monkeypatch):
    monkeypatch.setattr(passengers, "MOST_CALLS_BY_STATIONS", 15)
    line = case(calling("ABCD", 480))
    assert (line.journeys, line.trains[0].passengers) == ((), 320)
    assert "to estimate journeys" in notes(line)
    assert "journeys" not in line.settings.estimated


def test_passengers_are_charged_once_and_a_long_diversion_beats_cancelling():
    square = {"A": (0, 0), "B": (10, 0), "C": (20, 0), "D": (10, 60)}
    ring = case(calling("ABC", 480), calling("ADC", 540, 50), at=square)
    social = {rule.per for rule in ring.costs if rule.kind == "social"}
    assert social == {"passenger_minute", "minute"}
    scenario = Scenario(closures=[Closure(segment="A-B")])
    plan = solve(ring, scenario)
    assert (plan.trains("diverted"), check(ring, scenario, plan)) == (1, [])
