import pytest

from dashboard.workspaces.repath.stays import Stay, on_tracks, stays_at
from solvers.files import load_case
from solvers.insertion import Timing
from solvers.railway import AcceptedTrain, InsertionChanges, Scenario
from solvers.railway.times import DAY_MIN
from solvers.response import Part, TimedAssignment, TimedPlan, respond


@pytest.fixture(scope="module")
def case():
    return load_case("commuter-line")


def turned(train, *calls, forms=None):
    timings = tuple(Timing(*call) for call in calls)
    part = Part(segments=("any",), calls=timings, forms=forms)
    common = {"count": 1, "cost": 0, "retimed_from": 0, "segments": part.segments}
    return TimedAssignment(train=train, outcome="turned", calls=timings, parts=(part,), **common)


def plan_of(*changed):
    figures = {"cost": 0, "bound": 0, "seconds": 0}
    return TimedPlan(status="feasible", assignments=changed, quantities={}, **figures)


def stay(train, arrives, departs, comes_from="west"):
    return Stay(train=train, arrives=arrives, departs=departs, comes_from=comes_from)


def names(tracks):
    return ["".join(stay.train for stay in stays) for stays in tracks]


@pytest.mark.parametrize(
    ("station", "expected"),
    [
        ("harwick", [("L113", "X104", 60, 71)]),
        ("port-ellery", [("L113", None, 60, 61), ("X104", None, 70, 71)]),
    ],
)
def test_a_handed_set_holds_its_track_but_not_at_a_depot(case, station, expected):
    plan = plan_of(
        turned("L113", ("saltings", 55, 55), (station, 60, 60), forms="X104"),
        turned("X104", (station, 70, 70), ("saltings", 75, 75)),
    )
    stays = stays_at(case, Scenario(), plan, station, (50, 80))
    assert [(s.train, s.forms, s.arrives, s.clears) for s in stays] == expected


def test_the_timetable_is_there_on_every_day_that_a_train_does_not_change(case):
    plan = plan_of(turned("L101", ("averton-central", 330, 330), ("tanners-gate", 332, 332)))
    today, tomorrow = (
        stays_at(case, Scenario(), plan, "millbeck", (335 + shift, 338 + shift))
        for shift in (0, DAY_MIN)
    )
    assert today == []
    assert [(s.train, s.arrives - DAY_MIN, s.clears - DAY_MIN) for s in tomorrow] == [
        ("L101", 336, 338)
    ]


def test_an_accepted_extra_train_takes_a_track(case):
    route = {"origin": "tanners-gate", "segments": ("tanners-gate_millbeck",)}
    extra = AcceptedTrain(id="E1", type="local", times=((60, 60), (64, 64)), **route)
    scenario = Scenario(insertion=InsertionChanges(accepted=(extra,)))
    stays = stays_at(case, scenario, plan_of(), "millbeck", (50, 80))
    assert stays == [stay("E1", 64, 64, "tanners-gate")]


def test_a_track_is_free_a_minute_after_a_train_leaves():
    assert names(on_tracks([stay("A", 0, 5), stay("B", 6, 7)], None)) == ["AB"]
    assert names(on_tracks([stay("A", 0, 5), stay("B", 5.5, 7)], None)) == ["A", "B"]


def test_the_directions_keep_apart_while_there_is_room():
    stays = [stay("A", 0, 20, "east"), stay("B", 2, 3), stay("C", 5, 6, "east"), stay("D", 9, 9)]
    assert names(on_tracks(stays, 3)) == ["A", "C", "BD"]


def test_a_sound_plan_needs_no_more_tracks_than_the_stations_have(case):
    plan = respond(case, time_limit_s=0).plan
    for station in case.stations:
        stays = stays_at(case, Scenario(), plan, station.id, (400, 700))
        assert stays
        assert len(on_tracks(stays, station.tracks)) == station.tracks
