"""Each kind of trouble besides a closure is seen to pass, and to fail with its own words."""

from random import Random

import pytest

from solvers.railway import Closure, LateTrain, Restriction, Scenario
from solvers.rescheduling.checker import check
from tests.rescheduling.hand_built import changed, held, part, plan, railway
from tests.rescheduling.random_railways import any_trouble, later_news, random_railway
from tests.rescheduling.test_checker import (
    DEPOT,
    DOWN,
    FLEET,
    LINE,
    ROUND,
    TURNS,
    expect,
    turning,
    two_way,
)


def trouble(*facts, **fields):
    return Scenario(
        closures=[fact for fact in facts if isinstance(fact, Closure)],
        restrictions=[fact for fact in facts if isinstance(fact, Restriction)],
        late_trains=[fact for fact in facts if isinstance(fact, LateTrain)],
        **fields,
    )


def slow(segment, start, until, speed_kmh=30):
    return Restriction(segment=segment, speed_kmh=speed_kmh, start=start, until=until)


def one_track(place, start, until):
    column = "station" if len(place) == 1 else "segment"
    return Restriction(**{column: place}, tracks=1, start=start, until=until)


def report(station, delay_min=0, state="late", train="1", **fields):
    return LateTrain(train=train, station=station, delay_min=delay_min, state=state, **fields)


def retimed(case, paths):
    return [held(case, train, path) for train, path in paths.items()]


EARLY = slow("CE", 0, 1)
"""It hinders nothing, and leaves the whole day open to change."""


class TestSpeedLimits:
    @pytest.mark.parametrize(
        ("limit", "complaint"),
        [
            (slow("BC", 112, 130), "1 breaks the speed limit on BC"),
            (slow("BC", 113, 130), None),
            (slow("BC", 90, 112), None),
            (slow("BC", 90, 130, speed_kmh=60), None),
            (slow("BC", 1540, 1560), "1 of day +1 breaks"),
            (slow("BC", 200, None), None),
        ],
    )
    def test_a_planned_train(self, limit, complaint):
        expect(complaint, LINE, trouble(limit))

    @pytest.mark.parametrize(
        ("minutes", "complaint"),
        [(19, "breaks the speed limit"), (20, None), (23, None), (24, "stands on the open line")],
    )
    def test_a_slowed_train(self, minutes, complaint):
        path = f"A100 B110-112 C{112 + minutes}-{114 + minutes} D{124 + minutes}"
        expect(complaint, LINE, trouble(slow("BC", 90, 130)), held(LINE, "1", path))

    def test_the_lowest_limit_holds_on_a_detour_too(self):
        scenario = trouble(slow("BE", 0, 200, speed_kmh=100), slow("BE", 0, 200))
        expect("speed limit on BE", LINE, scenario, changed("1", "diverted", ROUND))

    def test_nothing_changes_before_it_starts(self):
        early = held(LINE, "1", "A105 B115-117 C137-139 D149")
        expect("before the incident", LINE, trouble(slow("BC", 101, 130)), early)


