"""Restrictions, late trains, and planning again: worked by hand, and seeded against the checker."""

from collections import Counter
from dataclasses import replace
from random import Random

import pytest

from solvers.files import load_case
from solvers.railway import Closure, CostRule, InputError, LateTrain, Pin, Restriction, Scenario
from solvers.rescheduling import trials
from solvers.response import check, issue, late_end, order_sheet, respond
from tests.rescheduling.hand_built import railway
from tests.rescheduling.random_railways import (
    any_trouble,
    later_news,
    random_incident,
    random_railway,
)

LATENESS = [CostRule(id="late", kind="social", per="minute", mode=1)]
NO_WAY_ROUND = {"BE": {"capacity": 0}}
DOWN, BEHIND, UP = "A100 B110 C120 D130", "A105 B115 C125 D135", "D102 C112 B122 A132"
SHUT = "harwick_sedge-halt"


@pytest.fixture(autouse=True)
def brief_search(monkeypatch):
    """Little work, which unlike little time gives the same plan on every machine."""
    monkeypatch.setattr(trials, "_USUAL_WORK", 1200)


def small(*paths, **more):
    """The line A B C D. Its trains are called 1, 2 and so on."""
    trains = {str(number): path for number, path in enumerate(paths, 1)}
    return railway(trains, segments=NO_WAY_ROUND, costs=LATENESS, **more)


def planned(case, scenario):
    plan = respond(case, scenario).plan
    assert check(case, scenario, plan) == []
    return plan


def lateness(case, **facts):
    return {a.train: a.added_min for a in planned(case, Scenario(**facts)).changed}


def sheet(case, scenario, *statuses):
    lines = order_sheet(case, scenario, planned(case, scenario))
    return [str(line) for line in lines if line.status in statuses]


def moved_on(scenario, now, **facts):
    return scenario.model_copy(update={"now": now, **facts})


@pytest.mark.parametrize(("until", "late_min"), [(110, {}), (114, {"1": 4}), (200, {"1": 10})])
def test_a_train_runs_under_a_speed_limit_unless_waiting_for_its_end_is_quicker(until, late_min):
    limit = Restriction(segment="BC", speed_kmh=30, start=90, until=until)
    assert lateness(small(DOWN), restrictions=[limit]) == late_min


def test_on_one_track_the_later_train_waits_for_the_other():
    one_track = Restriction(segment="BC", tracks=1, start=90, until=200)
    assert lateness(small(DOWN, UP), restrictions=[one_track]) == {"2": 8}


@pytest.mark.parametrize(("has_crossover", "late_min"), [(True, []), (False, [20])])
def test_one_track_reaches_to_the_next_crossover(has_crossover, late_min):
    """The trains are to pass each other at the halt B, which has no other line."""
    case = small("A100 B110 C120", "C100 B110 A120", stations={"B": {"crossover": has_crossover}})
    case = replace(case, segments=case.segments[:3])
    one_track = Restriction(segment="AB", tracks=1, start=90, until=200)
    assert sorted(lateness(case, restrictions=[one_track]).values()) == late_min


def test_a_station_with_one_track_takes_one_train_at_a_time():
    """The second arrives a minute after the first has left, which is 3 minutes late."""
    case = small("A100 B110-114 C124", "C102 B112-118 A128")
    one_track = Restriction(station="B", tracks=1, start=90)
    assert lateness(case, restrictions=[one_track]) == {"2": 3}


def test_a_late_train_is_overtaken_but_a_failed_one_blocks_its_track():
    case = small(DOWN, BEHIND)
    late = LateTrain(train="1", station="B", delay_min=20)
    assert lateness(case, late_trains=[late]) == {"1": 20}
    failed = late.model_copy(update={"state": "failed"})
    assert lateness(case, late_trains=[failed]) == {"1": 20, "2": 18}
    past_it = Restriction(segment="BC", tracks=1, start=115, until=200)
    assert lateness(case, late_trains=[failed], restrictions=[past_it]) == {"1": 20}
    from_later = past_it.model_copy(update={"start": 121})
    assert lateness(case, late_trains=[failed], restrictions=[from_later]) == {"1": 20, "2": 6}


def test_a_train_is_not_kept_out_of_the_way_because_it_will_fail():
    case = small(DOWN, BEHIND, "D50 C60 B70 A80")
    reports = [
        LateTrain(train="3", delay_min=1),
        LateTrain(train="1", station="B", delay_min=20, state="failed"),
    ]
    assert lateness(case, late_trains=reports) == {"1": 20, "2": 18, "3": 1}


def test_a_trapped_train_gets_out_when_the_line_reopens():
    shut = [Closure(segment="BC", start=112, until=150)]
    trapped = [LateTrain(train="1", station="B", state="trapped")]
    assert lateness(small(DOWN), closures=shut) == {}
    assert lateness(small(DOWN), closures=shut, late_trains=trapped) == {"1": 30}


