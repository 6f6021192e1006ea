"""What is left out when time runs out, as it does on a national network, and that it is said."""

from math import inf
from unittest.mock import patch

import pytest

from solvers import milp
from solvers.files import load_case
from solvers.railway import Closure, Scenario
from solvers.repathing.report import BRIEF_REASONS
from solvers.rescheduling.trials import Trials
from solvers.response import check, respond
from solvers.track import size
from tests.repathing.tiny import random_case


@pytest.fixture
def as_if_national(monkeypatch):
    monkeypatch.setattr(milp, "_GRACE_S", 0)
    monkeypatch.setattr(size, "_MOST_REGIONAL_CALLS", -1)


@pytest.mark.parametrize("seed", range(15))
def test_with_no_time_at_all_the_plan_and_its_bound_hold(seed, as_if_national):
    case, scenario = random_case(seed, stations=8, segments=14, trains=6)
    hurried, best = (respond(case, scenario, time_limit_s=s).plan for s in (0, 30))
    assert check(case, scenario, hurried) == []
    assert hurried.bound - 1e-3 <= best.cost <= hurried.cost + 1e-3
    assert (hurried.timed_out, best.timed_out) == (hurried.status == "feasible", False)


@pytest.mark.parametrize("times", [{}, {"from": 540, "until": 660}])
def test_reasons_are_cut_short_but_name_the_closure(times, as_if_national):
    case = load_case("eastern-china")
    scenario = Scenario(
        closures=[Closure.model_validate({"segment": case.closures[0].segment} | times)]
    )
    report = respond(case, scenario, time_limit_s=0)
    assert check(case, scenario, report.plan) == []
    assert report.plan.timed_out
    assert BRIEF_REASONS in report.plan.notes
    assert any("closed" in told.reason for told in report.explanations)


def test_on_a_national_timetable_late_trains_first_give_way(as_if_national):
    case = load_case("commuter-line")
    with patch.object(Trials, "build", autospec=True, side_effect=Trials.build) as build:
        plan = respond(case, time_limit_s=0).plan
    assert [call.args[2].patience_min for call in build.call_args_list] == [inf]
    assert check(case, Scenario(), plan) == []


def test_a_small_incident_is_explained_in_full_with_no_time(monkeypatch):
    monkeypatch.setattr(milp, "_GRACE_S", 0)
    assert BRIEF_REASONS not in respond(load_case("eastern-china"), time_limit_s=0).plan.notes
