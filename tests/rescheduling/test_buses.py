"""Replacement buses: worked by hand, spoilt for the checker, and seeded against it."""

from dataclasses import replace
from random import Random

import pytest

from solvers.files import load_case
from solvers.railway import BusFleet, Closure, CostRule, PassengerFlow, Scenario
from solvers.rescheduling import bus_words, trials
from solvers.response import bus_curve, check, issue, order_sheet, respond
from tests.rescheduling.bus_brute_force import HIRE, all_outcomes, outcome_of, tiny
from tests.rescheduling.hand_built import railway

COSTS = [
    CostRule(id="people", kind="social", per="passenger_minute", mode=1),
    CostRule(id="cancel", kind="cancel", per="train", mode=100_000),
]
SHUT = (Closure(segment="BC", start=95, until=200),)


@pytest.fixture(autouse=True)
def brief_search(monkeypatch):
    monkeypatch.setattr(trials, "_USUAL_WORK", 3000)


def line(*journeys, trains=("A100 B110 C120 D130",)):
    """Segments are 10 km long. Each journey's 80 passengers set out at minute 100."""
    flows = [
        PassengerFlow(origin=a, destination=b, start=100, until=105, passengers=80)
        for a, b in journeys
    ]
    named = {str(number): path for number, path in enumerate(trains, 1)}
    return railway(named, segments={"BE": {"capacity": 0}}, costs=COSTS, journeys=flows)


def with_buses(count, **more):
    fleet = BusFleet(count=count, speed_kmh=60, ready_min=17, per_hour=(30, 60, 120))
    return Scenario(closures=SHUT, buses=fleet, **more)


def planned(case, scenario):
    plan = respond(case, scenario).plan
    assert check(case, scenario, plan) == []
    return plan


@pytest.mark.parametrize(
    ("count", "lost_min"),
    [(0, 80 * 90), (1, 50 * 2 + 30 * 28), (2, 80 * 2), (3, 80 * 2)],
)
def test_buses_take_those_whose_train_waits(count, lost_min):
    """The train stands at B until 200. A bus leaves at 112, and can be back to leave at 138."""
    assert planned(line("BC"), with_buses(count)).passenger_min == pytest.approx(lost_min)


def test_passengers_go_on_by_train_from_the_bus():
    """A quick bus gets them to D at 132. A slow one would at 142, but the train from C at 140."""
    case = line("BD", trains=("A100 B110 C120 D130", "C130 D140"))
    plan = planned(case, with_buses(2))
    assert plan.passenger_min == pytest.approx(80 * 2)
    slow = BusFleet(count=1, seats=80, speed_kmh=40, ready_min=17)
    plan = planned(case, Scenario(closures=SHUT, buses=slow))
    assert (plan.passenger_min, plan.buses[0].run.destination) == (pytest.approx(80 * 10), "C")


def test_slow_buses_go_to_the_train_and_not_all_the_way():
    """At C by 127, both loads catch the train that is at D at 140. By road it would be 142."""
    case = line("BD", trains=("A100 B110 C120 D130", "C130 D140"))
    scenario = Scenario(closures=SHUT, buses=BusFleet(count=2, speed_kmh=40, ready_min=17))
    assert planned(case, scenario).passenger_min == pytest.approx(80 * 10)


@pytest.mark.parametrize(
    ("count", "place", "lost_min"), [(0, "B", 80 * 180), (1, "C", 80 * 22 + 20 * 15)]
)
def test_with_a_bus_the_train_turns_nearer_to_the_closure(monkeypatch, count, place, lost_min):
    """CD is shut all day. Train 1 can form train 2 at B on time, or at C 15 minutes late.

    By rail, the 80 for D are stranded either way, so it turns at B for the sake of the 20 for A.
    A bus takes 30 minutes for a segment. It gets the 80 to D at 152 from C, but at 172 from B.
    """
    monkeypatch.setattr(trials, "_USUAL_WORK", 30_000)
    turns, depot = {"can_turn": True}, {"can_turn": True, "depot": True}
    case = railway(
        {"1": "A100 B110 C120 D130", "2": "D105 C115 B125 A135"},
        stations={"A": depot, "B": turns, "C": turns, "D": depot},
        segments={"BE": {"capacity": 0}},
        kind={"stock": "unit", "turn_min": 10},
        costs=[COSTS[0], CostRule(id="cancel", kind="cancel", per="train", mode=100)],
        journeys=[
            PassengerFlow(origin=a, destination=b, start=100, until=105, passengers=people)
            for a, b, people in (("A", "D", 80), ("B", "A", 20))
        ],
    )
    fleet = BusFleet(count=count, seats=80, speed_kmh=20, ready_min=10)
    plan = planned(
        case, Scenario(closures=[Closure(segment="CD", start=95, until=900)], buses=fleet)
    )
    [first] = (a for a in plan.changed if a.train == "1")
    assert first.parts[0].calls[-1].station == place
    assert plan.passenger_min == pytest.approx(lost_min)


