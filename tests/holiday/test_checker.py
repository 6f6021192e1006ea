"""The checker finds each kind of fault."""

from dataclasses import replace

import pytest

from solvers.files import load_case
from solvers.holiday import check, solve
from solvers.railway import Closure
from tests.holiday.lines import choosing

CASE = load_case("holiday")


@pytest.fixture(scope="module")
def plan():
    return solve(CASE)


def altered(rows, count=1, **changes):
    return (*(replace(row, **changes) for row in rows[:count]), *rows[count:])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"loaded": 2}, "840 of the passengers called served have no seat"),
        ({"loaded": 1}, "below its minimum"),
        ({"loaded": 11}, "above its maximum"),
        ({"loaded": 9}, "station Beijing has room for 16"),
        ({"loaded": 2.5}, "whole number"),
        ({"count": 2, "empty": 1}, "both ways"),
        ({"type": "bus"}, "no type"),
        ({"segments": ("TJ-JN",)}, "cannot enter"),
        ({"segments": ("BJ-LF", "LF-TJ")}, "ends at Tianjin"),
        ({"stops": ("Beijing", "Jinan", "Langfang")}, "stops"),
        ({"cost": 1}, "costs 66000"),
    ],
)
def test_a_wrong_train(plan, changes, words):
    wrong = replace(plan, trains=altered(plan.trains, **changes))
    assert words in " ".join(check(CASE, None, wrong))


def test_wrong_figures(plan):
    assert check(CASE, None, plan) == []
    for changes, words in (
        ({"cost": 2e6}, "The plan costs"),
        ({"bound": 0}, "called optimal"),
        ({"unserved": 5}, "leaves 0 unserved"),
        ({"pairs": plan.pairs[1:]}, "not those of the demand"),
        ({"pairs": altered(plan.pairs, load_factor=0.1)}, "load factor"),
    ):
        assert words in " ".join(check(CASE, None, replace(plan, **changes)))


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        (choosing(return_sets=True), "must return"),
        (choosing(surge=2), "has 6480 passengers"),
        (choosing([Closure(segment="BJ-LF", capacity=5)]), "room for 5"),
        (choosing([Closure(station="Tianjin")]), "closed"),
    ],
)
def test_a_plan_for_another_scenario(plan, scenario, words):
    assert words in " ".join(check(CASE, scenario, plan))


def test_other_trains_and_the_ceiling_count(plan):
    narrow = choosing([Closure(segment="BJ-LF", capacity=13)])
    assert check(CASE, narrow, plan) == []
    assert "room for 12" in check(CASE, narrow, plan, besides=[("Langfang", ["BJ-LF"], 1)])[0]
    sparse = solve(CASE, choosing(max_unserved=2000))
    assert "only 10 may be" in check(CASE, choosing(max_unserved=10), sparse)[0]
