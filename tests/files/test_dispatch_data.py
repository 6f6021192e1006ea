"""Tracks, sets and journeys, and files in which their headings mean something else."""

import pytest

from solvers.files import load_case
from solvers.files.cases.reading import read_case
from solvers.files.writing import case_tables, save_case, sheet_of
from solvers.railway import InputError, PassengerFlow

PEAK = PassengerFlow(origin="A", destination="C", start=420, until=480, passengers=90)
FULL = {
    "stations": "id,Number of tracks,Turnback,Is depot\nA,4,yes,yes\nB,2,no,\nC,3,yes,yes\n",
    "segments": "id,from,to,length_km,Running tracks\nab,A,B,12.5,4\nbc,B,C,9,1\n",
    "train_types": "id,Rolling stock,Turnaround (s)\nE,emu,300\n",
    "trains": "id,type,origin,destination,Forms\n7,E,A,C,8\n8,E,C,A,\n",
    "journeys": "origin,destination,from,until,passengers\nA,C,07:00,08:00,90\n",
}


def test_the_columns_are_read_by_other_names_too(load):
    case = load(**FULL)
    assert [(s.tracks, s.can_turn, s.depot) for s in case.stations[:2]] == [
        (4, True, True),
        (2, False, False),
    ]
    assert [segment.track_count for segment in case.segments] == [4, 1]
    assert (case.train_types[0].stock, case.train_types[0].turn_min) == ("emu", 5)
    assert (case.train["7"].next, case.journeys, case.warnings) == ("8", (PEAK,), ())


@pytest.mark.parametrize("name", ["folder", "case.zip", "case.xlsx"])
def test_they_are_written_and_read_again(load, tmp_path, name):
    case = load(**FULL)
    save_case(case, tmp_path / name)
    again = load_case(tmp_path / name)
    assert (case_tables(again), again.warnings) == (case_tables(case), ())


def test_saving_over_a_folder_removes_its_old_journeys(load, write):
    folder = write(**FULL)
    save_case(load(), folder)
    assert load_case(folder).journeys == ()


@pytest.mark.parametrize(
    "header",
    [
        "From,To,Start,End,Riders",
        "origin,destination,from,to,pax",
        "from,to,from,until,passengers",
        "From station,To station,Start time,End time,Trips",
    ],
)
def test_headings_of_journeys(load, header):
    case = load(journeys=f"{header}\nAston,C,7:00,8:00 AM,90\n")
    assert (case.journeys, case.warnings) == ((PEAK,), ())


def test_journeys_of_another_name_are_known_by_a_pair_in_several_rows(load):
    one = FULL["journeys"]
    assert len(load(flows=one).demand) == 1
    several = load(flows=f"{one}A,C,23:00,00:00,5\n")
    assert [flow.until for flow in several.journeys] == [480, 1440]


@pytest.mark.parametrize(
    "text",
    [
        "origin,destination,passengers\nA,C,90\n",
        "from,to,passengers\nA,C,90\n",
        "origin,destination,from,until,passengers\nA,C,,,90\n",
    ],
)
def test_journeys_without_times_are_demand(load, text):
    case = load(journeys=text)
    assert ([row.passengers for row in case.demand], case.journeys) == ([90], ())


def test_counts_of_particular_days_in_a_file_called_journeys_are_counts(load):
    rows = "".join(f"A,C,2024-01-01,{hour}:00,{hour + 1}:00,90\n" for hour in (7, 8))
    case = load(journeys=f"origin,destination,date,start,end,passengers\n{rows}")
    assert (len(case.ridership), case.journeys) == (2, ())


def test_trains_in_a_file_called_journeys_are_trains(load, tiny):
    assert load(trains=None, journeys=tiny["trains"]).trains == load().trains


@pytest.mark.parametrize(
    ("given", "cell", "missing"), [("passengers", "9", "until"), ("until", "9:00", "passengers")]
)
def test_journeys_that_lack_a_column_say_so(problems, given, cell, missing):
    text = f"origin,destination,from,{given}\nA,C,7:00,{cell}\nA,C,8:00,{cell}\n"
    [problem] = problems(journeys=text)
    assert f"column {missing}: This column is missing" in problem


@pytest.mark.parametrize(
    ("table", "heading", "cell"),
    [
        ("stations", "tracks", "1-4"),
        ("stations", "depot", "North works"),
        ("segments", "tracks", "double"),
        ("segments", "tracks", "0"),
        ("train_types", "turn", "left"),
        ("trains", "next", "Barton"),
        ("trains", "next", "7"),
    ],
)
def test_a_heading_with_another_meaning_is_ignored(load, tiny, assert_tiny, table, heading, cell):
    header, *rows = tiny[table].splitlines()
    case = load(**{table: "\n".join([f"{header},{heading}", *(f"{row},{cell}" for row in rows)])})
    assert_tiny(case)
    [note] = case.warnings
    assert (note.row, note.column, "whole column is ignored" in note.cause) == (2, heading, True)


def test_a_row_of_units_may_be_under_the_tracks_alone(load):
    case = load(stations="id,tracks\n,(trains)\nA,4\nB,2\nC,3\n")
    assert ([station.tracks for station in case.stations], case.warnings) == ([4, 2, 3], ())


def test_a_sheet_of_speeds_with_tracks_still_gives_limits(load, tiny):
    case = load(
        segments=None,
        sections=tiny["segments"],
        section_speeds="from,to,speed_kmh,tracks\nA,B,80,2\n",
    )
    assert [segment.speed_kmh for segment in case.segments] == [80, None]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (["9", "E", "A", "C", "9"], "its own next"),
        (["9", "E", "A", "B", "8"], 'it ends at "B", and that starts at "C"'),
        (["9", "F", "A", "C", "8"], "other stock"),
        (["9", "E", "A", "C", "8"], '"7" forms already'),
        (["9", "E", "A", "C", "X"], 'no train "X"'),
    ],
)
def test_an_edit_may_not_name_a_next_train_that_the_set_cannot_form(load, row, cause):
    tables = case_tables(load(**FULL | {"train_types": "id,stock\nE,emu\nF,dmu\n"}))
    tables["trains"].rows.append(row)
    with pytest.raises(InputError) as raised:
        read_case([sheet_of(name, table) for name, table in tables.items()], "edited")
    [problem] = raised.value.problems
    assert (problem.row, problem.column, cause in problem.cause) == (4, "next", True)