class TestOneTrack:
    @pytest.mark.parametrize(
        ("start", "until", "complaint"),
        [
            (90, 200, "2 meets 1 on the one track of AB"),
            (103, 200, "2 meets 1"),
            (90, 103, "2 meets 1"),
            (106, 200, None),
            (90, 100, None),
        ],
    )
    def test_either_train_enters_while_it_lasts(self, start, until, complaint):
        case = railway({"1": "A100 B110", "2": "B105 A115"})
        expect(complaint, case, trouble(one_track("AB", start, until)))
        if complaint:
            expect(None, case, trouble(one_track("AB", start, until)), held(case, "2", "B110 A120"))

    @pytest.mark.parametrize("tracks", [2, 4])
    def test_the_full_headway_whatever_the_timetable_has(self, tracks):
        case = railway({"1": "A100 B110", "2": "A101 B111"}, segments={"AB": {"tracks": tracks}})
        scenario = trouble(one_track("AB", 90, 200))
        expect("2 is too close to 1 on the one track of AB", case, scenario)
        expect(None, case, scenario, held(case, "2", "A103 B113"))

    @pytest.mark.parametrize(
        ("stations", "complaint"),
        [
            ({}, None),
            ({"A": TURNS}, "2 meets 1 on the one track of CE"),
            ({"E": TURNS}, None),
            ({"E": TURNS | {"crossover": False}}, "2 meets 1"),
            ({"A": TURNS, "E": {"crossover": True}}, None),
        ],
    )
    def test_it_reaches_to_the_next_crossover(self, stations, complaint):
        trains = {"1": "E100 C110 D120", "2": "C105 E115", "3": "D112 C122"}
        expect(complaint, railway(trains, stations=stations), trouble(one_track("BE", 90, 200)))

    @pytest.mark.parametrize(
        ("start", "complaint"), [(100, "1 and 2 are at E at 01:50, which has one"), (101, None)]
    )
    def test_only_trains_that_were_inside_pass_each_other_there(self, start, complaint):
        trains = {"1": "B100 E110-112 C122", "2": "C100 E110-112 B122"}
        case = railway(trains, stations={"A": TURNS})
        expect(complaint, case, trouble(one_track("BE", start, 200)))

    def test_one_train_inside_is_not_enough(self):
        trains = {"1": "B98 E108-112 C122", "2": "C100 E110-112 B122"}
        case, scenario = railway(trains, stations={"A": TURNS}), trouble(one_track("BE", 99, 200))
        expect("which has one track", case, scenario)
        expect(None, case, scenario, held(case, "2", "C122 E132-134 B144"))

    @pytest.mark.parametrize(
        ("tracks", "start", "is_sound"), [(2, 105, True), (2, 121, False), (1, 105, False)]
    )
    def test_trains_pass_a_failed_one(self, tracks, start, is_sound):
        trains = {"1": "A100 B110", "2": "A120 B130", "3": "B135 A145"}
        case = railway(trains, segments={"AB": {"tracks": tracks}})
        scenario = trouble(report("A", 60, "failed"), one_track("AB", start, 200))
        assert (not check(case, scenario, plan(case, held(case, "1", "A100 B170")))) == is_sound


class TestFewerStationTracks:
    @pytest.mark.parametrize("tracks", [None, 3])
    @pytest.mark.parametrize("other", ["C105 B115 A125", "B115 A125"])
    @pytest.mark.parametrize(
        ("start", "until", "complaint"),
        [(112, 200, "2 finds no free track at B at 01:55"), (116, 200, None), (90, 115, None)],
    )
    def test_a_train_that_comes_in_or_starts(self, tracks, other, start, until, complaint):
        case = railway({"1": "A100 B110-120 C130", "2": other}, stations={"B": {"tracks": tracks}})
        expect(complaint, case, trouble(one_track("B", start, until)))

    @pytest.mark.parametrize(("arrives", "complaint"), [(121, None), (120, "no free track")])
    def test_a_train_waits_for_the_track(self, arrives, complaint):
        case = railway({"1": "A100 B110-120 C130", "2": "C105 B115 A125"})
        waits = held(case, "2", f"C{arrives - 10} B{arrives} A{arrives + 10}")
        expect(complaint, case, trouble(one_track("B", 90, 200)), waits)

    def test_only_a_closure_without_an_end_lets_sets_be_stabled(self):
        parts = turning(first_1={"forms": None}, second_2=None)
        expect("its set goes nowhere", two_way(), trouble(one_track("E", 105, None)), *parts)


class TestLateTrains:
    @pytest.mark.parametrize("loop", [True, False])
    @pytest.mark.parametrize(
        ("leaves", "complaint"),
        [(122, None), (121, "1 is late at B, and cannot leave before 02:02")],
    )
    def test_it_leaves_so_late(self, loop, leaves, complaint):
        case = railway({"1": DOWN}, stations={"B": {"loop": loop}})
        late = held(case, "1", f"A100 B110-{leaves} C{leaves + 10}-{leaves + 12} D{leaves + 22}")
        expect(complaint, case, trouble(EARLY, report("B", 10)), late)

    def test_a_train_that_the_plan_leaves_alone(self):
        expect("1 is late at A", LINE, trouble(report(None, 5)))
        expect("1 of day +1 is late at A", LINE, trouble(report(None, 5, day=1)))

    def test_the_news_comes_when_it_is_due_to_leave(self):
        early = held(LINE, "1", "A110 B120-122 C132-134 D144")
        expect("before the incident", LINE, trouble(report("B", 10)), early)

    @pytest.mark.parametrize(
        ("at_b", "links", "complaint"),
        [({}, {"formed_by": "1"}, "its set cannot leave as 2"), (DEPOT, {}, "short of 1 set")],
    )
    def test_where_it_ends_its_set_is_late(self, at_b, links, complaint):
        trains = {"1": "A100 B110", "2": "B120 A130"}
        case = railway(trains, stations={"A": DEPOT, "B": at_b}, kind=FLEET)
        expect(complaint, case, trouble(report("B", 15)))
        expect(None, case, trouble(report("B", 15)), held(case, "2", "B125 A135", **links))

    def test_it_runs_up_to_its_trouble(self):
        cancelled, diverted = changed("1", "cancelled"), changed("1", "diverted", ROUND)
        expect(None, LINE, trouble(report("A", 10)), cancelled)
        expect("reported late at B, but does not", LINE, trouble(EARLY, report("B", 10)), cancelled)
        expect("reported late at C, but does not", LINE, trouble(EARLY, report("C", 10)), diverted)
        shut = Closure(segment="BC", start=105, until=200)
        expect(None, LINE, trouble(shut, report("C", 10)), diverted)


