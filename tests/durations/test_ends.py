"""The proposed ends, on made-up records and on the shipped figures."""

import random
import subprocess
import sys
from math import exp, inf, nan

import pytest

from solvers.durations import cause_named, causes, with_likely_end
from solvers.durations.names import _SAME
from solvers.railway import Case, Closure, InputError, PastIncident
from solvers.railway.times import LATEST_MIN

PLAIN = Case()


def ends(case, cause, now=None, start=0):
    closure = with_likely_end(case, Closure(segment="s", start=start, cause=cause), now)
    assert Closure.model_validate(closure.model_dump()) == closure
    return closure.until_earliest, closure.until, closure.until_latest


def case_of(**minutes):
    rows = [PastIncident(cause=c, duration_min=m) for c, many in minutes.items() for m in many]
    return Case(past_incidents=rows)


def test_a_known_distribution_is_recovered():
    rng = random.Random(1)
    case = case_of(fog=[rng.lognormvariate(4, 1) for _ in range(5000)])
    assert ends(case, "fog") == pytest.approx([exp(4 + z) for z in (-1.282, 0, 1.282)], rel=0.08)


@pytest.mark.parametrize("passed", [0, 30, 120])
def test_four_in_five_new_incidents_fall_inside(passed):
    rng = random.Random(passed)
    minutes = [rng.lognormvariate(rng.choice([3, 5]), 0.6) for _ in range(8000)]
    low, _, high = ends(case_of(fog=minutes[:4000]), "fog", passed)
    inside = [low <= m <= high for m in minutes[4000:] if m > passed]
    assert sum(inside) / len(inside) == pytest.approx(0.8, abs=0.04)


@pytest.mark.parametrize("case", [PLAIN, case_of(nil=[0] * 500, ages=[1e12], same=[60] * 500)])
def test_ends_are_whole_in_order_and_never_move_back(case):
    for cause in causes(case):
        before = (0, 0, 0)
        for now in (0, 460.5, 461, 490.25, 520, 2000, 40_000, 500_000, LATEST_MIN - 0.5):
            found = ends(case, cause.name, now, start=460.5)
            assert max(now, 460.5) < found[0] <= found[1] <= found[2] <= LATEST_MIN
            assert all(
                new.is_integer() and new >= old for new, old in zip(found, before, strict=True)
            )
            before = found


def test_a_rare_cause_leans_on_the_whole():
    case = case_of(common=range(20, 220), rare=[2])
    assert cause_named(case, "rare").median_min > 60


def test_few_records_lean_on_the_shipped_figures():
    case = case_of(fog=[5])
    assert [(c.name, c.count) for c in causes(case)] == [("unknown", 1), ("fog", 1)]
    assert ends(case, "fog")[2] > 120
    assert "Rijden" not in causes(case)[0].source


def test_records_without_durations_leave_the_shipped_figures():
    assert causes(case_of(fog=[None])) == causes(PLAIN)


def test_own_spellings_are_one_cause_and_take_plain_words():
    case = case_of(Train_Failure=[5, 6], trainfailure=[7], Unknown=[8], **{"": [9]})
    assert [(c.name, c.count) for c in causes(case)] == [("unknown", 5), ("Train_Failure", 3)]
    assert cause_named(case, "broken down train").name == "Train_Failure"


def test_shipped_causes_are_credited_and_commonest_first():
    counts = [cause.count for cause in causes(PLAIN)]
    assert counts == sorted(counts, reverse=True)
    assert all("Rijden de Treinen, CC BY 4.0" in cause.source for cause in causes(PLAIN))


def test_every_plain_word_finds_its_cause():
    for names in (line.split(", ") for line in _SAME):
        for name in names:
            assert cause_named(PLAIN, name.upper().replace(" ", "_")).name == names[0]
    assert cause_named(PLAIN, "emergency-call").name == "an emergency call"
    assert ends(PLAIN, "") == ends(PLAIN, "unknown")


def test_a_misspelt_cause_gets_a_suggestion_and_the_list():
    with pytest.raises(InputError, match=r'Did you mean "signal failure"\? Use one of: unknown, '):
        ends(PLAIN, "singal failure")


def test_a_closure_needs_a_start():
    with pytest.raises(InputError, match="has no start"):
        ends(PLAIN, "collision", start=None)


@pytest.mark.parametrize("now", [LATEST_MIN, inf, nan])
def test_the_clock_needs_a_time_after_now(now):
    with pytest.raises(InputError, match="clock stops at 9999:59"):
        ends(PLAIN, "collision", now)


def test_no_heavy_library_is_loaded():
    code = (
        "import sys, solvers.durations as d, solvers.railway as r; d.causes(r.Case());"
        "assert not {'pandas', 'scipy'} & sys.modules.keys()"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