def test_tiny_cases_against_every_schedule():
    """The buses are nearly always the best, and no schedule brings the cost below the bound."""
    shares, bounded = [], 0
    for seed in range(40):
        case, scenario = tiny(seed)
        plan = respond(case, scenario, time_limit_s=0).plan
        own, outcomes = outcome_of(plan), list(all_outcomes(case, scenario.buses, plan))
        best = max(outcome.value for outcome in outcomes)
        shares.append(own.value / best if best else 1 + own.value)
        gains = [each.saved_min - HIRE * each.hired_min for each in (own, *outcomes)]
        assert plan.bound <= plan.cost + gains[0] - max(gains) + 1e-3
        bounded += plan.bound > 1
    assert 0.9 < min(shares) <= max(shares) < 1 + 1e-9
    assert sum(share > 1 - 1e-9 for share in shares) >= 38
    assert bounded > 20


def test_the_bound_counts_the_seats():
    """All 80 lose 90 minutes by rail. The one bus that can beat the train saves 30 of them 10."""
    fleet = BusFleet(count=1, seats=30, speed_kmh=60, ready_min=95)
    closures = [*SHUT, SHUT[0].model_copy(update={"segment": "BE"})]
    plan = planned(line("BC"), Scenario(closures=closures, buses=fleet))
    assert plan.bound == pytest.approx(80 * 90 - 30 * 10)


@pytest.mark.parametrize(
    ("per_hour", "is_called"),
    [((9000, 9000, 9000), True), ((9000, 9000, 16_000), False), ((11_000,) * 3, False)],
)
def test_a_bus_is_called_only_if_it_clearly_pays(per_hour, is_called):
    """In 27 minutes it saves 80 × 88, which is 15,644 an hour: more than each likeliest hire."""
    fleet = BusFleet(count=1, seats=80, speed_kmh=60, ready_min=17, per_hour=per_hour)
    assert bool(planned(line("BC"), Scenario(closures=SHUT, buses=fleet)).buses) == is_called


def test_closed_segments_that_touch_get_few_links():
    case = load_case("commuter-line")
    closures = [Closure(segment=s.id, start=450, until=570) for s in case.segments[3:6]]
    scenario = Scenario(closures=closures, buses=BusFleet(count=12, ready_min=10))
    assert 1 <= len(bus_words(case, respond(case, scenario, time_limit_s=0).plan)) <= 3


def test_buses_that_the_stations_inside_a_break_cannot_use_bridge_it(shared):
    case = load_case(shared / "cases" / "caltrain")
    ends = {"ctrwc", "cthi"}
    closed = [s.id for s in case.segments if {s.start, s.end} & {"ctsc", "ctbe"}]
    closures = [Closure(segment=name, start=1020, until=1140) for name in closed]
    scenario = Scenario(closures=closures, buses=BusFleet(count=16))
    plan = respond(case, scenario, time_limit_s=0).plan
    links = {frozenset((bus.run.origin, bus.run.destination)) for bus in plan.buses}
    assert ends in links
    assert len(links) <= 3


