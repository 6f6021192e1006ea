"""Plans on a line whose tracks, sets and passengers are counted."""

import itertools
from dataclasses import replace
from threading import Event

import pytest

from solvers.files import load_case
from solvers.railway import (
    AcceptedTrain,
    Call,
    Case,
    Closure,
    CostRule,
    InsertionChanges,
    PassengerFlow,
    Pin,
    Scenario,
    Segment,
    Settings,
    Station,
    Train,
    TrainType,
)
from solvers.rescheduling.explain import misplaced_words, order_words, reason_words
from solvers.response import check, respond

COSTS = [
    CostRule(id="people", kind="social", per="passenger_minute", mode=0.25, high=50),
    CostRule(id="late", kind="social", per="minute", mode=2),
    CostRule(id="cancel", kind="cancel", per="train", mode=100),
]


def line(trains, *, turning="BE", journeys=(), tracks=None, costs=COSTS):
    """A to F, five minutes apart, with depots at the ends. Trains are given by their departure."""
    names = "ABCDEF"
    routes = {name: names if name[0] == "d" else names[::-1] for name in trains}
    return Case(
        settings=Settings(headway_min=2),
        stations=[
            Station(id=n, tracks=3 if n in turning else 2, can_turn=n in turning, depot=n in "AF")
            for n in names
        ],
        segments=[
            Segment(id=a + b, start=a, end=b, length_km=5, tracks=tracks)
            for a, b in itertools.pairwise(names)
        ],
        train_types=[TrainType(id="t", speed_kmh=60, stock="fleet", turn_min=4)],
        trains=[Train(id=n, type="t", origin=r[0], destination=r[-1]) for n, r in routes.items()],
        timetable=[
            Call(train=name, station=station, departs=trains[name] + 5 * k)
            for name, route in routes.items()
            for k, station in enumerate(route)
        ],
        journeys=[
            PassengerFlow(origin=a, destination=b, start=time, until=time + 5, passengers=people)
            for a, b, time, people in journeys
        ],
        costs=costs,
    )


def closed(start, until, **scenario):
    return Scenario(closures=[Closure(segment="CD", start=start, until=until)], **scenario)


def planned(case, scenario, **limits):
    plan = respond(case, scenario, **limits).plan
    assert check(case, scenario, plan) == []
    return plan


def sheet(case, plan):
    return [f"{o.station}: {order_words(case, o)}" for o in plan.orders]


def test_a_queue_is_held_far_enough_back_and_each_order_names_its_own_station():
    case = line({"d1": 480, "d2": 485, "d3": 490, "d4": 495}, turning="")
    plan = planned(
        case, closed(485, 520, pins=[Pin(train=t.id, action="hold") for t in case.trains])
    )
    first = [(a.orders[0].station, reason_words(case, a.orders[0].reason)) for a in plan.changed]
    assert first == [
        ("C", "C – D is closed until 08:40"),
        ("B", "C has no free track"),
        ("A", "B has no free track"),
        ("A", "C – D is closed until 08:40, and it follows d3"),
    ]
    assert [a.added_min for a in plan.changed] == [30, 27, 24, 21]
    assert plan.normal_at == 520 + 21


BOTH_SIDES = line({"d1": 480, "u1": 480}, journeys=[("B", "A", 495, 100), ("E", "F", 495, 100)])


def test_trains_turn_on_both_sides_and_hand_each_other_their_sets():
    plan = planned(BOTH_SIDES, closed(482, 600))
    assert sheet(BOTH_SIDES, plan) == [
        "B: d1 ends here, and forms u1 at 08:20",
        "E: u1 ends here, and forms d1 at 08:20",
        "E: d1 starts here for F, with the set of u1",
        "B: u1 starts here for A, with the set of d1",
    ]
    assert (plan.passenger_min, plan.misplaced_sets) == (0, ())
    assert plan.holding.passenger_min == 200 * 110


def test_the_weights_steer_the_plan():
    few = replace(
        BOTH_SIDES, journeys=[j.model_copy(update={"passengers": 1}) for j in BOTH_SIDES.journeys]
    )
    assert planned(few, closed(482, 500)).trains("turned") == 0
    assert planned(few, closed(482, 500, w_high=1)).trains("turned") == 2


def test_passengers_minutes_are_those_worked_out_by_hand():
    journeys = [("A", "F", 478, 10), ("A", "B", 478, 7), ("D", "F", 500, 3)]
    plan = planned(line({"d1": 480}, journeys=journeys), closed(485, 500))
    # Ten are ten minutes late. Seven are there before the closure, and three had no train anyway.
    assert plan.passenger_min == 100
    assert plan.cost == 100 * 0.25 + 10 * 2


def test_a_train_waits_for_a_set_that_comes_in_late():
    case = line({"d1": 480, "u1": 510}, turning="")
    plan = planned(case, closed(485, 500))
    assert sheet(case, plan) == ["C: d1 waits until 08:20", "F: u1 waits until 08:39"]
    assert plan.orders[1].reason.cause == "no_set"


def test_sets_that_end_the_day_in_the_wrong_place_are_named():
    case = line({"d1": 480, "d2": 600})
    plan = planned(case, closed(485, 495, pins=[Pin(train="d2")]))
    assert misplaced_words(case, plan) == (
        "At the end of the day, A has 1 set too many and F has 1 set too few."
    )


