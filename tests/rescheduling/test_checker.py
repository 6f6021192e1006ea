"""Each rule of a timed plan is seen to pass, and to fail with its own words."""

from dataclasses import replace
from itertools import combinations, product
from random import Random

import networkx as nx
import pytest

from solvers.railway import CostRule, PassengerFlow, Pin, Settings, Train
from solvers.railway.scenario import PinnedPart
from solvers.rescheduling.checker import check, connections
from solvers.rescheduling.checker.track_sharing import groups_without_tracks
from tests.rescheduling.hand_built import changed, closed, held, part, plan, railway

DOWN, UP = "A100 B110-112 C122-124 D134", "D100 C110-112 B122-124 A134"
LINE = railway({"1": DOWN})
ROUND = part("A100 B110-112 E122 C132-134 D144", 10)
DEPOT, TURNS = {"depot": True}, {"can_turn": True}
FLEET = {"stock": "fleet", "turn_min": 5}


def expect(complaint, case, scenario, *changes, **fields):
    """The plan has just that fault, or none if the complaint is None."""
    faults = check(case, scenario, plan(case, *changes, **fields))
    if complaint is None:
        assert faults == []
    else:
        assert [complaint in fault for fault in faults] == [True], faults


def test_the_timetable_itself_is_sound():
    assert check(LINE, closed(), plan(LINE)) == []


class TestStructure:
    def test_a_missing_train(self):
        expect("1 stands for 1 trains, but the plan has 0", LINE, closed(), assignments=())

    def test_a_change_needs_times(self):
        untimed = replace(plan(LINE).assignments[0], outcome="cancelled")
        expect("has no new times", LINE, closed(), untimed)

    @pytest.mark.parametrize(("day", "complaint"), [(1, None), (0, "the plan has 2")])
    def test_a_train_changes_once_a_day(self, day, complaint):
        days = changed("1", "cancelled"), changed("1", "cancelled", day=day)
        expect(complaint, LINE, closed(), *days)

    def test_a_row_is_one_path(self):
        case = railway({"1": DOWN}, rows={"1": {"count": 2}})
        expect(None, case, closed(), changed("1", "cancelled", count=2))
        expect("splits its trains", case, closed(), *[changed("1", "cancelled")] * 2)

    def test_a_train_with_no_times_is_only_counted(self):
        untimed = Train(id="2", type="local", origin="B", destination="C", route=["BC"])
        case = replace(LINE, trains=[*LINE.trains, untimed])
        expect(None, case, closed("BC", 0, 50))
        expect("2 stands for 1", case, closed(), assignments=plan(LINE).assignments)

    def test_parts_connect(self):
        broken = replace(part(DOWN), segments=("AB", "BE", "CD"))
        expect("do not connect", LINE, closed(), changed("1", "diverted", broken))

    def test_an_extra_train_must_be_accepted(self):
        expect("not an accepted", LINE, closed(), extra_trains=(changed("X", "cancelled"),))