def test_the_hire_is_a_fuzzy_cost_and_an_idle_bus_is_not_called():
    report = respond(line("BC"), with_buses(3))
    hire = report.by_kind["buses"].added
    assert (hire.value, hire.range.low, hire.range.high) == pytest.approx((54, 27, 108))
    assert "not called: 1 of 3" in report.plan.notes[-1]
    assert bus_words(line("BC"), report.plan) == [
        "2 buses link B and C in 10 min, with 2 runs at 01:52 for 80 passengers."
    ]


def test_a_holiday_crowd_needs_more_seats():
    assert planned(line("BC"), with_buses(0, crowd=2)).passenger_min == pytest.approx(160 * 90)
    plan = planned(line("BC"), with_buses(2, crowd=2))
    assert plan.passenger_min == pytest.approx(100 * 2 + 60 * 28)


def test_the_curve_gives_what_each_number_of_buses_would():
    case, scenario = line("BC"), with_buses(1)
    points = bus_curve(case, scenario, planned(case, scenario), 3)
    assert [point.passenger_min for point in points] == pytest.approx([7200, 940, 160, 160])
    assert points[2].net_saving == pytest.approx(7200 - 160 - 54)


def test_buses_that_have_left_stay_and_the_others_are_told():
    case, first = line("BC"), with_buses(1)
    issued = issue(case, first, planned(case, first))
    sooner = (Closure(segment="BC", start=95, until=120),)
    later = issued.model_copy(update={"now": 115, "closures": sooner})
    lines = order_sheet(case, later, planned(case, later))
    assert [(line.status, str(line)) for line in lines if line.order.action == "bus"] == [
        ("done", "01:52 B: Bus 1 leaves for C"),
        ("withdrawn", "02:05 C: Bus 1 leaves for B"),
        ("withdrawn", "02:18 B: Bus 1 leaves for C"),
    ]


def _moved(loaded, **fields):
    return replace(loaded, run=loaded.run.model_copy(update=fields))


def _carrying(bus, people, **fields):
    return replace(bus, riders=(replace(bus.riders[0], passengers=people, **fields),))


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda a, b, c: (_carrying(a, 51), b, _carrying(c, 29)), "51.0 passengers in 50 seats"),
        (lambda a, b, c: (a, c), "in two places"),
        (lambda a, b, c: (a, _moved(b, departs=123), c), "in two places"),
        (lambda a, b, c: (a, b, _moved(c, arrives=145)), "quicker than the road"),
        (lambda a, b, c: (_moved(a, departs=111), b, c), "before it can have come"),
        (lambda a, b, c: (a, b, _moved(c, bus=2)), "not at hand"),
        (lambda a, b, c: (a, b, _carrying(c, 31)), "than there are"),
        (lambda a, b, c: (_carrying(a, 50, sets_out=115), b, c), "before they can be there"),
        (lambda a, b, c: (a, b, _carrying(c, 20)), "Passengers lose"),
        (lambda a, b, c: (_moved(a, departs=90), b, c), "in the past"),
    ],
)
def test_the_checker_finds_a_spoilt_bus(spoil, words):
    case, scenario = line("BC"), with_buses(1)
    plan = planned(case, scenario)
    faults = check(case, scenario, replace(plan, buses=spoil(*plan.buses)))
    assert any(words in fault for fault in faults), faults


@pytest.mark.parametrize("seed", range(4))
def test_random_incidents_have_sound_buses_before_and_after_news(seed):
    case, rng = load_case("commuter-line"), Random(seed)
    start = rng.randrange(400, 1100)
    closure = Closure(segment=rng.choice(case.segments).id, start=start, until=start + 80)
    fleet = BusFleet(count=rng.randint(1, 12), seats=rng.choice((20, 70)), ready_min=15)
    scenario = Scenario(closures=[closure], buses=fleet, crowd=rng.choice((1, 1.5)))
    first = planned(case, scenario)
    assert first.bus_saving_min > 0
    assert len(bus_words(case, first)) <= 2
    issued = issue(case, scenario, first).model_copy(update={"now": start + 30})
    assert planned(case, issued).buses == first.buses
    news = {
        "closures": (closure.model_copy(update={"until": start + rng.choice((50, 120))}),),
        "buses": fleet.model_copy(update={"count": rng.randint(0, 12), "speed_kmh": 25}),
    }
    planned(case, issued.model_copy(update=news))
