"""The checker objects to each way in which a plan can be wrong."""

from dataclasses import replace

import pytest

from solvers.railway import Pin, Scenario
from solvers.repathing import check, solve
from tests.repathing.tiny import closing, triangle

CASE = triangle(kind={"electric": True}, changes={"EC": {"electrified": False}})
PLAN = solve(CASE, closing("BC"))


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"count": 2}, "stands for 3 trains"),
        ({"segments": ("AD",)}, "ends at D"),
        ({"segments": ("AD", "BC")}, "cannot reach BC"),
        ({"segments": ("AE", "EC")}, "may not use EC"),
        ({"segments": ()}, "is called diverted"),
        ({"outcome": "planned"}, "wrongly called planned"),
        ({"segments": ("AB", "BC"), "outcome": "planned"}, "BC takes 0 trains, not 3"),
        ({"cost": 29}, "T costs 30"),
        ({"pinned": True}, "no such pin"),
    ],
)
def test_a_wrong_assignment(change, complaint):
    wrong = replace(PLAN, assignments=(replace(PLAN.assignments[0], **change),))
    assert complaint in " ".join(check(CASE, closing("BC"), wrong))


@pytest.mark.parametrize(
    ("plan", "scenario", "complaint"),
    [
        (replace(PLAN, cost=80, bound=80), closing("BC"), "The plan costs 90"),
        (replace(PLAN, bound=80), closing("BC"), "called optimal"),
        (PLAN, Scenario(), "nothing affects it"),
        (PLAN, closing("BC", pins=[Pin(train="T")]), "ignored without a note"),
    ],
)
def test_a_wrong_plan(plan, scenario, complaint):
    assert complaint in " ".join(check(CASE, scenario, plan))