def test_a_reported_cancellation_is_nobodys_decision():
    cancelled = Scenario(late_trains=[LateTrain(train="1", state="cancelled")])
    [a] = planned(small(DOWN), cancelled).changed
    assert (a.outcome, a.pinned, a.orders[0].reason.cause) == ("cancelled", False, "cancelled")
    plan = planned(small(DOWN), moved_on(cancelled, None, pins=(Pin(train="1", action="hold"),)))
    assert plan.trains("cancelled") == 1
    assert plan.notes[0] == "The pin on 1 is set aside: the train is reported cancelled."


@pytest.mark.parametrize(
    ("facts", "words"),
    [
        ({"late_trains": [LateTrain(train="9", delay_min=5)]}, 'no train "9"'),
        ({"late_trains": [LateTrain(train="1", station="D")]}, "Give one of: A, B, C"),
        ({"late_trains": [LateTrain(train="1", state="trapped")]}, 'no closure beyond "A" ends'),
        ({"restrictions": [Restriction(segment="AB", tracks=1, start=9, until=8)]}, "before it"),
    ],
)
def test_facts_that_cannot_be_are_refused(facts, words):
    with pytest.raises(InputError, match=words):
        respond(small(DOWN), Scenario(**facts))


class TestPlanningAgain:
    """Train 1 is told to wait at B from 110, for a closure of BC."""

    case = railway({"1": DOWN}, costs=LATENESS)

    def issued(self, until=118):
        scenario = Scenario(closures=[Closure(segment="BC", start=95, until=until)])
        return issue(self.case, scenario, planned(self.case, scenario))

    def shut_until(self, until):
        return (Closure(segment="BC", start=95, until=until),)

    def test_a_longer_closure_diverts_from_where_the_train_stands_and_from_now(self):
        later = moved_on(self.issued(), 116, closures=self.shut_until(300))
        [a] = planned(self.case, later).changed
        assert [(c.station, c.departs) for c in a.calls[:3]] == [("A", 100), ("B", 116), ("E", 126)]
        assert sheet(self.case, later, "new") == ["01:56 B: 1 is diverted via E"]

    def test_an_earlier_reopening_lets_it_go_now_but_no_sooner(self):
        later = moved_on(self.issued(), 114, closures=self.shut_until(112))
        assert sheet(self.case, later, "changed") == ["01:50 B: 1 waits until 01:54"]

    def test_a_train_that_went_through_is_not_called_back(self):
        later = moved_on(self.issued(), 125, closures=self.shut_until(300))
        assert planned(self.case, later).changed[0].added_min == 8
        assert sheet(self.case, later, "done") == ["01:50 B: 1 waits until 01:58"]

    def test_an_order_that_is_no_longer_needed_is_withdrawn(self):
        later = moved_on(self.issued(), 105, closures=self.shut_until(105))
        assert sheet(self.case, later, "withdrawn") == ["01:50 B: 1 waits until 01:58"]

    def test_late_news_of_a_train_counts_from_where_it_is(self):
        report = LateTrain(train="1", station="A", delay_min=12)
        [a] = planned(self.case, moved_on(self.issued(), 105, late_trains=(report,))).changed
        assert [call.departs for call in a.calls[:2]] == [100, 122]

    def test_it_is_too_late_to_cancel_from_the_origin(self):
        [a] = planned(self.case, moved_on(self.issued(), 112, pins=(Pin(train="1"),))).changed
        assert (a.outcome, a.segments, a.orders[-1].time) == ("turned", ("AB",), 112)

    def test_with_nothing_issued_trains_have_waited(self):
        scenario = Scenario(closures=self.shut_until(300), now=130)
        assert planned(self.case, scenario).changed[0].calls[1].departs == 130

    def test_the_clock_cannot_go_back(self):
        with pytest.raises(InputError, match="was issued at 01:35"):
            respond(self.case, moved_on(self.issued(), 90))

    def test_the_log_keeps_what_was_known_and_ordered(self):
        later = moved_on(self.issued(), 114, closures=self.shut_until(119))
        stored = issue(self.case, later, planned(self.case, later)).model_dump_json()
        first, second = Scenario.model_validate_json(stored).log.entries
        assert first.known == ("B – C is closed from 01:35 until 01:58",)
        assert (second.time, second.changed) == (114, ("01:50 B: 1 waits until 01:59",))

    def test_a_withdrawal_stays_on_the_sheet_until_it_is_passed_on(self):
        def issued_again(scenario):
            return issue(self.case, scenario, planned(self.case, scenario))

        later = issued_again(moved_on(self.issued(), 105, closures=self.shut_until(105)))
        later = issued_again(moved_on(later, 106))
        [line] = order_sheet(self.case, later, planned(self.case, later))
        assert (line.status, line.is_issued, line.words) == (
            "withdrawn",
            True,
            "1 waits until 01:58",
        )
        assert [len(entry.withdrawn) for entry in later.log.entries] == [0, 1, 0]
        ticked = later.log.model_copy(update={"ticked": (line.key,)})
        assert sheet(self.case, issued_again(moved_on(later, 107, log=ticked)), "withdrawn") == []

    def test_a_change_still_says_what_it_replaces_once_it_is_issued(self):
        later = moved_on(self.issued(), 105, closures=self.shut_until(119))
        later = issue(self.case, later, planned(self.case, later))
        [line] = order_sheet(self.case, later, planned(self.case, later))
        assert (line.status, line.was) == ("changed", "01:50 B: 1 waits until 01:58")

    def test_a_wait_that_ends_as_ordered_begins_when_the_train_comes(self):
        first = self.issued()
        later = moved_on(first, 98, late_trains=(LateTrain(train="1", delay_min=4),))
        [before], [_, after] = (
            order_sheet(self.case, s, planned(self.case, s)) for s in (first, later)
        )
        assert (str(after), after.status) == ("01:54 B: 1 waits until 01:58", "issued")
        assert after.key == before.key

    def test_a_late_end_costs_more_the_later_it_is_known(self):
        closure = Closure(segment="BC", start=95, until=118, until_latest=200)
        scenario = Scenario(closures=[closure])
        late = late_end(self.case, scenario, planned(self.case, scenario))
        assert (late.too_late.plan.cost, late.in_time.plan.cost) == (18, 10)
        assert (late.first_decision.order.action, late.first_decision.decide_by) == ("divert", 100)


