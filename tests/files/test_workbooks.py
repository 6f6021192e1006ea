"""Workbooks, and the kinds of cell that only they have."""

import zipfile
from datetime import time, timedelta

import openpyxl
import pytest

from solvers.files import load_case
from solvers.railway import InputError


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


def test_ods(tmp_path, tiny, assert_tiny):
    def row(line):
        cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
        return f"<table:table-row>{''.join(map(cell.format, line.split(',')))}</table:table-row>"

    tables = "".join(
        f'<table:table table:name="{name}">{"".join(map(row, text.splitlines()))}</table:table>'
        for name, text in tiny.items()
    )
    with zipfile.ZipFile(tmp_path / "case.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f"<office:spreadsheet>{tables}</office:spreadsheet>")
    assert_tiny(load_case(tmp_path / "case.ods"))


def test_damaged_xls(tmp_path):
    (tmp_path / "case.xls").write_bytes(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600))
    with pytest.raises(InputError, match="workbook is damaged"):
        load_case(tmp_path / "case.xls")
