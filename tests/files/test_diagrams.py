"""Train diagrams of pyETRC and qETRC. The small ones are made up."""

import json
import zipfile

import pytest

from solvers.files import load_case
from solvers.railway import Closure, InputError, Scenario
from solvers.response import check, respond


def line(*stations, name="甲丁线"):
    keys = "zhanming", "licheng", "direction", "prevSingle"
    return {"name": name, "stations": [dict(zip(keys, s, strict=False)) for s in stations]}


def train(number, times, kind="快速", **more):
    """Each of the times is "station arrival departure", or "station time" where it passes."""
    rows = [row.split() for row in times.split(",")]
    timetable = [{"zhanming": r[0], "ddsj": f"{r[1]}:00", "cfsj": f"{r[-1]}:00"} for r in rows]
    return {"checi": [number, number, ""], "type": kind, "timetable": timetable, **more}


LINE = line(("甲", 0), ("乙", 10), ("丙", 25), ("丁", 31.5))
K1 = train("K1", "甲 08:00, 乙 08:10, 丙 08:25 08:28, 丁 08:35")
K2 = train("K2", "丁 09:30, 丙 09:37, 乙 09:52, 甲 10:02")


@pytest.fixture
def read(tmp_path):
    def case_of(*trains, line=LINE, file="line.pyetgr", encoding="utf-8", **more):
        text = json.dumps({"line": line, "trains": trains, **more}, ensure_ascii=False)
        (tmp_path / file).write_text(text, encoding)
        return load_case(tmp_path / file)

    return case_of


def notes(case):
    return " ".join(note.cause for note in case.warnings)


@pytest.mark.parametrize(
    ("file", "encoding"), [("a.pyetgr", "utf-8"), ("a.json", "utf-16"), ("A.JSON", "utf-8-sig")]
)
def test_kilometres_types_and_passing_times_are_kept(read, file, encoding):
    case = read(K1, K2, file=file, encoding=encoding)
    assert (case.settings.name, notes(case)) == ("甲丁线", "")
    assert [s.length_km for s in case.segments] == [10, 15, 6.5]
    assert (case.train["K1"].type, case.train["K2"].route[0]) == ("快速", "丙-丁")
    assert [(c.station, c.arrives, c.departs, c.stops) for c in case.calls["K1"]] == [
        ("甲", None, 480, True),
        ("乙", 490, 490, False),
        ("丙", 505, 508, True),
        ("丁", 515, None, True),
    ]


def test_a_run_goes_on_past_midnight_and_starts_on_the_day_that_it_reaches_the_line(read):
    case = read(
        train("K1", "甲 23:50, 乙 23:59 00:03, 丙 00:20"),
        train("K3", "远 23:00, 甲 01:00, 乙 01:10"),
    )
    assert [c.arrives for c in case.calls["K1"]] == [None, 1439, 1460]
    assert case.calls["K3"][0].departs == 60


def test_what_is_left_out_is_counted(read):
    typo = train("K3", "远 07:00, 甲 08:00, 乙 07:10, 丙 08:25")
    case = read(typo, train("K5", "远 07:00, 甲 08:00"))
    assert [call.station for call in case.timetable] == ["甲", "丙"]
    assert "not on the line are left out: 2. The first is K3 at 远" in notes(case)
    assert "go backwards are left out: 1. The first is K3 at 乙" in notes(case)
    assert "fewer than two of the line's stations are left out: 1. The first is K5" in notes(case)


def test_a_train_that_goes_round_by_another_line_does_not_run_over_this_one(read):
    long_line = line(*((name, 10 * at) for at, name in enumerate("ABCDEFGH")))
    case = read(train("K1", "A 08:00, B 08:10, 远 09:00, G 10:00, H 10:10"), line=long_line)
    assert {t.id: t.route for t in case.trains} == {"K1": ("A-B",), "K1 (2)": ("G-H",)}


def test_a_train_that_is_away_overnight_comes_back_as_another_run(read):
    case = read(train("K1", "甲 08:00, 乙 08:10, 远 19:00, 更远 02:00, 丙 09:00, 丁 09:10"))
    assert {t.id: t.route for t in case.trains} == {"K1": ("甲-乙",), "K1 (2)": ("丙-丁",)}


def test_a_further_line_of_another_length_is_a_segment_of_its_own(read):
    case = read(K1, lines=[line(("甲", 0), ("乙", 14)), line(("丁", 0), ("丙", 6.5))])
    assert [segment.length_km for segment in case.segments] == [10, 15, 6.5, 14]


def test_a_yard_of_one_direction_is_not_passed_by_the_other(read):
    yards = line(("甲", 0), ("下行场", 4, 1), ("上行场", 5, 2), ("乙::客场", 10))
    down, up = train("K1", "甲 08:00, 乙 08:10"), train("K2", "乙 09:00, 甲::西场 09:10")
    case = read(down, up, line=yards)
    passed = [case.stations_along(t.origin, t.route)[1] for t in case.trains]
    assert passed == ["下行场", "上行场"]


