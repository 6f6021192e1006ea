"""Workbooks, and the kinds of cell that only they have."""

from dataclasses import replace
from datetime import date, datetime, time, timedelta
from pathlib import Path

import openpyxl
import pytest

from solvers.files import load_case
from solvers.railway import InputError

SAMPLES = Path(__file__).parent / "samples"


@pytest.fixture
def book(tiny):
    book = openpyxl.Workbook()
    for table, text in tiny.items():
        sheet = book.create_sheet(table.replace("_", " ").title())
        for line in text.splitlines():
            sheet.append([as_typed(cell) for cell in line.split(",")])
    return book


@pytest.fixture
def load_book(book, tmp_path):
    def load_book():
        book.save(tmp_path / "case.xlsx")
        return load_case(tmp_path / "case.xlsx")

    return load_book


def as_typed(text):
    try:
        return float(text)
    except ValueError:
        return text or None


def test_numeric_ids_times_and_truth_values(book, load_book, assert_tiny):
    book["Train Types"]["C2"] = True
    book["Timetable"]["D2"] = time(8, 5)
    book["Timetable"]["C4"] = timedelta(hours=24, minutes=2)
    assert_tiny(load_book())


@pytest.mark.parametrize("minutes", [1440, 1442, 6015])
def test_a_late_time_formatted_as_a_time_of_day(book, load_book, minutes):
    book["Timetable"]["C4"] = minutes / 1440
    book["Timetable"]["C4"].number_format = "hh:mm"
    assert load_book().timetable[-1].arrives == minutes


def test_a_train_merged_over_its_calls(book, load_book, assert_tiny):
    book["Timetable"].merge_cells("A2:A4")
    assert_tiny(load_book())


@pytest.mark.parametrize(
    ("cell", "cause"),
    [(-3, "-3 is negative"), ("#REF!", "shows the error #REF!"), ("=1+1", "never calculated")],
)
def test_a_bad_cell_is_told_by_sheet_and_row(book, load_book, cell, cause):
    book["Segments"]["E3"] = cell
    book["Segments"].move_range("A1:E3", rows=2, cols=1)
    with pytest.raises(InputError, match=f"xlsx, sheet Segments, row 5, column capacity.*{cause}"):
        load_book()


def test_a_stray_cell_in_the_far_corner(book, load_book):
    book["Segments"]["XFD1048576"] = "x"
    with pytest.raises(InputError, match="Delete stray cells"):
        load_book()


def test_a_workbook_of_one_sheet_is_known_by_its_file(write, tiny, assert_tiny):
    folder, book = write(costs=None), openpyxl.Workbook()
    for line in tiny["costs"].splitlines():
        book.active.append(line.split(","))
    book.save(folder / "costs.xlsx")
    assert_tiny(load_case(folder))


def test_date_cells(book, load_book):
    for name, *rows in (
        ("Holidays", ["date"], [date(2024, 4, 3)]),
        ("Ridership", ["time", "passengers"], [datetime(2024, 4, 3, 8, 20), 5]),
    ):
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    case = load_book()
    assert case.holidays[0].date == date(2024, 4, 3)
    assert case.ridership[0].time == datetime(2024, 4, 3, 8, 20)


@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_older_and_open_formats(suffix, assert_tiny):
    case = load_case(SAMPLES / f"tiny.{suffix}")
    assert [holiday.date for holiday in case.holidays] == [date(2024, 4, 3)]
    assert_tiny(replace(case, holidays=()))


@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_failed_formulas_are_not_blank(suffix):
    with pytest.raises(InputError) as raised:
        load_case(SAMPLES / f"failed.{suffix}")
    assert [(problem.row, problem.column, problem.cause) for problem in raised.value.problems] == [
        (2, "capacity", "The cell shows the error #DIV/0!."),
        (3, "capacity", "The cell shows the error #N/A."),
    ]


def test_damaged_xls(tmp_path):
    (tmp_path / "case.xls").write_bytes(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600))
    with pytest.raises(InputError, match="workbook is damaged"):
        load_case(tmp_path / "case.xls")
