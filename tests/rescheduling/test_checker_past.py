"""Each rule of planning again is seen to pass, and to fail with its own words."""

import pytest

from solvers.railway import Closure
from solvers.railway.log import IssuedPart, IssuedPlan, IssuedTrain
from solvers.rescheduling.checker import check
from tests.rescheduling.hand_built import changed, held, part, plan, railway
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
from tests.rescheduling.test_checker_kinds import EARLY, one_track, report, retimed, slow, trouble


def shut(segment, start, until):
    return Closure(segment=segment, start=start, until=until)


def issued(*changes, time=90):
    trains = [
        IssuedTrain(train=a.train, day=a.day, parts=[issued_part(p) for p in a.parts])
        for a in changes
    ]
    return IssuedPlan(time=time, trains=trains)


def issued_part(whole):
    return IssuedPart(
        origin=whole.calls[0].station,
        segments=whole.segments,
        times=[(call.arrives, call.departs) for call in whole.calls],
        formed_by=whole.formed_by,
    )


def after(now, *changes, facts=(EARLY,)):
    """Those changes were issued, and the clock has moved on."""
    return trouble(*facts, now=now, issued=issued(*changes))


def leaving_b(time, case=LINE):
    return held(case, "1", f"A100 B110-{time} C{time + 10}-{time + 12} D{time + 22}")


class TestThePast:
    @pytest.mark.parametrize(
        ("now", "leaves", "complaint"),
        [
            (140, 130, None),
            (130, 135, None),
            (131, 135, "changes 1's departure at B for BC at 02:10"),
            (120, 120, None),
            (120, 119, "puts 1's departure at B for BC at 01:59 in the past"),
        ],
    )
    def test_departures(self, now, leaves, complaint):
        expect(complaint, LINE, after(now, leaving_b(130)), leaving_b(leaves))

    def test_an_issued_train_is_not_put_back_to_the_timetable(self):
        expect(None, LINE, after(112, leaving_b(130)))
        expect("in the past", LINE, after(113, leaving_b(130)))

    @pytest.mark.parametrize(("now", "complaint"), [(110, None), (111, "1's arrival at B from AB")])
    def test_the_others_kept_the_timetable(self, now, complaint):
        expect(complaint, LINE, after(now), held(LINE, "1", "A100 B130-132 C142-144 D154"))

    @pytest.mark.parametrize(("time", "complaint"), [(112, None), (113, "departure at B")])
    def test_now_is_the_time_of_issue_unless_it_is_given(self, time, complaint):
        expect(complaint, LINE, trouble(EARLY, issued=issued(time=time)), leaving_b(130))

    def test_a_departure_keeps_its_route(self):
        expect("departure at B for BC", LINE, after(113), changed("1", "diverted", ROUND))

    @pytest.mark.parametrize(("now", "is_sound"), [(140, True), (141, False)])
    def test_a_departure_keeps_its_set(self, now, is_sound):
        trains = {"1": "A100 B110", "2": "A110 B120", "3": "B140 A150", "4": "B150 A160"}
        case = railway(trains, stations={"A": DEPOT}, kind=FLEET)
        swapped = [held(case, a, trains[a], forms=b) for a, b in ("14", "23")]
        swapped += [held(case, b, trains[b], formed_by=a) for a, b in ("14", "23")]
        faults = check(case, after(now), plan(case, *swapped))
        assert faults == ([] if is_sound else ["3 has left B, and cannot have another set."])

    def test_standing_and_waiting_as_issued_are_accepted(self):
        case = railway({"1": DOWN}, stations={"B": {"loop": False}})
        stood = held(case, "1", "A100 B130-150 C160-162 D172")
        expect(None, case, after(200, stood), stood)
        expect(None, case, after(105, stood), stood)
        assert len(check(case, after(100, stood), plan(case, stood))) == 2


class TestWhatIsSettled:
    @pytest.mark.parametrize(("now", "complaint"), [(110, None), (111, "1 has ended at B")])
    def test_a_train_that_has_ended(self, now, complaint):
        expect(complaint, LINE, after(now, changed("1", "turned", part("A100 B110"))))

    def test_a_held_train_may_end_where_it_stands(self):
        expect(None, LINE, after(120, leaving_b(130)), changed("1", "turned", part("A100 B110")))

    @pytest.mark.parametrize(("now", "complaint"), [(100, None), (101, "did not leave A when due")])
    def test_a_train_that_did_not_leave(self, now, complaint):
        late = held(LINE, "1", "A105 B115-117 C127-129 D139")
        expect(complaint, LINE, after(now, changed("1", "cancelled")), late)
        expect(None, LINE, after(now, late), changed("1", "cancelled"))

    @pytest.mark.parametrize(
        ("now", "fact", "complaint"),
        [
            (113, EARLY, "must keep its detour"),
            (113, shut("CE", 113, 500), "must keep its detour"),
            (113, shut("CE", 113, None), None),
            (112, EARLY, None),
        ],
    )
    def test_a_detour(self, now, fact, complaint):
        back = changed("1", "diverted", part("A100 B110-112 E122-132 B142-144 C154-156 D166", 32))
        expect(complaint, LINE, after(now, changed("1", "diverted", ROUND), facts=[fact]), back)

    @pytest.mark.parametrize(("now", "complaint"), [(112, None), (113, "must run to its end")])
    def test_a_second_part(self, now, complaint):
        case = railway({"1": DOWN, "2": "A80 B90"})
        brings = held(case, "2", "A80 B90", forms="1")
        whole = changed("1", "turned", part("B112 C122-124 D134", formed_by="2"))
        short = changed("1", "turned", part("B112 C122", formed_by="2"))
        expect(complaint, case, after(now, brings, whole), brings, short)

    @pytest.mark.parametrize("now", [110, 111])
    def test_a_set_that_was_to_be_stabled_while_no_end_was_known(self, now):
        parts = turning(first_1={"forms": None}, second_2=None)
        expect(None, two_way(), after(now, *parts, facts=[shut("BC", 105, 200)]), *parts)

    def test_a_set_that_was_to_form_a_train_is_not_stabled(self):
        parts = turning(first_1={"forms": None}, second_2=None)
        expect("its set goes nowhere", two_way(), after(111, *turning()), *parts)


