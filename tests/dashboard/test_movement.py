"""What the page is sent to move the trains, and the pictures of restrictions."""

from itertools import accumulate

import pytest

from dashboard.briefing import deck, html_briefing
from dashboard.briefing.marks import legend
from dashboard.components import minimap
from dashboard.components.restrictions import restricted
from dashboard.workspaces.repath import movement
from dashboard.workspaces.repath.incident_span import incident_span
from dashboard.workspaces.repath.journeys import journeys
from dashboard.workspaces.repath.stays import Stay, on_tracks
from solvers.files import load_case
from solvers.railway import DAY_MIN, LateTrain, Restriction, Scenario
from solvers.response import propose, respond
from solvers.track import planned_runs

CASE = load_case("commuter-line")
SEGMENT = "harwick_sedge-halt"


def planned(**facts):
    scenario = Scenario(**facts)
    return CASE, scenario, respond(CASE, scenario, time_limit_s=0).plan


def test_each_part_is_sent_once_with_the_plans_times():
    case, scenario, plan = planned()
    sent = movement.movement_of(case, scenario, plan)
    assert (sent.now, sent.left_out) == (460 * 60, 0)
    for a in plan.changed:
        own = [list(accumulate(t["steps"]))[1:-1] for t in sent.trains if t["name"] == a.train]
        times = [[t for c in part.calls for t in (c.arrives, c.departs)] for part in a.parts]
        assert own == [[round(60 * time) for time in part[1:-1]] for part in times]


def test_a_cancelled_train_is_missing_on_its_own_day_only():
    facts = planned(closures=[], late_trains=[LateTrain(train="L115", state="cancelled")])
    found = journeys(*facts, (-DAY_MIN, 2 * DAY_MIN))
    assert [j.departs[0] for j in found if j.train == "L115"] == [450 - DAY_MIN, 450 + DAY_MIN]


def test_a_train_is_late_from_when_it_is_overdue():
    late = LateTrain(train="L115", station="millbeck", delay_min=10)
    found = journeys(*planned(closures=[], late_trains=[late]), (400, 600))
    journey = next(j for j in found if j.train == "L115")
    assert journey.states[0] == (planned_runs(CASE)["L115"].departs[2] + 1, "late")


def test_a_large_timetable_is_cut_down_and_keeps_the_changed_trains(monkeypatch):
    case, scenario, plan = planned()
    monkeypatch.setattr(movement, "_MOST_CALLS", sum(14 for _ in plan.changed) + 30)
    sent = movement.movement_of(case, scenario, plan)
    assert sent.left_out > 0
    assert {a.train for a in plan.changed if a.parts} < {train["name"] for train in sent.trains}


@pytest.mark.parametrize(
    "facts",
    [
        {"late_trains": [LateTrain(train="L115", delay_min=0)]},
        {"late_trains": [LateTrain(train="L115", delay_min=20)], "now": 1200},
        {"restrictions": [Restriction(segment=SEGMENT, speed_kmh=900)]},
        {"restrictions": [Restriction(segment=SEGMENT, speed_kmh=20, until=480)]},
    ],
)
def test_the_span_needs_no_closure_and_holds_now(facts):
    since, until = incident_span(*planned(closures=[], **facts))
    assert 0 < until - since < 9 * 60
    assert since < facts.get("now", since + 1) < until


def test_trains_keep_off_the_tracks_that_are_out_of_use():
    stays = [
        Stay(train=name, arrives=time, departs=time + 1, comes_from=side)
        for name, time, side in (("a", 0, "east"), ("b", 10, "west"), ("c", 30, "west"))
    ]
    limit = Restriction(station="harwick", tracks=1, start=5, until=20)
    assert [[s.train for s in own] for own in on_tracks(stays, 2, [limit])] == [["a", "b"], ["c"]]


def test_a_small_map_marks_the_whole_section_with_one_track():
    one_track = Restriction(segment=SEGMENT, tracks=1, start=460, until=500)
    case, scenario, plan = planned(closures=[], restrictions=[one_track])
    limits = restricted(case, scenario)
    drawing = minimap.draw(case, [], plan, [plan], (300, 200), restrictions=limits)
    assert len(drawing.restricted) == 2
    assert "Restriction" in [meaning for _, _, meaning in legend([drawing])]


@pytest.mark.parametrize(
    "facts",
    [
        {"late_trains": [LateTrain(train="L115", delay_min=4)]},
        {
            "restrictions": [
                Restriction(station="harwick", tracks=2, start=460, until=470),
                Restriction(segment=SEGMENT, speed_kmh=60, start=460, until=470),
            ]
        },
    ],
)
def test_the_briefing_needs_no_closure(facts):
    scenario = Scenario(closures=[], **facts)
    options = propose(CASE, scenario, time_limit_s=1)
    page = html_briefing(CASE, scenario, options)
    assert (b"Restriction" in page) == ("restrictions" in facts)
    assert deck(CASE, scenario, options)
