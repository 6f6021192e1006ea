"""Small cases worked by hand, and seeded ones against the rescheduler's own measure."""

from dataclasses import replace
from random import Random

import pytest

from solvers.milp import Budget
from solvers.railway import PassengerFlow, Scenario
from solvers.railway.buses import BusFleet, BusRun
from solvers.rescheduling.plan import LoadedBus, Riders
from solvers.rescheduling.solver import reschedule
from solvers.travel import FullTrain, impact
from tests.rescheduling.hand_built import changed, held, part, plan, railway
from tests.rescheduling.random_railways import any_trouble, busy_incident, random_railway

TRAINS = {"1": "A100 B110 C120 D130", "2": "A160 B170 C180 D190"}


def group(ends, sets_out, passengers):
    return PassengerFlow(
        origin=ends[0],
        destination=ends[1],
        start=sets_out,
        until=sets_out + 5,
        passengers=passengers,
    )


def line(*more, trains=TRAINS, **changes):
    """60 ride train 1 from A to D, 10 from A to B, and 50 ride train 2 from A to D."""
    journeys = [group("AD", 95, 60), group("AB", 95, 10), group("AD", 155, 50), *more]
    return railway(trains, journeys=journeys, **changes)


def cut_at_b(case, now=90, **fields):
    """Train 1 ends at B, and its second part starts from C 20 minutes late."""
    parts = part("A100 B110"), part("C140 D150", 20)
    return plan(case, changed("1", "turned", *parts), now=now, **fields)


def waiting_at(found, station, time):
    (each,) = (each for each in found.waiting if each.station == station)
    return each.passengers[found.times.index(time)], each.usual[found.times.index(time)]


def test_a_case_without_journeys_has_no_impact():
    case = railway(TRAINS)
    assert impact(case, Scenario(), plan(case)) is None


def test_the_timetable_harms_nobody():
    case = line(kind={"seats": 20})
    found = impact(case, Scenario(), plan(case))
    assert (found.affected, found.minutes, found.mean_min) == (0, 0, 0)
    assert found.advice == found.waiting == found.full_trains == ()


def test_a_short_loss_counts_in_the_minutes_but_affects_nobody():
    case = line()
    late = plan(case, held(case, "1", "A104 B114 C125 D135"), now=90)
    found = impact(case, Scenario(), late)
    assert (found.minutes, found.affected, found.mean_min) == (60 * 5 + 10 * 4, 60, 5)
    assert found.bands[0] == (5, 15, 60)


def test_those_beyond_a_cut_wait_for_the_next_train_and_fill_it():
    case = line(kind={"seats": 100})
    found = impact(case, Scenario(), cut_at_b(case))
    assert (found.affected, found.minutes, found.stranded) == (60, 3600, 0)
    assert [band.passengers for band in found.bands] == [0, 0, 0, 60, 0, 0]
    assert [waiting_at(found, "A", t) for t in (95, 100, 155, 160)] == [
        (70, 70),
        (60, 0),
        (110, 50),
        (0, 0),
    ]
    assert found.full_trains == (
        FullTrain(
            train="2", origin="A", destination="B", departs=160, passengers=110, usual=50, seats=100
        ),
    )
    (advice,) = found.advice
    assert (advice.station, advice.towards, advice.delay_min, advice.passengers) == (
        "A",
        "D",
        60,
        60,
    )
    assert advice.words == (
        "For D, take the 02:40 train, arriving at 03:10. The 01:40 train goes only as far as B. "
        "Expect a delay of about 60 minutes."
    )
    assert found.to_frame()["station"].tolist() == ["A"]


def test_those_already_aboard_wait_where_their_train_ends():
    case = line()
    found = impact(case, Scenario(), cut_at_b(case, now=105))
    assert waiting_at(found, "B", 120) == (60, 0)
    assert [(a.station, a.words[:27]) for a in found.advice] == [
        ("B", "For D, take the 02:50 train")
    ]


@pytest.mark.parametrize(("seats", "full"), [(110, []), (None, ["2"])])
def test_without_seats_the_fullest_usual_train_is_the_limit(seats, full):
    case = line(kind={"seats": seats})
    assert [t.train for t in impact(case, Scenario(), cut_at_b(case)).full_trains] == full


