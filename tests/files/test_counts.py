"""Passenger counts as operators publish them. The small tables are made up."""

from datetime import date, datetime

import pytest

from solvers.files import load_case, load_holidays, load_ridership
from solvers.files.cases.reading import read_case
from solvers.files.writing import Table, sheet_of
from solvers.railway import InputError


@pytest.fixture
def read(tmp_path):
    def read(text, name="export.csv", **options):
        (tmp_path / name).write_text(text, "utf-8")
        return load_ridership(tmp_path / name, **options)

    return read


def times(case):
    return [f"{count.time:%Y-%m-%d %H:%M}" for count in case.ridership]


def series(case):
    return [(count.origin, count.destination, count.passengers) for count in case.ridership]


@pytest.mark.parametrize(
    ("headings", "cells", "start"),
    [
        ("date,hour", "2024-04-13,8", "13 08:00"),
        ("date,hour", "2024-04-13,8.0", "13 08:00"),
        ("date,hour", "2024-04-13,0830", "13 08:30"),
        ("date,hour", "2024-04-13,24:00", "14 00:00"),
        ("date,hour", "2024-04-13 00:00:00,8 PM", "13 20:00"),
        ("date,time", "4/13/2024,12 AM", "13 00:00"),
        ("date,time", "2024.4.13,8:00-9:00", "13 08:00"),
        ("date,time", "2024.4.13,8-9", "13 08:00"),
        ("date,time", "13 Apr 2024,03:00 - 03:59", "13 03:00"),
        ("date,time", "2024-04-13,1-2 PM", "13 13:00"),
        ("date,time", "2024-04-13,11:00 – 12:00 PM", "13 11:00"),
        ("date,time", "2024-04-13,11-12 AM", "13 23:00"),
        ("date,time", "2024-04-13,08:00:00+02:00", "13 08:00"),
        ("day,hour", "2024-04-13,8", "13 08:00"),
        ("date,day,hour", "2024-04-13,Saturday,8", "13 08:00"),
        ("timestamp,hour", "2024-04-13 08:30,8", "13 08:30"),
        ("year,month,day,hour", "2024,4,13,8", "13 08:00"),
        ("year,month,day,hour,minute", "2024,Apirl,13,8,30", "13 08:30"),
        ("year,date,hour", "2024,13 Apr,8", "13 08:00"),
        ("time", "2024-04-13 8:30-9:00", "13 08:30"),
        ("time", "2024-04-13 08:00:00+02", "13 08:00"),
        ("Zeitpunkt", "13.04.2024 08:00", "13 08:00"),
    ],
)
def test_ways_of_writing_the_start(read, headings, cells, start):
    assert times(read(f"{headings},passengers\n{cells},5\n")) == [f"2024-04-{start}"]


def test_the_papers_table_has_its_date_once_a_day(read):
    case = read(
        "Date\tTime period\tPassenger flow\tChange rate\n"
        "2011.9.27\t8:00-9:00\t258\t0.14\n\t9:00-10:00\t312\t-0.49\n2011.9.28\t8:00-9:00\t1\t0\n"
    )
    assert times(case) == ["2011-09-27 08:00", "2011-09-27 09:00", "2011-09-28 08:00"]
    assert [count.passengers for count in case.ridership] == [258, 312, 1]


def test_gaps_and_slips_are_left_out_but_zeros_and_repeated_hours_are_kept(read):
    cells = ["0", "", "-", "n/a", "4;8", "-3", '"1,204"', "7"]
    case = read("time,passengers\n" + "".join(f"2024-11-03 01:00,{cell}\n" for cell in cells))
    assert [count.passengers for count in case.ridership] == [0, 1204, 7]
    assert [(note.row, note.column) for note in case.notes if note.column] == [
        (6, "passengers"),
        (7, "passengers"),
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("time,passengers\n2024-04-13 08:00,many\n", 'row 2, column passengers: "many"'),
        ("date,hour,passengers\n2024-04-13,47,5\n", 'row 2, column hour: "47"'),
        ("date,hour,passengers\n03/04/2024,8,5\n", "ambiguous"),
        ("year,month,day,hour,passengers\n2023,2,29,8,5\n", "row 2"),
        ("hour,passengers\n8,5\n", "No column gives the date"),
        ("2024-04-13 08:00,5\n2024-04-13 09:00,6\n", "No column gives the date"),
        ("time,passengers\n", "no passenger counts"),
    ],
)
def test_what_cannot_be_counts_is_refused(read, text, words):
    with pytest.raises(InputError, match=words):
        read(text)


@pytest.mark.parametrize("cell", ["5x", ""])
def test_a_slip_in_the_editor_is_an_error_and_not_a_lost_row(cell):
    table = Table(["time", "passengers"], [["2024-04-13 08:00", "1"], ["2024-04-13 09:00", cell]])
    with pytest.raises(InputError, match="row 3, column passengers"):
        read_case([sheet_of("ridership", table)], "")