class TestRunning:
    @pytest.mark.parametrize(
        ("now", "path", "complaint"),
        [
            (100, "A105 B115-117 C127-129 D139", None),
            (101, "A105 B115-117 C127-129 D139", "changed on AB before the incident"),
            (111, "A100 B111-113 C123-125 D135", "changed on AB before the incident"),
            (101, "A100 B130-132 C142-144 D154", None),
            (100, "A100 B113-115 C125-127 D137", None),
            (100, "A100 B114-116 C126-128 D138", "stands on the open line at AB"),
            (0, "A105 B114-116 C126-128 D138", "too fast on AB"),
            (0, "A105 B115-116 C126-128 D138", "stops too briefly at B"),
            (0, "A99 B110-113 C123-125 D135", "leaves A too early"),
        ],
    )
    def test_new_times(self, now, path, complaint):
        expect(complaint, LINE, closed("CE", now, now + 1), held(LINE, "1", path))

    @pytest.mark.parametrize(("now", "complaint"), [(100, None), (101, "before the incident")])
    def test_a_train_that_has_left_is_not_cancelled(self, now, complaint):
        expect(complaint, LINE, closed("CE", now, 200), changed("1", "cancelled"))

    @pytest.mark.parametrize(
        ("segment", "complaint"),
        [
            ({}, None),
            ({"electrified": False}, "may not use CE"),
            ({"one_way": True}, "may not use CE from E"),
            ({"speed_kmh": 50}, "too fast on CE"),
        ],
    )
    def test_a_diversion(self, segment, complaint):
        case = railway({"1": DOWN}, segments={"CE": segment}, kind={"electric": True})
        expect(complaint, case, closed("BC", 0, 200), changed("1", "diverted", ROUND))

    @pytest.mark.parametrize(("now", "complaint"), [(101, None), (100, "B, which has no loop")])
    def test_only_a_train_already_heading_there_waits_without_a_loop(self, now, complaint):
        case = railway({"1": DOWN}, stations={"B": {"loop": False}})
        waits = held(case, "1", "A100 B110-120 C130-132 D142")
        expect(complaint, case, closed("BC", now, 120), waits)

    @pytest.mark.parametrize(("stands", "complaint"), [(10, None), (11, "E, which has no loop")])
    def test_a_reversal_without_a_loop(self, stands, complaint):
        case = railway({"1": "A100 B110 C120"}, stations={"E": {"loop": False}})
        path = part(f"A100 B110 E120-{120 + stands} B141 C151", 31)
        expect(complaint, case, closed(), changed("1", "diverted", path))

    def test_a_train_that_goes_round_twice(self):
        case = railway({"1": "B100 C110 E120 B130 C140 E150"})
        expect(None, case, closed(), held(case, "1", "B100 C110 E120 B130-135 C145 E155"))
        expect(None, case, closed(), changed("1", "turned", part("B135 C145", 5)))


class TestClosures:
    @pytest.mark.parametrize(
        ("place", "start", "until", "complaint"),
        [
            ("BC", 112, 130, "1 enters BC while it is closed"),
            ("BC", 113, 130, None),
            ("BC", 90, 112, None),
            ("C", 112, 123, "1 enters C while"),
            ("C", 113, 123, None),
            ("C", 90, 122, None),
            ("A", 100, 101, "1 enters A while"),
            ("BC", 1540, 1560, "1 of day +1 enters BC"),
            ("BC", 200, None, None),
            ("BC", None, 50, None),
        ],
    )
    def test_a_planned_train(self, place, start, until, complaint):
        expect(complaint, LINE, closed(place, start, until))

    def test_a_late_train_is_clear_of_the_segment_before_it_closes(self):
        late = held(LINE, "1", "A100 B110-115 C125-127 D137")
        for start, complaint in (125, None), (120, "enters BC"):
            closures = (*closed().closures, *closed("BC", start, 200).closures)
            expect(complaint, LINE, closed().model_copy(update={"closures": closures}), late)

    def test_last_night_s_train(self):
        case = railway({"1": "A1440 B1450 C1460"})
        expect("1 of day -1 enters BC", case, closed("BC", 5, 30))
        expect(None, case, closed("BC", None, 30))
        expect(None, case, closed("BC", 5, 30), held(case, "1", "A0 B10-30 C40", day=-1))

    @pytest.mark.parametrize(
        ("place", "tracks", "count", "complaint"),
        [
            ("BC", 2, 1, None),
            ("BC", 2, 2, "2 trains enter BC while it takes only 1"),
            ("BC", 1, 1, "2 trains enter BC"),
            ("B", 2, 1, "2 trains enter B "),
        ],
    )
    def test_some_capacity_is_left(self, place, tracks, count, complaint):
        rows, segments = {"1": {"count": count}}, {"BC": {"tracks": tracks}}
        case = railway({"1": DOWN, "2": UP}, segments=segments, rows=rows)
        expect(complaint, case, closed(place, 0, 200, capacity=1))


