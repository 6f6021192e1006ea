"""Writing timetables in the printed form, and reading them back."""

import csv
import io
import random
from dataclasses import replace
from itertools import pairwise

import pytest
from python_calamine import CalamineWorkbook

from dashboard.briefing.timetable import timetable_bytes
from dashboard.cli import main
from solvers.files import load_case, read_case, sheets_in
from solvers.files.writing import case_tables, sheet_of
from solvers.insertion import Timing
from solvers.railway import Call, Case, InputError, Scenario, Segment, Station, Train, TrainType
from solvers.repathing import solve
from solvers.response import Part, TimedAssignment
from solvers.track import planned_runs

NAMES = (
    *("Ash", "A", "D", "7", "07", "Day", "Type", "Station", "Bern dep", "arr", "km", "北京南"),
    *("=1+1", "-x", "@home", 'The "Halt", Upper', "Sun Valley", "P", "<r>x</r>", "St. Mary's"),
)
NUMBERS = ("{}", "0{}", "IC {}", "=A{}", "1A{:02}", "S1 08:{:02}", "G{}/2", "北{}")


def random_case(seed):
    """A tree of lines, with trains that pass, stand, run past midnight and form each other."""
    rng = random.Random(seed)
    names = rng.sample(NAMES, rng.randint(3, 9))
    parents = {name: rng.choice(names[max(at - 2, 0) : at]) for at, name in enumerate(names) if at}
    segments = {
        frozenset(ends): Segment(id=f"s{at}", start=ends[0], end=ends[1], length_km=km / 8)
        for at, (ends, km) in enumerate(
            zip(parents.items(), rng.sample(range(8, 400), 9), strict=False)
        )
    }

    def way(origin, destination):
        up, down = [origin], [destination]
        for chain in (up, down):
            while chain[-1] in parents:
                chain.append(parents[chain[-1]])
        top = next(name for name in up if name in down)
        return up[: up.index(top) + 1] + down[: down.index(top)][::-1]

    trains, calls, pattern = [], [], rng.choice(NUMBERS)
    step, longest = rng.choice((1, 1, 0.25)), rng.choice((9, 9, 900))
    for number in range(1, rng.randint(2, 9)):
        origin = trains[-1]["destination"] if trains else rng.choice(names)
        stations = way(origin, rng.choice([name for name in names if name != origin]))
        name, now = pattern.format(number), rng.randrange(1600)
        if trains and rng.random() < 0.5:
            trains[-1]["next"] = name
        route = [segments[frozenset(hop)].id for hop in pairwise(stations)]
        ends = {"origin": origin, "destination": stations[-1]}
        trains.append({"id": name, "type": rng.choice(("Fast", "=slow")), "route": route, **ends})
        for station in stations:
            is_end = station in (origin, stations[-1])
            arrives = now = now + step * rng.randint(1, longest)
            now += rng.choice((0, 0, 2))
            kind = "stop" if is_end else rng.choice(("stop", "stop", "pass", "mark", "none"))
            times = {"arrives": arrives, "departs": now} if kind in ("stop", "pass") else {}
            if kind != "none":
                calls.append(Call(train=name, station=station, stops=kind != "pass", **times))
    return Case(
        stations=[Station(id=name) for name in names],
        segments=list(segments.values()),
        train_types=[TrainType(id="Fast"), TrainType(id="=slow")],
        trains=[Train(**train) for train in trains],
        timetable=calls,
    )


def running(case):
    """All that the timetable says of each train, whatever its segments are called."""
    found = {}
    for name, run in planned_runs(case).items():
        train, segments = case.train[name], [case.segments[arc >> 1] for arc in run.arcs]
        timed = [
            (c.station, c.arrives if c.arrives is not None else c.departs, c.departs or c.arrives)
            for c in case.calls[name]
            if (c.arrives, c.departs) != (None, None)
        ]
        stations = case.stations_along(train.origin, [segment.id for segment in segments])
        lengths = [segment.length_km for segment in segments]
        found[name] = train.type, train.next, list(stations), lengths, run.stops, timed
    return found


def cells(content):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))


@pytest.mark.parametrize("seed", range(30))
def test_a_case_reads_back_the_same_from_its_printed_timetable_alone(seed):
    case, form = random_case(seed), (".csv", ".xlsx")[seed % 2]
    sheets = sheets_in({f"printed{form}": timetable_bytes(case, None, form)})
    assert running(read_case(sheets, "Again")) == running(case)


def test_an_example_reads_back_the_same_beside_its_other_tables():
    case = load_case("corridor")
    others = [sheet_of(n, table) for n, table in case_tables(case).items() if n != "timetable"]
    sheets = sheets_in({"printed.csv": timetable_bytes(case, None, ".csv")})
    assert running(read_case([*others, *sheets], "Again")) == running(case)