class TestCallingOffATurn:
    """Trains 1 and 2 were to swap their sets at B and C, where there are depots. Both are in."""

    case = small(
        "A100 B110 C120 D130",
        "D100 C110 B120 A130",
        kind={"stock": "unit", "turn_min": 5},
        stations={name: {"can_turn": True, "depot": True} for name in "ABCD"},
    )
    turned = Scenario(
        closures=[Closure(segment="BC", start=95, until=400)],
        pins=[
            Pin(train=train, parts=[{"first": 0, "last": 1}, {"first": 2, "last": 3}])
            for train in "12"
        ],
    )

    def test_a_second_part_may_have_started_before_the_first(self):
        late = (LateTrain(train="1", delay_min=40),)
        first = self.turned.model_copy(update={"late_trains": late})
        issued = issue(self.case, first, planned(self.case, first))
        later = moved_on(issued, 122, pins=())
        [a] = (a for a in planned(self.case, later).changed if a.train == "1")
        assert a.parts[-1].calls[0].departs == 120

    def test_the_set_and_the_station_ahead_are_both_told(self):
        issued = issue(self.case, self.turned, planned(self.case, self.turned))
        assert "01:50 C: 2 ends here, and forms 1 at 02:00" in sheet(
            self.case, moved_on(issued, 112), "issued"
        )
        later = moved_on(issued, 112, pins=(Pin(train="1"), self.turned.pins[1]))
        assert sheet(self.case, later, "new") == ["02:00 C: 1 is cancelled from here to D"]
        assert sheet(self.case, later, "changed") == [
            "01:52 C: 2 ends here, and its set goes to the depot"
        ]
        again = issue(self.case, later, planned(self.case, later))
        again = moved_on(again, 114, closures=(Closure(segment="BC", start=95, until=410),))
        lines = order_sheet(self.case, again, planned(self.case, again))
        assert [str(line) for line in lines if not line.is_issued] == []


def test_issued_turns_stay_when_the_closure_lasts_a_little_longer(monkeypatch):
    monkeypatch.setattr(trials, "_USUAL_WORK", 30_000)
    case = load_case("commuter-line")
    issued = issue(case, Scenario(), planned(case, Scenario()))
    later = moved_on(issued, 480, closures=(Closure(segment=SHUT, start=460, until=553),))
    lines = order_sheet(case, later, planned(case, later))
    turns = Counter(line.status for line in lines if line.order.action == "end")
    assert turns["issued"] >= 6
    assert (turns["changed"], turns["withdrawn"]) == (0, 0)


def test_once_an_end_is_known_the_later_trains_run_again(monkeypatch):
    monkeypatch.setattr(trials, "_USUAL_WORK", 60_000)
    case, endless = (
        load_case("commuter-line"),
        Scenario(closures=[Closure(segment=SHUT, start=460)]),
    )
    first = planned(case, endless)
    closures = (Closure(segment=SHUT, start=460, until=540),)
    second = planned(case, moved_on(issue(case, endless, first), 490, closures=closures))
    assert first.trains("planned") < 30 < 90 < second.trains("planned")


@pytest.mark.parametrize("seed", [*range(40), 45, 63, 84, 105, 106, 203, 228, 243])
def test_every_step_of_a_random_story_can_be_run(seed):
    case, rng = random_railway(seed), Random(seed)
    scenario = any_trouble(case, rng) if seed % 3 else random_incident(case, seed)
    first = planned(case, scenario)
    news = later_news(case, scenario, rng)
    news = moved_on(news, max(news.now, first.now))
    planned(case, news)
    issued = issue(case, scenario, first)
    assert sheet(case, moved_on(issued, news.now), "new", "changed", "withdrawn") == []
    news = moved_on(news, news.now, issued=issued.issued)
    issued = issue(case, news, planned(case, news))
    planned(case, later_news(case, issued, rng))