class TestSpacing:
    @pytest.mark.parametrize(
        ("other", "path", "complaint"),
        [
            ("A110 B120", "A107 B117", None),
            ("A110 B120", "A108 B118", "2 is too close to 1 on AB"),
            ("A110 B120", "A107 B118", "2 is too close to 1 on AB"),
            ("A110 B120", "A113 B123", None),
            ("A101 B111", "A102 B112", "1 is too close to 2"),
            ("A99 B109", "A100 B111", None),
            ("A101 B109", "A101 B111", None),
        ],
    )
    def test_following(self, other, path, complaint):
        case = railway({"1": "A100 B110", "2": other})
        expect(complaint, case, closed(), held(case, "1", path))

    def test_the_case_s_headway(self):
        case = railway({"1": "A100 B110", "2": "A110 B120"}, settings=Settings(headway_min=5))
        expect("too close", case, closed(), held(case, "1", "A107 B117"))

    def test_the_next_day_s_trains_count_unless_the_line_stays_closed(self):
        case = railway({"1": "A1430 B1440", "2": "A10 B20"})
        late = held(case, "1", "A1449 B1459")
        expect("2 of day +1 is too close to 1", case, closed(), late)
        expect(None, case, closed(until=None), late)

    @pytest.mark.parametrize(
        ("tracks", "other", "complaint"),
        [
            (1, "B115 A125", None),
            (1, "B114 A124", "2 meets 1 on AB"),
            (2, "B114 A124", None),
            (1, "B109 A119", None),
        ],
    )
    def test_opposing(self, tracks, other, complaint):
        case = railway({"1": "A100 B110", "2": other}, segments={"AB": {"tracks": tracks}})
        expect(complaint, case, closed(), held(case, "1", "A105 B115"))

    @pytest.mark.parametrize(
        ("tracks", "moved", "complaint"),
        [
            (3, "24", None),
            (3, "245", "do not fit on the 3 tracks"),
            (4, "245", None),
            (4, "23", "1, 2 and 3 do not fit on the 4 tracks of AB"),
            (5, "23", None),
        ],
    )
    def test_more_than_two_tracks(self, tracks, moved, complaint):
        trains = {"1": "A100 B110", "2": "A10 B20", "3": "A30 B40", "4": "B70 A80"}
        case = railway(trains | {"5": "B50 A60"}, segments={"AB": {"tracks": tracks}})
        paths = {"2": "A100 B110", "3": "A100 B110", "4": "B100 A110", "5": "B100 A110"}
        expect(complaint, case, closed(), *(held(case, name, paths[name]) for name in moved))

    @pytest.mark.parametrize("seed", range(40))
    def test_sharing_tracks_equals_trying_every_way(self, seed):
        random, each_way = Random(seed), 2 + seed % 2
        ways = frozenset(range(each_way)), frozenset(range(each_way - 1, 2 * each_way - 1))
        usable = {move: ways[random.random() < 0.2] for move in range(7)}
        pairs = [pair for pair in combinations(usable, 2) if random.random() < 0.23 * each_way]
        fits = any(
            all(tracks[a] != tracks[b] for a, b in pairs) for tracks in product(*usable.values())
        )
        assert fits == (not list(groups_without_tracks(nx.Graph(pairs), usable)))


class TestExtraTrains:
    @pytest.mark.parametrize(("now", "complaint"), [(102, None), (0, "X is too close to 1")])
    def test_it_keeps_the_full_headway_from_now_on(self, now, complaint):
        expect(complaint, LINE, closed("CE", now, 200, extra="A101 B111"))

    def test_it_waits_for_a_closure_at_no_cost(self):
        scenario = closed("BE", 0, 60, extra="B50 E60")
        expect("X enters BE", LINE, scenario)
        waits = changed("X", "held", part("B60 E70", 10), cost=99)
        expect(None, LINE, scenario, extra_trains=(waits,))

    @pytest.mark.parametrize(("now", "complaint"), [(112, None), (0, "2 trains are at B")])
    def test_it_holds_a_station_track(self, now, complaint):
        case = railway({"1": DOWN}, stations={"B": {"tracks": 1}})
        expect(complaint, case, closed("CE", now, 200, extra="E101 B111"))


