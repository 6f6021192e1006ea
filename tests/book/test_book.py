"""The contingency book: what it plans for, the patterns that it finds, and going on."""

import json
import re
from dataclasses import replace
from functools import cache
from threading import Event

import pytest

from dashboard.briefing.book import html_book
from dashboard.briefing.book.advice import announcements
from dashboard.briefing.book.names import with_short_names
from dashboard.briefing.book.words import measure_words, summary
from dashboard.cli import main
from solvers import response
from solvers.book import BookJournal, compile_book, pages, services, through_lines, turning_pairs
from solvers.book.situations import peak_hours, situations, stretches
from solvers.files import load_case
from solvers.files.writing import save_case
from solvers.railway import (
    BusFleet,
    Call,
    Case,
    CostRule,
    InputError,
    PassengerFlow,
    Scenario,
    Segment,
    Station,
    Train,
    TrainType,
)

LINE = "ABCDE"


def shuttle(**segment):
    """A train each way every hour, ten minutes a segment. Trains turn everywhere but at C."""
    trains, calls = [], []
    for hour in range(6, 14):
        for name, route in ((f"down{hour}", LINE), (f"up{hour}", LINE[::-1])):
            trains.append(Train(id=name, type="local", origin=route[0], destination=route[-1]))
            calls += [
                Call(train=name, station=s, arrives=60 * hour + 10 * k, departs=60 * hour + 10 * k)
                for k, s in enumerate(route)
            ]
    return Case(
        stations=[Station(id=s, can_turn=s != "C", depot=s in "AE") for s in LINE],
        segments=[
            Segment(id=a + b, start=a, end=b, length_km=10, **segment)
            for a, b in ("AB", "BC", "CD", "DE")
        ],
        train_types=[TrainType(id="local", speed_kmh=60, stock="unit", turn_min=5)],
        trains=trains,
        timetable=calls,
        costs=[
            CostRule(id="time", kind="social", per="passenger_minute", low=1, mode=1, high=1),
            CostRule(id="cancel", kind="cancel", per="train", low=1, mode=1, high=1),
        ],
        journeys=[
            PassengerFlow(origin=a, destination=b, start=60 * h - 10, until=60 * h, passengers=n)
            for a, b in ("AB", "AE", "ED", "EA", "DE", "BA")
            for h in range(7, 13)
            for n in [100 if h in (8, 9) else 10]
        ],
    )


CASE = shuttle()


@cache
def book():
    return compile_book(CASE, time_limit_s=0, processes=1, turning_places_among=1)


@cache
def middle_closed():
    situation = next(s for s in situations(CASE, stretches(CASE)[1:], 120) if s.period == "peak")
    return pages.PagePlanner(CASE, Scenario(), 2).plan(situation)


def test_stretches_run_between_turning_places_and_the_peak_is_where_the_passengers_are():
    assert ["".join(stretch.stations) for stretch in stretches(CASE)] == ["AB", "BCD", "DE"]
    assert peak_hours(CASE) == (7, 8)
    line = load_case("commuter-line")
    assert [s for stretch in stretches(line) for s in stretch.stations[1:]] in (
        [s.id for s in line.stations[1:]],
        [s.id for s in line.stations[-2::-1]],
    )


def test_every_stretch_has_four_sound_plans_and_the_worst_comes_first():
    kinds = {(p.situation.stretch, p.situation.loss, p.situation.period) for p in book().pages}
    assert len(kinds) == len(book().pages) == len(book().to_frame()) == 12
    assert [page.faults for page in book().pages] == [()] * 12
    minutes = [page.passenger_min for page in book().pages]
    assert minutes == sorted(minutes, reverse=True)
    assert (book().pages[0].situation.loss, book().pages[0].situation.period) == ("closed", "peak")


def test_a_single_track_has_no_plan_for_one_track():
    single = shuttle(single_track=True)
    assert {s.loss for s in situations(single, stretches(single), 120)} == {"closed"}


