"""A case from DataFrames, and back."""

from datetime import time

import pandas as pd
import pytest

from solvers.files import bundled_cases, case_from_frames, case_to_frames, load_case
from solvers.railway import Case, InputError, Segment, Station
from solvers.railway.validation import TABLES


def tables(case):
    return {table: getattr(case, table) for table in ("settings", *TABLES)}


def segments(**changes):
    columns = {"from": ["A", "B"], "to": ["B", "C"], "length_km": [10, 1.234]}
    return pd.DataFrame(columns | changes)


@pytest.mark.parametrize("name", bundled_cases())
def test_a_bundled_case_comes_back_the_same(name):
    case = load_case(name)
    again = case_from_frames(case_to_frames(case))
    assert tables(again) == tables(case)
    assert len(again.warnings) <= len(case.warnings)


@pytest.mark.parametrize("name", ["beijing-shanghai", "commuter-line", "yard-10"])
def test_frames_that_pandas_reads_give_what_the_files_give(name):
    frames = {file.stem: pd.read_csv(file) for file in bundled_cases()[name].glob("*.csv")}
    assert tables(case_from_frames(frames)) == tables(load_case(name))


def test_ids_that_look_like_something_else_come_back():
    names = "007", "Total", "=1", "nan", "1.50"
    case = Case(
        stations=[Station(id=name, capacity=3) for name in names],
        segments=[Segment(id="a|b", start="007", end="Total", length_km=0.1 + 0.2)],
    )
    again = case_from_frames(case_to_frames(case))
    assert (again.stations, again.segments) == (case.stations, case.segments)


def test_frames_have_types_and_defaults_and_can_be_edited():
    case = load_case("commuter-line")
    frames = case_to_frames(case)
    assert frames["trains"]["count"].sum() == len(case.trains)
    assert frames["closures"].loc[0, ["from", "until"]].tolist() == ["07:40", "09:10"]
    frames["segments"]["length_km"] *= 2
    assert case_from_frames(frames).segments[0].length_km == 2 * case.segments[0].length_km


def test_cells_may_be_python_values():
    trains = pd.DataFrame({"id": [7.0], "origin": "A", "destination": "C", "route": [["x", "y"]]})
    closures = pd.DataFrame(
        {"segment": ["x", "y"], "from": [time(8, 5), None], "until": [pd.Timedelta(hours=25), None]}
    )
    frames = {"segments": segments(id=["x", "y"], capacity=[4, None]).set_index("id")}
    case = case_from_frames(frames | {"trains": trains, "closures": closures}, name="North")
    assert case.settings.name == "North"
    assert [(s.length_km, s.capacity) for s in case.segments] == [(10, 4), (1.234, None)]
    assert case.train["7"].route == ("x", "y")
    assert [(c.start, c.until) for c in case.closures] == [(485, 1500), (None, None)]


def test_a_bad_frame_has_the_problems_of_the_same_file(tmp_path):
    bad = segments(length_km=["far", -3]).set_axis([40, 50])
    bad.to_csv(tmp_path / "segments.csv", index=False)
    with pytest.raises(InputError) as of_file:
        load_case(tmp_path)
    with pytest.raises(InputError) as of_frame:
        case_from_frames({"segments": bad})
    problems = of_frame.value.problems
    assert [p.where for p in problems] == [f"segments, row {n}, column length_km" for n in (1, 2)]
    assert [(p.cause, p.remedy) for p in problems] == [
        (p.cause, p.remedy) for p in of_file.value.problems
    ]


@pytest.mark.parametrize(
    ("frames", "words"),
    [
        ({}, "no tables"),
        ({"segments": pd.DataFrame()}, "segments"),
        ({"segments": segments().drop(columns="length_km")}, "length_km"),
        ({"segments": [["A", "B", 10]]}, "not a DataFrame"),
        ({"segments": segments(), "closures": pd.DataFrame({"segment": ["Z"]})}, "closures, row 1"),
    ],
)
def test_frames_that_make_no_case_are_refused(frames, words):
    with pytest.raises(InputError, match=words):
        case_from_frames(frames)