class TestStationTracks:
    @pytest.mark.parametrize(
        ("tracks", "other", "leaves", "complaint"),
        [
            (2, "A120 B130 C140", 127, None),
            (2, "A120 B130 C140", 133, "2 trains from AB are at B at 02:10, which takes 1"),
            (3, "A120 B130 C140", 133, None),
            (None, "A120 B130 C140", 133, None),
            (2, "C120 B130 A140", 133, None),
            (1, "C120 B130 A140", 129, None),
            (1, "C120 B130 A140", 129.5, "2 trains are at B at 02:10, which takes 1"),
            (1, "B130 A140", 133, "2 trains are at B"),
        ],
    )
    def test_a_held_train(self, tracks, other, leaves, complaint):
        case = railway({"1": "A100 B110 C120", "2": other}, stations={"B": {"tracks": tracks}})
        expect(complaint, case, closed(), held(case, "1", f"A100 B110-{leaves} C{leaves + 10}"))

    def test_the_limit_rises_to_what_the_repeating_timetable_needs(self):
        trains = {"1": "A100 B110 C120", "2": "A120 B130 C140"}
        trains |= {"3": "A10 B20-30 C40", "4": "A1455 B1465 C1475"}
        case = railway(trains, stations={"B": {"tracks": 1}})
        expect(None, case, closed(), held(case, "1", "A100 B110-133 C143"))

    @pytest.mark.parametrize(("kind", "complaint"), [(None, None), (FLEET, "2 trains are at B")])
    def test_a_set_holds_its_track_until_it_leaves_again(self, kind, complaint):
        trains = {"1": "A100 B110", "2": "B140 A150", "3": "C50 B60 E70"}
        case = railway(trains, stations={"B": {"tracks": 1}}, kind=kind)
        expect(complaint, case, closed(), held(case, "3", "C110 B120 E130"))


def turning(late_min=0, **changes):
    """Trains 1 and 2 each end before BC, and go back as the other."""
    back = f"B{124 + late_min} A{134 + late_min}"
    parts = {
        "first_1": part("A100 B110", forms="2"),
        "second_1": part("C124 D134", formed_by="2"),
        "first_2": part("D100 C110", forms="1"),
        "second_2": part(back, late_min, formed_by="1"),
    }
    for name, links in changes.items():
        parts[name] = links and replace(parts[name], **links)
    return [
        changed(train, "turned", *filter(None, (parts[f"first_{train}"], parts[f"second_{train}"])))
        for train in "12"
    ]


def two_way(kind=FLEET, rows=None, **stations):
    stations = {"A": DEPOT, "B": TURNS, "C": TURNS, "D": DEPOT} | stations
    return railway({"1": DOWN, "2": UP}, stations=stations, kind=kind, rows=rows)


class TestSets:
    SHUT = closed("BC", 105, 200)

    @pytest.mark.parametrize("kind", [FLEET, None])
    @pytest.mark.parametrize(
        ("stations", "complaint"),
        [
            ({}, None),
            ({"B": {}}, "1 ends at B, where it cannot turn"),
            ({"B": {}, "C": {}}, None),
            ({"B": {"loop": False}, "C": {}}, "1 ends at B, where it cannot turn"),
        ],
    )
    def test_where_a_train_can_turn(self, kind, stations, complaint):
        expect(complaint, two_way(kind, **stations), self.SHUT, *turning())

    @pytest.mark.parametrize(("late_min", "complaint"), [(1, None), (0, "1 turns too quickly")])
    def test_the_turn_time_is_the_arriving_type_s(self, late_min, complaint):
        case = two_way(rows={"2": {"type": "other"}})
        slow, quick = case.train_types
        types = slow.model_copy(update={"turn_min": 15}), quick.model_copy(update=FLEET)
        expect(complaint, replace(case, train_types=types), self.SHUT, *turning(late_min))

    @pytest.mark.parametrize("kind", [FLEET, None])
    def test_another_stock_is_no_use(self, kind):
        case = two_way(kind, rows={"2": {"type": "other"}})
        assert check(case, self.SHUT, plan(case, *turning())) == [
            "2 has the wrong stock to form 1.",
            "1 has the wrong stock to form 2.",
        ]

    @pytest.mark.parametrize("kind", [FLEET, None])
    def test_a_part_needs_a_set(self, kind):
        parts = turning(first_1={"forms": None}, second_2={"formed_by": None})
        expect("2 starts at B with no set", two_way(kind), closed("BC", 105, None), *parts)

    def test_both_trains_name_each_other(self):
        case, forever = two_way(), closed("BC", 105, None)
        expect("1, which is not left at B", case, forever, *turning(first_1={"forms": None}))
        expect("2 does not take its set", case, forever, *turning(second_2=None))

    @pytest.mark.parametrize(
        ("kind", "at_b", "until", "complaint"),
        [
            (FLEET, TURNS, 200, "1 ends at B, and its set goes nowhere"),
            (FLEET, DEPOT, 200, None),
            (FLEET, {}, None, None),
            (None, TURNS, 200, None),
            (None, {}, 200, "1 ends at B, where it cannot turn"),
        ],
    )
    def test_a_set_that_forms_nothing(self, kind, at_b, until, complaint):
        parts = turning(first_1={"forms": None}, second_2=None)
        expect(complaint, two_way(kind, B=at_b), closed("BC", 105, until), *parts)

    @pytest.mark.parametrize("at_b", [DEPOT, {}])
    @pytest.mark.parametrize(("arrives", "complaint"), [(115, None), (116, "B is short of 1 set")])
    def test_a_depot_or_a_station_that_serves_as_one(self, at_b, arrives, complaint):
        trains = {"1": "A100 B110", "2": "B120 A130", "3": "A200 B210"}
        case = railway(trains, stations={"A": DEPOT, "B": at_b}, kind=FLEET)
        expect(complaint, case, closed(), held(case, "1", f"A{arrives - 10} B{arrives}"))

    @pytest.mark.parametrize(("leaves", "complaint"), [(117, None), (116, "turns too quickly")])
    def test_a_planned_link_keeps_its_short_turn_and_needs_no_turning_place(
        self, leaves, complaint
    ):
        trains = {"1": "A100 B110", "2": "B112 A122"}
        case = railway(trains, stations={"A": DEPOT, "C": TURNS}, kind=FLEET)
        first = held(case, "1", "A105 B115", forms="2")
        second = held(case, "2", f"B{leaves} A{leaves + 10}", formed_by="1")
        expect(complaint, case, closed(), first, second)

    @pytest.mark.parametrize(("rows", "forms"), [({}, "3"), ({"1": {"next": "4"}}, "4")])
    def test_planned_links_follow_next_and_then_the_order_of_arrival(self, rows, forms):
        trains = {"1": "A100 B110", "2": "A110 B120", "3": "B140 A150", "4": "B150 A160"}
        case = railway(trains, stations={"A": DEPOT}, kind=FLEET, rows=rows)
        sound = [
            other
            for other in "34"
            if not check(case, closed(), plan(case, held(case, "1", "A101 B111", forms=other)))
        ]
        assert sound == [forms]