def test_a_plan_is_told_as_a_pattern():
    page = middle_closed()
    usual = {s.towards: s.measures[0].action for s in services(CASE, page) if s.towards}
    assert usual == {"D": ("turn", "B", "D"), "B": ("turn", "D", "B")}
    assert [len(s.trains) for s in services(CASE, page) if s.towards] == [2, 2]
    for pair in turning_pairs(CASE, page):
        arriving, leaving = ("down", "up") if pair.station == "B" else ("up", "down")
        assert all(a.startswith(arriving) and b.startswith(leaving) for a, b in pair.trains)
        assert min(pair.stands_min) >= 5
    assert {m.due_min for s in services(CASE, page) for m in s.measures if s.towards} == {(10, 70)}
    said = {row.where: row.words for row in announcements(CASE, page)}
    assert said["B side, towards D"].startswith("No trains between B and D.")
    assert not re.search(r"\d\d:\d\d", "".join(said.values()))


def test_a_train_that_crosses_after_the_reopening_is_held_though_it_ends_short():
    page = middle_closed()
    turned = next(own for own in page.trains if own.train.startswith("down") and own.parts[1:])
    first, second = turned.parts
    through = replace(first, segments=("AB", "BC", "CD"), calls=(*first.calls, second.calls[0]))
    page = replace(page, trains=(replace(turned, parts=(through, second)),))
    service = next(s for s in services(CASE, page) if s.towards == "D")
    held = next(m for m in service.measures if m.trains == (turned.train,))
    order, particulars = measure_words(CASE, page, service, held)
    assert order == "Hold"
    assert particulars.endswith("then end at D; another set starts at D")


def test_a_sheet_says_where_to_hold_and_announces_a_closure_where_nobody_was_counted():
    page = pages.PagePlanner(
        replace(
            CASE, stations=[s.model_copy(update={"can_turn": s.id in "AE"}) for s in CASE.stations]
        ),
        Scenario(),
        0,
    ).plan(middle_closed().situation)
    held = {s.towards: m.held_at for s in services(CASE, page) for m in s.measures if s.towards}
    assert set(held["D"]) <= {"A", "B"}
    assert set(held["B"]) <= {"D", "E"}
    assert all(held.values())
    assert summary(CASE, services(CASE, page), page) == "Hold all trains for the reopening."
    assert [(row.where, row.delay) for row in announcements(CASE, replace(page, advice=()))] == [
        ("B side, towards D", "–"),
        ("Inside the stretch", "–"),
        ("D side, towards B", "–"),
    ]


@pytest.mark.parametrize(("most", "lines"), [(9, ["ABCDE"] * 3), (3, ["ABC", "BCD", "CDE"])])
def test_a_stretch_is_drawn_on_as_much_of_its_line_as_fits(most, lines):
    assert list(map("".join, through_lines(CASE, stretches(CASE), most).values())) == lines


def test_the_scan_ranks_by_passengers_as_the_book_does(tmp_path, capsys):
    save_case(CASE, tmp_path / "case")
    journal = BookJournal(tmp_path, load_case(tmp_path / "case"), Scenario(buses=BusFleet()), 0)
    for page in book().pages:
        journal.add(page)
    flags = [
        "--buses",
        "0",
        "--time-limit",
        "0",
        "--processes",
        "1",
        "--progress-dir",
        str(tmp_path),
    ]
    assert main(["scan", str(tmp_path / "case"), "--by", "passengers", "--json", *flags]) == 0
    found = json.loads(capsys.readouterr().out)
    assert [p["passenger_min"] for p in found["pages"]] == [p.passenger_min for p in book().pages]
    assert [place["station"] for place in found["turning_places"]] == ["C"]
    assert not journal.path.exists()


@pytest.mark.parametrize(
    ("flags", "told"),
    [
        (["--by", "passengers"], "needs a case with a timetable and journeys"),
        (["--by", "passengers", "--block", "5-6"], "each stretch alone"),
        (["--turning-places", "2"], "Add --by passengers"),
    ],
)
def test_the_scan_refuses_flags_that_its_ranking_would_ignore(capsys, flags, told):
    assert main(["scan", "beijing-shanghai", *flags]) == 2
    assert told in capsys.readouterr().err