def test_the_crowd_multiplies_people_but_not_seats():
    case = line(kind={"seats": 200})
    found = impact(case, Scenario(crowd=2), cut_at_b(case))
    assert (found.affected, found.minutes, found.mean_min) == (120, 7200, 60)
    assert waiting_at(found, "A", 155) == (220, 100)
    assert [(t.passengers, t.usual) for t in found.full_trains] == [(220, 100)]


def test_bus_riders_go_on_by_rail_and_the_rest_wait():
    case = line()
    run = BusRun(bus=1, origin="B", destination="C", departs=115, arrives=138, called=90)
    bus = LoadedBus(run, (Riders("A", "D", 95, 40),))
    found = impact(case, Scenario(), cut_at_b(case, buses=(bus,)))
    assert (found.affected, found.minutes) == (60, 40 * 20 + 20 * 60)
    assert waiting_at(found, "B", 110) == (40, 0)
    first = found.advice[0]
    assert (first.station, first.way) == ("A", "bus")
    assert first.words.startswith(
        "For D, take the 01:40 train to B, then the 01:55 replacement bus to C, then the 02:20 "
        "train, arriving at 02:30. Seats on the bus are limited. "
        "By train only, for D, take the 02:40"
    )
    too_tight = replace(bus, run=run.model_copy(update={"arrives": 139}))
    assert impact(case, Scenario(), cut_at_b(case, buses=(too_tight,))).minutes == 3600


def test_another_way_is_named_with_its_change():
    case = line(group("BD", 105, 5), trains=TRAINS | {"3": "B115 E125 C135"})
    found = impact(case, Scenario(), cut_at_b(case))
    (advice,) = (a for a in found.advice if a.station == "B")
    assert (advice.way, advice.towards, advice.passengers) == ("another way", "D", 65)
    assert "take the 01:55 train to C, then the 02:20 train, arriving at 02:30" in advice.words


def test_those_with_no_train_left_are_stranded_and_told_so():
    case = line()
    found = impact(case, Scenario(), plan(case, changed("2", "cancelled"), now=150))
    assert (found.stranded, found.minutes, found.bands[-1]) == (50, 9000, (180, 180, 50))
    assert [waiting_at(found, "A", time)[0] for time in (330, 335)] == [50, 0]
    (advice,) = found.advice
    assert advice.way == "none"
    assert advice.words.startswith("Journeys to D cannot be made")


def test_the_next_days_passengers_count_too():
    case = line()
    late = held(case, "2", "A1620 B1630 C1640 D1650", day=1)
    found = impact(case, Scenario(), plan(case, late, now=1400))
    assert found.minutes == 50 * 20
    assert waiting_at(found, "A", 1610) == (50, 0)
    assert found.advice[0].words.startswith("From 02:35: for D, take the 03:00 train")


def test_the_minutes_add_up_to_the_plans_on_random_railways():
    harmed = by_bus = 0
    more = {"buses": BusFleet(count=3, seats=10, ready_min=5, speed_kmh=60), "crowd": 2.5}
    for seed in range(40):
        if not (case := random_railway(seed)).journeys:
            continue
        busy = busy_incident(case, seed)
        for scenario in busy, busy.model_copy(update=more), any_trouble(case, Random(seed)):
            made = reschedule(case, scenario, Budget(0), refine=False).plan
            found = impact(case, scenario, made)
            assert found.minutes == pytest.approx(made.passenger_min, rel=1e-4, abs=0.5), seed
            assert found.mean_min * found.affected <= found.minutes + 1e-6
            harmed += found.affected > 0
            by_bus += bool(made.buses)
    assert harmed > 15
    assert by_bus > 2


def test_the_advice_names_other_stops_of_the_same_train():
    case = line(group("AC", 95, 20))
    (advice,) = impact(case, Scenario(), cut_at_b(case)).advice
    assert "arriving at 03:10. It also calls at C. The 01:40" in advice.words


def test_those_who_have_already_changed_trains_stay_on_the_second():
    case = railway(
        TRAINS | {"3": "E85 B95"} | {"1": "A90 B100 C110 D120"}, journeys=[group("ED", 80, 30)]
    )
    cut = plan(case, changed("1", "turned", part("A90 B100 C110")), now=105)
    found = impact(case, Scenario(), cut)
    assert found.minutes == 30 * 70
    assert [each.station for each in found.waiting] == ["C"]