class TestFailedAndTrappedTrains:
    CASE = railway({"1": "A100 B110"})

    @pytest.mark.parametrize(
        ("arrives", "complaint"),
        [(140, None), (139, "1 has failed on AB, and cannot reach B before 02:20")],
    )
    def test_a_failed_train_stands_on_the_line(self, arrives, complaint):
        scenario = trouble(EARLY, report("A", 30, "failed"))
        expect(complaint, self.CASE, scenario, held(self.CASE, "1", f"A100 B{arrives}"))

    def test_it_is_not_cancelled_to_avoid_that(self):
        scenario = trouble(EARLY, report("A", 30, "failed"))
        expect("reported failed beyond A", self.CASE, scenario, changed("1", "cancelled"))

    @pytest.mark.parametrize("others", [(), (EARLY,)])
    @pytest.mark.parametrize(
        ("due", "path", "complaint"),
        [
            (104, "A104 B143", None),
            (106, "A106 B143", "2 stands on the open line"),
            (106, "A133 B143", None),
            (106, "A106 B117", "2 is too close to 1"),
        ],
    )
    def test_the_train_behind(self, others, due, path, complaint):
        case = railway({"1": "A100 B110", "2": f"A{due} B{due + 10}"})
        scenario = trouble(*others, report("A", 30, "failed"))
        expect(complaint, case, scenario, *retimed(case, {"1": "A100 B140", "2": path}))

    @pytest.mark.parametrize(
        ("arrives", "complaint"),
        [(170, None), (169, "1 is trapped on AB, and cannot reach B before 02:50"), (150, "trap")],
    )
    def test_a_trapped_train_waits_for_the_reopening(self, arrives, complaint):
        shut = [Closure(segment="AB", start=a, until=b) for a, b in ((102, 150), (150, 170))]
        later = Closure(segment="AB", start=300, until=400)
        scenario = trouble(*shut, later, report("A", state="trapped"))
        expect(complaint, self.CASE, scenario, held(self.CASE, "1", f"A100 B{arrives}"))


class TestCancelledTrains:
    GONE = trouble(report(None, state="cancelled"))

    def test_it_does_not_run_unless_the_plan_says_why(self):
        expect(None, LINE, self.GONE, changed("1", "cancelled"))
        expect("1 is reported cancelled, but runs", LINE, self.GONE)
        expect(None, LINE, self.GONE, set_aside={"1": "its set is needed"})

    def test_it_is_not_called_pinned(self):
        expect("has no pin", LINE, self.GONE, changed("1", "cancelled", pinned=True))

    def test_it_ends_short_only_if_it_has_left(self):
        short = changed("1", "turned", part("A100 B110"))
        expect(None, LINE, trouble(report("B", state="cancelled")), short)
        expect("reported cancelled", LINE, self.GONE, short)


@pytest.mark.parametrize("seed", range(10))
def test_made_up_troubles_are_valid_and_move_on(seed):
    case, rng = random_railway(seed), Random(seed)
    first = later_news(case, any_trouble(case, rng), rng)
    second = later_news(case, first, rng)
    assert first.now < second.now
    assert Scenario.model_validate_json(second.model_dump_json()) == second
    assert not any(fact.fault for fact in (*second.closures, *second.restrictions))
