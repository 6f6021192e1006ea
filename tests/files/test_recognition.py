"""Which file is which table, and tables that come in several files."""

import pytest

from solvers.files import load_case

NO_TRAINS = {"trains": None, "timetable": None}


@pytest.mark.parametrize("name", ["Train Types.CSV", "train-type.txt", "03 train types (1).csv"])
def test_file_names(load, tiny, assert_tiny, name):
    assert_tiny(load(train_types=None, **{name: tiny["train_types"]}))


def test_tables_are_known_by_their_headers(load, tiny, assert_tiny):
    unnamed = ("stations", "segments", "train_types", "trains", "timetable", "costs")
    files = {f"export{number}": tiny[table] for number, table in enumerate(unnamed)}
    assert_tiny(load(**dict.fromkeys(unnamed), **files))


def test_other_files_are_noted_and_a_read_me_is_not(load, assert_tiny):
    case = load(stations_old="id,lat,lon\nZ,1,1\n", README="Hello", **{"map.png": b"\x89PNG"})
    assert_tiny(case)
    assert [note.source for note in case.notes] == ["map.png", "stations_old.csv"]


def test_regions_and_their_speeds_are_combined(load):
    case = load(
        segments=None,
        sections_north="source,target,km\nA,B,1\n",
        sections_south="source,target,km\nB,C,2\n",
        sections_speed="source,target,speed\nA,B,80\nB,A,60\nB,C,0\n",
        **NO_TRAINS,
    )
    assert [(s.id, s.speed_kmh) for s in case.segments] == [("A-B", 60), ("B-C", None)]


def test_two_versions_of_a_table(problems, tiny):
    changed = tiny["segments"].replace("12.5", "13")
    (problem,) = problems(segments=None, segments_1=tiny["segments"], segments_2=changed)
    assert "cannot be combined: row 2 here and row 2 there differ in length_km" in problem


def test_reference_cases_load_without_notes(shared):
    for settings in shared.glob("cases/*/settings.csv"):
        assert load_case(settings.parent).notes == ()


def test_the_european_track_register(shared):
    case = load_case(shared / "real" / "track-register")
    assert (len(case.stations), len(case.segments)) == (1262 + 7925 - 2, 1650 + 9089)
    segment = case.segment["BEFBCL-BEFBCO"]
    assert (segment.length_km, segment.speed_kmh) == (0.9, 50)
