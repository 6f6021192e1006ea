"""The stand-in for passengers' minutes."""

from dataclasses import replace
from random import Random

import pytest

from solvers.railway import CostRule, PassengerFlow, Train, TrainType
from solvers.repathing import check, solve
from solvers.repathing.model import Model
from solvers.track.passenger_loads import mean_loads
from solvers.track.tariff import tariff_of
from solvers.track.traffic import traffic_of
from tests.repathing.tiny import CANCEL, RUN, brute_force, random_case, triangle

PEOPLE = CostRule(id="people", kind="social", per="passenger_minute", mode=0.25)


def carrying(case, passengers):
    trains = [train.model_copy(update={"passengers": passengers()}) for train in case.trains]
    return replace(case, trains=trains)


def flow(origin, destination, passengers):
    return PassengerFlow(
        origin=origin, destination=destination, start=0, until=60, passengers=passengers
    )


def test_it_is_charged_in_the_rule_s_own_column():
    case = replace(carrying(triangle(), lambda: 200), costs=[RUN, CANCEL, PEOPLE])
    tariff, journey = tariff_of(case), traffic_of(case).journey(0)
    assert tariff.a_minute_late(journey.type).tolist() == [0, 0, 200, 0]
    assert tariff.a_stop_missed(journey.type).tolist() == [0, 0, 200 * 45, 0]
    lost_min = 180 + journey.planned_min + 45 * len(journey.stops)
    assert tariff.cancelling(journey) == pytest.approx([0, 1, 200 * lost_min, 0])
    assert not tariff.planned[:, 2].any()


def test_loads_come_from_the_journeys_and_not_for_freight():
    case = triangle()
    first = case.trains[0].model_copy(update={"count": 4})
    goods = Train(id="goods", type="freight", origin=first.origin, destination=first.destination)
    line = case.segment[first.route[0]]
    case = replace(
        case,
        train_types=[TrainType(id=first.type, seats=500), TrainType(id="freight")],
        trains=[first, goods],
        journeys=[flow(line.start, line.end, 1000)],
    )
    train_km = 4 * sum(case.segment[name].length_km for name in first.route)
    expected = {first.type: 1000 * line.length_km / train_km, "freight": 0}
    assert mean_loads(case) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("kind", "cause"), [("cancel", "kind cancel"), ("social", "no passengers")]
)
def test_a_rule_that_is_never_charged_is_warned_of(kind, cause):
    case = replace(triangle(), costs=[RUN, PEOPLE.model_copy(update={"kind": kind})])
    [warning] = case.warnings
    assert cause in warning.cause
    assert tariff_of(case).cancelling(traffic_of(case).journey(0)).tolist() == [0, 0, 1]


@pytest.mark.parametrize("seed", range(40))
def test_the_solver_the_checker_and_brute_force_agree(seed):
    case, scenario = random_case(seed, trains=4)
    random = Random(seed)
    case = carrying(case, lambda: random.choice([None, 0, 3, 40]) if seed % 2 else None)
    flows = [flow(*random.sample(sorted(case.station), 2), random.randint(1, 60)) for _ in range(5)]
    case = replace(case, costs=[*case.cost_rules, PEOPLE], journeys=flows)
    plan = solve(case, scenario)
    assert check(case, scenario, plan) == []
    best = brute_force(case, scenario, last_resort=Model(case, scenario).prices()[-1])
    assert plan.cost == pytest.approx(best, abs=1e-3)