RUNS = {
    "planned": [part(DOWN)],
    "held": [part("A105 B115-117 C127-129 D139", 5)],
    "diverted": [ROUND],
    "turned": [part("A100 B110")],
    "cancelled": [],
}


class TestOutcomes:
    @pytest.mark.parametrize(("real", "called"), list(product(RUNS, RUNS)))
    def test_names(self, real, called):
        complaint = None if real == called else f"wrongly called {called}"
        expect(complaint, LINE, closed(), changed("1", called, *RUNS[real]))

    def test_parts_do_not_overlap(self):
        twice = changed("1", "turned", part("A100 B110"), part("A120 B130", 20))
        expect("wrongly called turned", LINE, closed(), twice)

    @pytest.mark.parametrize(
        ("fields", "complaint"),
        [
            ({"added_min": 9}, "10 min late, not 9"),
            ({"parts": (replace(ROUND, late_min=9),)}, "10 min late at D, not 9"),
            ({"segments": ("AB",)}, "not those of its first part"),
            ({"calls": ()}, "not those of its first part"),
            ({"orders": ()}, "is diverted, but has no order"),
        ],
    )
    def test_figures(self, fields, complaint):
        expect(complaint, LINE, closed(), replace(changed("1", "diverted", ROUND), **fields))

    def test_an_order_is_given_on_the_train_s_route(self):
        expect(None, LINE, closed(), changed("1", "diverted", ROUND, order_at="E"))
        expect("order at E", LINE, closed(), changed("1", "cancelled", order_at="E"))

    @pytest.mark.parametrize(("time", "complaint"), [(144, None), (143, "after the return")])
    def test_the_return_to_normal(self, time, complaint):
        expect(complaint, LINE, closed(), changed("1", "diverted", ROUND), normal_at=time)

    @pytest.mark.parametrize(
        ("pin", "obeyed_by"),
        [
            ({}, {"cancelled"}),
            ({"action": "hold"}, {"planned", "held"}),
            ({"action": "turn"}, {"turned"}),
            ({"segments": ROUND.segments}, {"diverted"}),
            ({"parts": [PinnedPart(first=0, last=1)]}, {"turned"}),
            ({"parts": [PinnedPart(first=0, last=3, waits=[(1, 110, 117)])]}, {"held"}),
            ({"parts": [PinnedPart(first=0, last=3, waits=[(1, 116, 116)])]}, set()),
        ],
    )
    def test_pins(self, pin, obeyed_by):
        scenario = closed(pins=[Pin(train="1", **pin)])
        for outcome, parts in RUNS.items():
            complaint = None if outcome in obeyed_by else "does not do what its pin asks"
            expect(complaint, LINE, scenario, changed("1", outcome, *parts, pinned=True))

    def test_a_pin_is_neither_invented_nor_dropped_in_silence(self):
        expect("has no pin", LINE, closed(), changed("1", "cancelled", pinned=True))
        scenario = closed(pins=[Pin(train="1")])
        expect("ignored without a reason", LINE, scenario)
        expect(None, LINE, scenario, set_aside={"1": "its set is needed"})