def test_one_more_turning_place_is_weighed_against_closing_either_half():
    (place,) = book().turning_places
    turning = replace(
        CASE, stations=[s.model_copy(update={"can_turn": True}) for s in CASE.stations]
    )
    planner = pages.PagePlanner(turning, Scenario(), 0)
    halves = [planner.plan(replace(place.situation, stretch=s)) for s in stretches(turning)[1:3]]
    whole = next(page for page in book().pages if page.situation == place.situation)
    saved = whole.passenger_min - sum(half.passenger_min for half in halves) / 2
    assert (place.station, place.saved_passenger_min) == ("C", pytest.approx(saved))


def test_a_turning_place_that_saves_nothing_is_not_recommended():
    useless = replace(book().turning_places[0], saved_passenger_min=-812.0)
    text = html_book(CASE, replace(book(), turning_places=(useless,))).decode()
    assert "None of the stations tried would save anything" in text
    assert "Passenger minutes saved" not in text


def test_it_goes_on_where_it_stopped_in_other_processes(tmp_path):
    options = {"time_limit_s": 0, "folder": tmp_path}
    stop = Event()
    stop.set()
    assert compile_book(CASE, stop=stop, **options).done == 0
    journal = BookJournal(tmp_path, CASE, Scenario(), 0)
    kept = replace(book().pages[0], added_cost=-1.0)
    journal.add(kept)
    journal.path.write_text(journal.path.read_text() + '\n[{"situation": {"stre')
    whole = compile_book(CASE, processes=2, **options)
    assert whole.done == whole.trials == 12
    assert set(whole.pages) == {kept, *book().pages[1:]}
    assert BookJournal(tmp_path, CASE, Scenario(buses=BusFleet(count=1)), 0).read() == {}


@pytest.mark.parametrize(
    ("passed", "used", "limits"),
    [(4, 3.5, [4]), (0.5, 0.1, [4]), (4, 1, [4, 16]), (4, 0, [4, 40])],
)
def test_a_search_that_a_busy_machine_starved_is_made_again(monkeypatch, passed, used, limits):
    asked, situation = [], middle_closed().situation

    def respond(case, scenario, time_limit_s):
        asked.append(time_limit_s)
        return response.respond(case, scenario, time_limit_s=0)

    monkeypatch.setattr(pages, "respond", respond)
    monkeypatch.setattr(pages, "perf_counter", iter([0, passed]).__next__)
    monkeypatch.setattr(pages, "thread_time", iter([0, used]).__next__)
    assert pages.PagePlanner(CASE, Scenario(), 4).plan(situation).faults == ()
    assert asked == limits


def test_a_journal_keeps_buses(tmp_path):
    scenario = Scenario(buses=BusFleet(count=2, speed_kmh=60))
    page = pages.PagePlanner(CASE, scenario, 0).plan(middle_closed().situation)
    journal = BookJournal(tmp_path, CASE, scenario, 0)
    journal.add(page)
    assert page.buses
    assert journal.read() == {page.situation: page}


def test_a_plan_that_fails_the_check_says_so_and_names_stay_text(monkeypatch):
    situation = book().pages[0].situation
    monkeypatch.setattr(pages, "check", lambda *_: ["Two trains meet."])
    unsound = pages.PagePlanner(CASE, Scenario(), 0).plan(situation)
    named = [s.model_copy(update={"name": f"<i>{s.id}"}) for s in CASE.stations]
    marked = replace(book(), pages=(unsound, *book().pages[1:]))
    text = html_book(replace(CASE, stations=named), marked).decode()
    assert text.count("Do not use") == 2
    assert "It failed the check: Two trains meet." in text
    assert "Every plan has passed" not in text
    assert "<i>" not in text
    assert "&lt;i&gt;B" in text


def test_only_an_ending_that_all_stations_share_is_left_out():
    def short(*names):
        case = Case(stations=[Station(id=str(k), name=name) for k, name in enumerate(names)])
        return [station.label for station in with_short_names(case).stations]

    names = [f"{letter} Metro" for letter in "ABCDEFG"]
    assert short(*names, "Old Town Metro Station") == [*"ABCDEFG", "Old Town"]
    assert short(*names, "Old Town") == [*names, "Old Town"]


def test_it_needs_a_timetable_and_a_sensible_length():
    with pytest.raises(InputError, match="needs trains with times"):
        compile_book(load_case("beijing-shanghai"))
    with pytest.raises(InputError, match="Give 30 to 720"):
        compile_book(CASE, minutes=5)