def test_further_lines_join_at_their_shared_stations(read):
    branch = line(("乙", 0), ("戊", 7), name="支线")
    case = read(train("K1", "甲 08:00, 戊 08:20"), lines=[branch])
    assert case.train["K1"].route == ("甲-乙", "乙-戊")


def test_single_track_is_taken_from_the_file(read):
    case = read(K1, line=line(("甲", 0), ("乙", 10, 3, True), ("丙", 25), ("丁", 31)))
    assert [segment.is_single for segment in case.segments] == [True, False, False]


@pytest.mark.parametrize(
    ("meeting", "is_single"), [("乙 {0}:09 {0}:12", True), ("乙 {0}:05", False)]
)
def test_single_track_is_inferred_where_trains_cross_only_at_stations(read, meeting, is_single):
    patterns = "甲 {0}:00, 乙 {0}:10, 丙 {0}:25", f"丙 {{1}}:50, {meeting}, 甲 {{0}}:22"
    trains = (
        train(f"K{hour}{way}", pattern.format(hour, hour - 1))
        for hour in range(11, 17)
        for way, pattern in enumerate(patterns)
    )
    assert read(*trains).segment["甲-乙"].is_single == is_single


def test_a_train_waits_for_the_set_of_its_circuit(read):
    case = read(K1, K2, circuits=[{"order": [{"checi": n} for n in ("K1", "K9", "K2")]}])
    assert (case.train["K1"].next, case.train["K2"].next) == ("K2", None)
    scenario = Scenario(closures=[Closure(segment="丙-丁", start=500, until=560)])
    held = {a.train: a.added_min for a in respond(case, scenario, time_limit_s=0).plan.changed}
    # K1 leaves 丙 at 09:20 and arrives at 09:27. Its set is ready 20 minutes later.
    assert held == {"K1": 52, "K2": 17}


def test_goods_trains_carry_nobody_and_are_held_rather_than_turned(read):
    down = train("23001", "甲 08:00, 乙 08:10 08:20, 丙 08:35, 丁 08:45", "非客车")
    up = train("23002", "丁 08:00, 丙 08:10 08:20, 乙 08:35, 甲 08:45", "非客车")
    shuttles = [
        train(f"K{n}", f"{a} 20:00, {b} 20:10") for n, (a, b) in enumerate(["甲乙", "丙丁"])
    ]
    case = read(down, up, *shuttles)
    assert [t.id for t in case.trains if t.passengers == 0] == ["23001", "23002"]
    assert [call.stops for call in case.calls["23001"]] == [True, False, False, True]
    scenario = Scenario(closures=[Closure(segment="乙-丙", start=480, until=720)])
    assert [a.outcome for a in respond(case, scenario).plan.changed] == ["held", "held"]


def test_a_passenger_train_goes_before_a_goods_train_that_came_first(read):
    goods = train("23001", "甲 08:00, 乙 08:10, 丙 08:40, 丁 08:50", "非客车")
    express = train("K1", "甲 08:30, 乙 08:38, 丙 08:50, 丁 08:55")
    case = read(goods, express, train("K3", "乙 20:00, 丙 20:15"))
    scenario = Scenario(closures=[Closure(segment="乙-丙", start=485, until=540)])
    plan = respond(case, scenario, time_limit_s=0).plan
    assert {a.train: a.added_min for a in plan.changed} == {"K1": 22, "23001": 53}


def test_a_diagram_is_found_in_a_folder_or_a_zip_and_other_json_is_not_one(read, tmp_path):
    read(K1)
    (tmp_path / "answers.json").write_text('{"trains": [], "line": 1}')
    assert "not a CSV file, a workbook or a train diagram" in notes(load_case(tmp_path))
    with zipfile.ZipFile(tmp_path / "line.zip", "w") as archive:
        archive.write(tmp_path / "line.pyetgr", "diagrams/line.pyetgr")
    assert list(load_case(tmp_path / "line.zip").train) == ["K1"]


def test_a_fault_is_refused_with_its_place(read, tmp_path):
    with pytest.raises(InputError, match=r'trains, no. 2, timetable, no. 1, ddsj: "8点:00" is not'):
        read(K1, train("K2", "丁 8点 09:30, 丙 09:37"))
    with pytest.raises(InputError, match="has no line"):
        read(line=line(("甲", 0)))
    (tmp_path / "cut.pyetgr").write_text('{"line": {"stations": [')
    with pytest.raises(InputError, match="damaged or cut short"):
        load_case(tmp_path / "cut.pyetgr")


def test_the_line_from_xuzhou_to_shanghai(shared):
    [file] = (shared / "real" / "train-diagrams-china").glob("jinghu*")
    case = load_case(file)
    assert (len(case.stations), len(case.trains)) == (71, 531)
    assert sum(case.segment[s].length_km for s in case.train["Z164/5"].route) == 649
    scenario = Scenario(closures=[Closure(segment="明光-卞庄", start=600, until=690)])
    assert check(case, scenario, respond(case, scenario, time_limit_s=0).plan) == []
    paying = {rule.id: set(rule.train_type) for rule in case.costs}
    assert paying["goods-stop"] == {"非客车", "行包", "特快行包"}
    assert {"快速", "特快", "直达特快"} <= paying["far-stop"]