def with_journeys(trains, destination="C", **tables):
    """Ten people set out from A at minute 95, and ten at 100."""
    flow = PassengerFlow(origin="A", destination=destination, start=95, until=105, passengers=20)
    return railway(trains, journeys=[flow], **tables)


class TestPassengers:
    @pytest.mark.parametrize(
        ("others", "change", "minutes"),
        [
            ({}, changed("1", "diverted", ROUND), 20 * 10),
            ({}, changed("1", "cancelled"), 20 * 180),
            ({}, changed("1", "cancelled", day=1), 20 * 180),
            ({"2": "A130 B140 C150"}, changed("1", "cancelled"), 20 * 28),
            ({"2": "A96 B106 C126"}, changed("1", "cancelled"), 10 * 4 + 10 * 180),
            ({"2": "B112 E122 C132"}, changed("1", "turned", part("A100 B110")), 20 * 10),
            ({"2": "B111 E121 C131"}, changed("1", "turned", part("A100 B110")), 20 * 180),
        ],
    )
    def test_minutes_lost(self, others, change, minutes):
        case = with_journeys({"1": DOWN} | others)
        expect(None, case, closed(), change, passenger_min=minutes)
        expect(f"lose {minutes:,.1f} minutes", case, closed(), change, passenger_min=minutes + 1)

    def test_the_end_of_a_part_is_a_stop(self):
        case = with_journeys({"1": DOWN, "2": "B112 E122 C132"})
        passing = [
            call.model_copy(update={"stops": (call.train, call.station) != ("1", "B")})
            for call in case.timetable
        ]
        turned = changed("1", "turned", part("A100 B110"))
        expect(None, replace(case, timetable=passing), closed(), turned, passenger_min=200)

    def test_destinations_in_batches(self, monkeypatch):
        monkeypatch.setattr(connections, "_MOST_CELLS", 1)
        flows = [with_journeys({"1": DOWN}, station).journeys[0] for station in "BCDE"]
        case = railway({"1": DOWN}, journeys=flows)
        expect(None, case, closed(), changed("1", "diverted", ROUND), passenger_min=400)


class TestCosts:
    CASE = with_journeys(
        {"1": DOWN},
        costs=[
            CostRule(id="km", kind="running", per="km", mode=2),
            CostRule(id="late", kind="social", per="minute", mode=3),
            CostRule(id="riders", kind="social", per="passenger_minute", mode=0.5),
            CostRule(id="cancel", kind="cancel", per="train", mode=1000),
        ],
    )

    @pytest.mark.parametrize(
        ("cost", "fields", "complaint"),
        [
            (110, {"cost": 210}, None),
            (110, {"cost": 110}, "The plan costs 210.00, not 110.00"),
            (100, {"cost": 200}, "1 costs 110.00, not 100.00"),
            (100, {"cost": 100, "passenger_min": None}, None),
            (110, {"cost": 210, "bound": 211}, "with a bound of 211"),
            (110, {"cost": 210, "bound": 209, "status": "optimal"}, "called optimal"),
            (110, {"cost": 210, "bound": 210, "status": "optimal"}, None),
        ],
    )
    def test_sums_and_bounds(self, cost, fields, complaint):
        diverted = changed("1", "diverted", ROUND, cost=cost)
        expect(complaint, self.CASE, closed(), diverted, **{"passenger_min": 200} | fields)