def test_a_pinned_turn_gets_a_partner_without_any_time_to_search():
    case = replace(BOTH_SIDES, journeys=())
    plan = planned(case, closed(482, 492, pins=[Pin(train="d1", action="turn")]), time_limit_s=0)
    assert [(a.outcome, a.pinned) for a in plan.changed] == [("turned", True), ("turned", False)]


def test_a_pinned_turn_with_no_train_going_back_is_set_aside():
    plan = planned(line({"d1": 480}), closed(482, 500, pins=[Pin(train="d1", action="turn")]))
    assert (list(plan.set_aside), plan.trains("held")) == (["d1"], 1)


def test_on_single_track_one_train_waits_for_the_other():
    case = line({"d1": 480, "u1": 505}, turning="", tracks=1)
    plan = planned(case, closed(485, 512))
    assert {order.reason.cause for order in plan.orders} == {"closure", "meets"}


@pytest.mark.parametrize(("tracks", "late_min"), [(2, [10, 10]), (4, [10, 8])])
def test_with_four_tracks_two_trains_leave_together(tracks, late_min):
    case = line({"d1": 480, "d2": 482}, turning="BCDE", tracks=tracks, costs=COSTS[1:])
    assert [a.added_min for a in planned(case, closed(485, 500)).changed] == late_min


def test_an_accepted_extra_train_keeps_its_path():
    times = [(time, time) for time in (500, 505, 510, 515)]
    extra = AcceptedTrain(id="x", type="t", origin="C", segments=("CD", "DE", "EF"), times=times)
    case = line({"d1": 480}, turning="C")
    plan = planned(case, closed(485, 500, insertion=InsertionChanges(accepted=[extra])))
    assert (plan.extra_trains, plan.changed[0].added_min) == ((), 12)


def test_a_search_that_is_stopped_at_once_holds_the_trains_and_claims_no_more():
    stop = Event()
    stop.set()
    plan = planned(BOTH_SIDES, closed(482, 600), stop=stop)
    assert (plan.status, plan.trains("held"), plan.cost) == ("feasible", 2, plan.holding.cost)
    assert plan.bound <= planned(BOTH_SIDES, closed(482, 600)).cost


def test_what_the_case_does_not_give_is_said():
    scenario = Scenario(closures=[Closure(segment="Q-R", start=570, until=590)])
    assert planned(load_case("corridor"), scenario).uncounted == (
        "station tracks",
        "sets",
        "passengers",
    )
    assert planned(BOTH_SIDES, closed(482, 600)).uncounted == ()


def test_on_the_commuter_line_turning_short_clearly_wins_and_the_search_repeats():
    case = load_case("commuter-line")
    midday = Scenario(
        closures=[
            case.closures[0].model_copy(
                update={"start": 720, "until": 780, "until_earliest": None, "until_latest": None}
            )
        ]
    )
    plan = planned(case, midday)
    assert plan.passenger_min < 0.7 * plan.holding.passenger_min
    assert len({order.station for order in plan.orders if order.action == "end"}) >= 2
    assert planned(case, midday).assignments == plan.assignments


def test_a_train_that_lets_a_later_one_pass_is_told_so_and_why_it_waits():
    case = line({"d1": 480, "d2": 485}, turning="C")
    case = replace(case, trains=[case.trains[0], case.trains[1].model_copy(update={"count": 3})])
    plan = planned(case, closed(485, 500))
    assert [reason_words(case, order.reason) for order in plan.orders] == [
        "C – D is closed until 08:20, and it lets d2 go first",
        "C – D is closed until 08:20",
    ]


def test_a_train_heading_for_a_station_that_closes_is_named():
    scenario = Scenario(closures=[Closure(station="C", start=487, until=520)])
    assert planned(line({"d1": 480}), scenario).notes == (
        "Already at or heading for the station when it closes, and taken to get through: d1.",
    )


def test_a_turn_is_not_pinned_beyond_the_closure():
    plan = planned(BOTH_SIDES, closed(487, 600, pins=[Pin(train="d1", action="turn")]))
    assert plan.set_aside == {"d1": "it is past the last place to turn before the closure"}


def test_a_full_train_is_not_emptied_to_spare_it_a_short_wait():
    full = [train.model_copy(update={"passengers": 500}) for train in BOTH_SIDES.trains]
    assert planned(BOTH_SIDES, closed(482, 500)).trains("turned") == 2
    assert planned(replace(BOTH_SIDES, trains=full), closed(482, 500)).trains("turned") == 0


def test_a_set_that_nothing_can_take_is_ordered_off_the_line():
    case = line({"d1": 480})
    plan = planned(case, closed(482, None))
    assert sheet(case, plan) == [
        "B: d1 ends here, and its set must be cleared from the running lines"
    ]
    assert plan.normal_at is None


def test_service_is_not_normal_before_the_line_reopens():
    assert planned(BOTH_SIDES, closed(482, 600)).normal_at == 600


def test_trains_of_another_line_are_not_cut_for_a_small_gain(shared):
    case = load_case(shared / "real" / "od-bart-2018" / "bart.zip")
    closure = Closure(segment="LAFY-ORIN", start=13 * 60 + 10, until=13 * 60 + 50)
    plan = respond(case, Scenario(closures=[closure]), time_limit_s=29).plan
    cut = {a.train for a in plan.changed if a.outcome in ("turned", "cancelled")}
    assert cut
    assert all("LAFY-ORIN" in case.train[train].route for train in cut)
    assert not any(order.reason.cause == "balance" for order in plan.orders)