def test_stations_go_by_their_names_unless_two_share_one():
    stations = b"id,name\nash,Ash\nE1,Elm\nE2,Elm\nO,Oak"
    timetable = b"Station,1\nash,8:00\nE1,8:05\nE2,8:10\nO,8:15"
    case = read_case(sheets_in({"stations.csv": stations, "timetable.csv": timetable}), "Line")
    rows = cells(timetable_bytes(case, None, ".csv"))
    assert [row[0] for row in rows[:6]] == ["Line: Ash to Oak", "Station", "Ash", "E1", "E2", "Oak"]


def test_users_text_stays_text():
    case = next(c for c in map(random_case, range(99)) if c.trains[0].origin == "=1+1")
    texts = [cell for row in cells(timetable_bytes(case, None, ".csv")) for cell in row]
    assert "'=1+1" in texts
    assert not any(text.startswith(("=", "+", "-", "@")) for text in texts)
    book = CalamineWorkbook.from_filelike(io.BytesIO(timetable_bytes(case, None, ".xlsx")))
    rows = [row for name in book.sheet_names for row in book.get_sheet_by_name(name).to_python()]
    assert "=1+1" in (row[0] for row in rows)


LINE = {
    "down.csv": "Station,km,1,3,5\nAsh,0,8:00,8:30,11:00\nElm,10,8:10,8:40,11:10\n"
    "Fir,15,8:15,|,11:15\nOak,20,8:20,8:50,11:20\nYew,30,8:30,9:00,11:30",
    "up.csv": "Station,2\nYew,7:40\nOak,7:50\nFir,7:55\nElm,8:00\nAsh,8:10",
    "stations.csv": "id,can_turn,depot\nAsh,y,y\nElm,y,y\nFir,n,n\nOak,y,y\nYew,y,y",
}


@pytest.fixture
def line(tmp_path):
    (folder := tmp_path / "line").mkdir()
    for name, text in LINE.items():
        (folder / name).write_text(text)
    return folder


def changed(line, *flags):
    out = line.parent / "changed.csv"
    closure = "--block", "Elm-Fir", "--during", "08:05-09:00", "--time-limit", "1"
    assert not main(["repath", str(line), *closure, *flags, "--timetable", str(out)])
    rows = cells(out.read_bytes())
    block = rows[1 : rows.index([])]
    return [list(column) for column in zip(*block, strict=True)][3:], out


def test_the_changed_timetable_marks_turned_and_cancelled_trains(line):
    columns, out = changed(line, "--turn", "1", "--cancel", "3")
    assert columns == [
        ["1", "ends at Elm", "08:00", "08:10", "[08:15]", "[08:20]", "[08:30]"],
        ["3", "cancelled", "[08:30]", "[08:40]", "", "[08:50]", "[09:00]"],
        ["5", "", "11:00", "11:10", "11:15", "11:20", "11:30"],
    ]
    ends = {train.id: (train.origin, train.destination) for train in load_case(out).trains}
    assert ends == {
        "1": ("Ash", "Elm"),
        "5": ("Ash", "Yew"),
        "2": ("Yew", "Ash"),
    }


def test_the_two_parts_of_a_turned_train_stand_side_by_side(line):
    case = load_case(line)
    west, east = (
        Part(segments=(f"{a}-{b}",), calls=(Timing(a, t, t), Timing(b, t + 10, t + 10)))
        for a, b, t in (("Ash", "Elm", 480), ("Oak", "Yew", 490))
    )
    first = {"segments": west.segments, "calls": west.calls, "retimed_from": 0}
    turned = TimedAssignment(
        train="1", count=1, outcome="turned", cost=0, parts=(west, east), **first
    )
    plan = replace(solve(case, Scenario()), assignments=(turned,))
    rows = cells(timetable_bytes(case, plan, ".csv"))
    assert [row[3:5] for row in rows[1:8]] == [
        ["1", "1"],
        ["ends at Elm", "starts at Oak"],
        ["08:00", ""],
        ["08:10", ""],
        ["[08:15]", ""],
        ["", "08:10"],
        ["", "08:20"],
    ]


def test_a_held_train_shows_its_wait_and_its_new_times(line):
    columns, _ = changed(line, "--hold", "1", "--cancel", "3")
    assert columns[0] == ["1", "50 min late", "08:00", "08:10", "09:00", "09:05", "09:10", "09:20"]


def test_a_plan_off_the_clock_marks_what_it_cancels(line):
    case = load_case(line)
    plan = solve(case, Scenario(closures=[{"segment": "Elm-Fir"}]))
    assert ["Change", "", "", *["cancelled"] * 3] in cells(timetable_bytes(case, plan, ".csv"))


def test_a_case_with_no_times_has_nothing_to_print():
    with pytest.raises(InputError, match="no timetable to print"):
        timetable_bytes(load_case("beijing-shanghai"), None, ".xlsx")
