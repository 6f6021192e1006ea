"""Drills with news and buses."""

import json
from dataclasses import replace

import pytest

from solvers.drills import (
    Decisions,
    Drill,
    after_issuing,
    bundled_drills,
    debrief,
    drill_bytes,
    read_drill,
    round_task,
    timed_plan,
)
from solvers.drills.drill import News
from solvers.files import load_case
from solvers.railway import BusFleet, Closure, InputError, Pin, Scenario
from tests.drills.test_server import Server

LATER, SECOND = (bundled_drills()[name] for name in ("7-a-later-end", "8-a-second-fault"))
HOLD, CANCEL = Pin(train="1", action="hold"), Pin(train="1")
TABLES = {
    "stations": "id,x,y\nA,0,0\nB,10,0",
    "segments": "id,from,to,length_km,speed_kmh\nA-B,A,B,10,60",
    "train_types": "id,speed_kmh\nlocal,60",
    "trains": "id,type,origin,destination,route\n1,local,A,B,A-B",
    "timetable": "train,station,arrives,departs\n1,A,,10:10\n1,B,10:20,",
    "costs": "id,kind,per,low,mode,high\nlate,social,minute,10,10,10\nc,cancel,train,500,500,500",
}


@pytest.fixture
def one_train(tmp_path):
    """Due at 10:10, it is 20 min late as first reported, and 90 after the news at 10:20."""
    for name, text in TABLES.items():
        (tmp_path / f"{name}.csv").write_text(text)
    first, later = (Closure(segment="A-B", start=600, until=until) for until in (630, 700))
    return Drill(
        title="One train",
        case=load_case(tmp_path),
        scenario=Scenario(closures=[first]),
        news=(News(at=620, closures=[later]),),
    )


def playing(drill, first, *then):
    return after_issuing(drill, Decisions(pins=[first])).model_copy(update={"pins": then})


def test_marks_worked_by_hand(one_train):
    # Turnout holds (200 against 500), and cancels after the news (500 against 900).
    held = debrief(one_train, playing(one_train, HOLD))
    assert (held.own_result, held.best_result) == ("+900", "+500")
    assert held.marks == round(30 + 70 * 500 / (500 + 400)) == 69
    assert [(lesson.subject, lesson.loss) for lesson in held.lessons] == [("10:20 1", "+400")]
    assert debrief(one_train, playing(one_train, HOLD, CANCEL)).marks == 100


def test_turnout_has_no_foresight(one_train):
    best = debrief(one_train, Decisions()).best
    assert (best.issued[0].pins, best.pins) == ((HOLD,), (CANCEL,))


def test_a_train_that_was_cancelled_and_is_past_its_time_cannot_run_after_all(one_train):
    regret = playing(one_train, CANCEL, HOLD)
    assert round_task(one_train, regret).options("1") == [CANCEL]
    assert "too late" in debrief(one_train, regret).faults[0]


def turning(drill, decisions, trains, buses):
    task = round_task(drill, decisions)
    turns = [next(pin for pin in task.options(train) if pin.parts) for train in trains]
    return decisions.model_copy(update={"pins": tuple(turns), "buses": buses})


def happened(plan, now):
    calls = ((a.train, call) for a in plan.changed for part in a.parts for call in part.calls[:-1])
    trains = {(train, call.station, call.departs) for train, call in calls if call.departs < now}
    return trains, {bus.run for bus in plan.buses if bus.run.departs < now}


@pytest.mark.parametrize(
    ("drill", "pair"), [(LATER, ("L139", "L140")), (SECOND, ("L151", "L152"))], ids=["end", "fault"]
)
def test_the_past_is_unchanged_after_news_whatever_is_decided_next(drill, pair):
    decisions = turning(drill, Decisions(), pair, buses=2)
    for news in drill.news:
        before = happened(timed_plan(drill, decisions)[1], news.at)
        holds = tuple(Pin(train=train, action="hold") for train in pair)
        decisions = after_issuing(drill, decisions).model_copy(update={"pins": holds, "buses": 4})
        trains, buses = happened(timed_plan(drill, decisions)[1], news.at)
        assert all(before)
        assert before[0] <= trains
        assert before[1] == buses
    task = round_task(drill, decisions)
    standing = task.board(decisions.model_copy(update={"pins": task.rules.unchanged()}))
    assert task.rules.violations(standing.evaluation) == []


def test_a_bus_that_is_called_in_vain_is_paid_for_coming():
    too_late = replace(LATER, buses=BusFleet(count=2, ready_min=600, per_hour=(30, 30, 30)))
    none, both = (round_task(too_late, d).board(d).cost for d in (Decisions(), Decisions(buses=2)))
    assert both - none == pytest.approx(2 * 10 * 30)


def test_the_server_keeps_news_back_and_never_takes_a_round_back(tmp_path):
    play = Server(tmp_path).start("7-a-later-end")
    assert "12:30" not in json.dumps(play("board", showsBest=True))
    assert "has 6 buses, not 7" in json.dumps(play("issue", round=0, decisions={"buses": 7}))
    for _ in range(2):
        assert play("issue", round=0, decisions={"buses": 2}) == {}
    rounds = play("board", decisions={"issued": [], "buses": 0})["rounds"]
    assert (rounds["now"], rounds["number"], rounds["buses"]["called"]) == ("11:25", 1, 2)


def test_only_a_drill_that_unfolds_is_written_in_format_2():
    again = read_drill(drill_bytes(SECOND))
    assert (again.news, again.buses) == (SECOND.news, SECOND.buses)
    plain = json.loads(drill_bytes(replace(SECOND, news=(), buses=None)))
    assert (json.loads(drill_bytes(SECOND))["turnout_drill"], plain["turnout_drill"]) == (2, 1)
    assert not plain.keys() & {"news", "buses"}
    assert list(Decisions().stored()) == ["pins", "timings", "hump", "waits_min"]


def news(at, start, until, segment="harwick_sedge-halt"):
    return {
        "news": [{"at": at, "closures": [{"segment": segment, "start": start, "until": until}]}]
    }


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"turnout_drill": 1}, "Format 1 has neither"),
        (news(650, 660, 750), "does not come after 11:00"),
        (news(685, 660, 690), "does not give a later end"),
        (news(685, 670, 750), "starts before it"),
        (news(720, 720, 750), "when the incident is over"),
        (news(685, 690, 750, "nowhere"), "nowhere"),
    ],
)
def test_news_that_does_not_fit_is_refused(change, words):
    with pytest.raises(InputError, match=words):
        read_drill(json.dumps(json.loads(drill_bytes(LATER)) | change).encode())