@pytest.mark.parametrize(
    ("hours", "days"),
    [
        ([3, 23, 0, 2], [13, 13, 14, 14]),
        ([0, 1, 1, 23], [13] * 4),
        ([23, 22, 1, 0], [13] * 4),
        ([0, 1, 10, 19, 2, 20, 23, 3], [13] * 8),
    ],
)
def test_only_hours_that_end_a_day_go_to_the_next_date(read, hours, days):
    case = read("date,hour,count\n" + "".join(f"2024-04-13,{hour},5\n" for hour in hours))
    assert [count.time.day for count in case.ridership] == days


def test_each_station_has_its_own_day(read):
    rows = (f"2024-04-13,{hour},{station},5\n" for station in "AB" for hour in (0, 23))
    assert {c.time.day for c in read("date,hour,station,count\n" + "".join(rows)).ridership} == {13}


@pytest.mark.parametrize(
    ("headings", "last", "first"),
    [("month,day", "Dec,31", "Jan,1"), ("date", "31 Dec", "1 Jan"), ("date", "12/31", "1/1")],
)
def test_the_year_is_asked_for_and_passes_with_the_months(read, headings, last, first):
    text = f"{headings},hour,count\n{last},8,5\n{first},8,6\n"
    with pytest.raises(InputError, match=r"no year.*--year.*suggests 2012"):
        read(text, "counts-2012.csv")
    assert times(read(text, year=2015)) == ["2015-12-31 08:00", "2016-01-01 08:00"]


@pytest.mark.parametrize(
    ("headings", "first", "second"),
    [
        ("Aston,Times Sq-42 St", ("Aston", None), ("Times Sq-42 St", None)),
        ("north_avenue_entry,north_avenue_exit", ("north_avenue", None), (None, "north_avenue")),
        ("A → B,B to C", ("A", "B"), ("B", "C")),
        ("A-B,B-A", ("A", "B"), ("B", "A")),
        ("Berlin,Boston", ("Berlin", None), ("Boston", None)),
        ("entries,exits", ("export", None), (None, "export")),
    ],
)
def test_a_column_for_each_series(read, headings, first, second):
    case = read(f"time,{headings},Total\n2024-04-13 08:00,1,2,3\n")
    assert series(case) == [(*first, 1), (*second, 2)]


def test_a_column_for_each_hour(read):
    case = read("date,station,5,6,7,8,9,10\n2024-04-13,A,1,2,3,4,5,6\n")
    assert (times(case)[-1], series(case)[-1]) == ("2024-04-13 10:00", ("A", None, 6))


def test_headings_name_the_stations_of_a_case(load, problems):
    case = load(counts="time,aston_exit,Barton-C\n2024-04-13 08:00,1,2\n")
    assert series(case) == [(None, "A", 1), ("B", "C", 2)]
    (problem,) = problems(ridership="time,A,Dalton\n2024-04-13 08:00,1,2\n2024-04-13 09:00,1,2\n")
    assert 'row 1, column Dalton: There is no station "Dalton"' in problem


def test_other_figures_beside_a_case_do_not_stop_it(load):
    case = load(weather="time,rain,wind\n2024-04-13 08:00,1,2\n")
    assert not case.ridership
    assert "No heading names a station" in case.notes[-1].cause


def test_hours_that_are_not_read_show_as_repeats(read):
    case = read("date,Stunde,count\n" + "".join(f"2024-04-13,{hour},5\n" for hour in range(3)))
    assert "time and stations of an earlier one" in case.notes[-1].cause


def test_a_row_of_units_and_a_days_total_are_passed_over(read):
    case = read("date,hour,A,B\n,,(pax),(pax)\n2024-04-13,8,1,2\n,Total,1,2\n2024-04-14,8,3,4\n")
    assert [count.passengers for count in case.ridership] == [1, 2, 3, 4]


def test_each_file_of_a_folder_is_a_series(tmp_path):
    for name in ("north", "south"):
        (tmp_path / f"{name}.csv").write_text("time,riders\n2024-04-13 08:00,5\n")
    (tmp_path / "holidays.csv").write_text("date,name\n2024-05-01,May Day\n")
    assert series(load_ridership(tmp_path)) == [("north", None, 5), ("south", None, 5)]
    (tmp_path / "holidays.csv").rename(tmp_path / "days off.txt")
    assert load_holidays(tmp_path / "days off.txt")[0].date == date(2024, 5, 1)
    with pytest.raises(InputError, match="no table of holidays"):
        load_holidays(tmp_path)


def test_two_files_cannot_count_the_same_hours(tmp_path):
    for year in (2012, 2013):
        (tmp_path / f"{year}.csv").write_text("month,day,hour,A,B\nMay,1,8,5,6\n")
    with pytest.raises(InputError, match=r"2013\.csv.*one in 2012\.csv"):
        load_case(tmp_path, year=2012)


def test_manila(shared):
    case = load_ridership(shared / "real" / "demand-manila", year=2012)
    # 8,784 hours in 26 columns, less 56,055 dashes and the two slips.
    assert len(case.ridership) == 172_327
    slips = [(note.row, note.column) for note in case.notes if "not a number" in note.cause]
    assert slips == [(635, "taft_exit"), (2478, "buendia_entry")]
    first = case.ridership[0]
    assert (first.time, first.destination, first.passengers) == (
        datetime(2012, 1, 1, 5),
        "cubao",
        29,
    )