class TestFactsAboutThePast:
    @pytest.mark.parametrize(
        ("fact", "complaint"),
        [
            (shut("BC", 100, 200), "enters BC while it is closed"),
            (Closure(station="C", start=100, until=200), "enters C while it is closed"),
            (slow("BC", 100, 200), "breaks the speed limit"),
        ],
    )
    def test_they_bind_only_what_has_not_left(self, fact, complaint):
        expect(complaint, LINE, after(112, facts=[fact]))
        expect(None, LINE, after(113, facts=[fact]))
        stands = held(LINE, "1", "A100 B110-112 C150-152 D162")
        expect(None, LINE, after(113, facts=[fact]), stands)

    @pytest.mark.parametrize(("now", "complaint"), [(105, "2 meets 1"), (106, None)])
    def test_one_track(self, now, complaint):
        case = railway({"1": "A100 B110", "2": "B105 A115"})
        expect(complaint, case, after(now, facts=[one_track("AB", 90, 200)]))

    @pytest.mark.parametrize(("now", "complaint"), [(100, "which has one track"), (101, None)])
    def test_trains_that_are_inside_the_section_now(self, now, complaint):
        trains = {"1": "B100 E110-112 C122", "2": "C100 E110-112 B122"}
        case = railway(trains, stations={"A": TURNS})
        expect(complaint, case, after(now, facts=[one_track("BE", 90, 200)]))

    @pytest.mark.parametrize(("now", "complaint"), [(115, "no free track"), (116, None)])
    def test_fewer_station_tracks(self, now, complaint):
        case = railway({"1": "A100 B110-120 C130", "2": "C105 B115 A125"})
        expect(complaint, case, after(now, facts=[one_track("B", 90, 200)]))

    def test_trains_on_a_segment_keep_their_order(self):
        case = railway({"1": "A100 B110", "2": "A104 B114"})
        expect("too close", case, after(105), held(case, "1", "A100 B130"))
        expect(None, case, after(105), *retimed(case, {"1": "A100 B130", "2": "A104 B133"}))


class TestLateNews:
    def test_it_is_late_at_the_first_station_that_it_has_not_left(self):
        scenario = after(105, facts=[report("A", 10)])
        expect("1 is late at B, and cannot leave before 02:02", LINE, scenario)
        expect(None, LINE, scenario, leaving_b(122))
        expect("1 is late at C", LINE, after(113, facts=[report("A", 10)]))
        expect(None, LINE, after(200, facts=[report("A", 10)]))

    @pytest.mark.parametrize(("now", "segment"), [(105, "AB"), (111, "BC"), (115, "BC")])
    def test_a_failed_train_stands_where_it_is(self, now, segment):
        scenario = after(now, facts=[report("A", 30, "failed")])
        expect(f"1 has failed on {segment}", LINE, scenario)
        if segment == "BC":
            expect(None, LINE, scenario, held(LINE, "1", "A100 B110-112 C152-154 D164"))

    def test_a_train_that_has_not_left_is_cancelled_outright(self):
        late = held(LINE, "1", "A120 B130-132 C142-144 D154")
        scenario = after(110, late, facts=[report(None, state="cancelled")])
        expect(None, LINE, scenario, changed("1", "cancelled"))
        expect("reported cancelled", LINE, scenario, changed("1", "turned", part("A120 B130", 20)))


class TestNothingIssued:
    SHUT = shut("BC", 105, 200)

    def test_the_past_is_sound_from_the_start(self):
        scenario = trouble(self.SHUT, now=150)
        expect(None, LINE, scenario, leaving_b(200))
        expect("enters BC while it is closed", LINE, scenario)
        expect("before the incident", LINE, scenario, changed("1", "cancelled"))

    @pytest.mark.parametrize(
        ("now", "until", "complaint"),
        [(112, 200, None), (113, 200, "1 is diverted before now"), (113, None, None)],
    )
    def test_no_train_was_diverted(self, now, until, complaint):
        scenario = trouble(shut("BC", 105, until), now=now)
        expect(complaint, LINE, scenario, changed("1", "diverted", ROUND))

    def test_no_train_was_turned(self):
        case = two_way()
        expect(None, case, trouble(self.SHUT, now=124), *turning())
        expect("1 is turned before now", case, trouble(self.SHUT, now=125), *turning(1))

    @pytest.mark.parametrize(
        ("start", "now", "complaint"),
        [(101, 150, None), (90, 120, None), (90, 131, "stands on"), (90, 100, "stands on")],
    )
    def test_trains_between_stations_at_the_start_or_now_may_stand(self, start, now, complaint):
        stands = held(LINE, "1", "A100 B130-132 C142-144 D154")
        expect(complaint, LINE, trouble(shut("CE", start, 200), now=now), stands)
