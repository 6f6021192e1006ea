"""A timetable in its printed form, as a CSV file or as a workbook that is ready to print."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest
from textwrap import wrap
from typing import Any

from solvers.files.problem_log import refusal
from solvers.files.writing.delimited import csv_bytes
from solvers.files.writing.printed_blocks import TrainColumn, line_blocks
from solvers.files.writing.printed_pages import MARGIN_COLUMNS, Page, Style, pages_of
from solvers.files.writing.table import Numeral, Table
from solvers.files.writing.workbook import WorkbookWriter, write_text
from solvers.railway import Case

_MOST_SHEETS = 30
_A4 = 9
_NARROWEST, _WIDEST_TRAIN, _WIDEST_STATION = 7, 12, 40
_LINE_POINTS = 13
_MOST_ROWS_A_PAGE = 70
_RULED = {"bottom": 1, "bottom_color": "#D9D9D9", "font_size": 9, "valign": "vcenter"}
_CENTRED = _RULED | {"align": "center", "num_format": "@"}
_STYLES: Mapping[Style, Mapping[str, object]] = {
    "title": {"bold": True, "font_size": 13},
    "heading": _CENTRED | {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F3552"},
    "about": _CENTRED | {"font_size": 8, "bg_color": "#EEF1F5"},
    "margin": _RULED,
    "time": _CENTRED,
    "changed": _CENTRED | {"bold": True, "bg_color": "#FFF2CC"},
    "lost": _CENTRED | {"font_strikeout": True, "font_color": "#B42318", "bg_color": "#FDE7E5"},
    "key": {"font_size": 8, "italic": True},
}


def printed_bytes(case: Case, columns: Sequence[TrainColumn], suffix: str, title: str) -> bytes:
    """Some trains of a case as a ".csv" or ".xlsx" file. Raises `InputError` if there are none."""
    if not columns:
        raise refusal("", "The case has no timetable to print.", "Give its trains times.")
    pages = pages_of(case, line_blocks(columns), title)
    if suffix == ".csv":
        first, *rest = ([cell.text for cell in row] for page in pages for row in page.rows)
        return csv_bytes(Table(first, rest))
    book = WorkbookWriter()
    styles = {name: _formats(book, name) for name in _STYLES}
    for page in pages[:_MOST_SHEETS]:
        _write(book.blank_sheet(page.name), [page], styles)
    if others := pages[_MOST_SHEETS:]:
        _write(book.blank_sheet("Other lines"), others, styles)
    return book.finish()


def _formats(book: WorkbookWriter, name: Style) -> tuple[Any, Any]:
    """A style's format in the stations' column, and in the others."""
    wraps = {"text_wrap": name in ("heading", "about")}
    return book.style({**_STYLES[name], "align": "left"}), book.style({**_STYLES[name], **wraps})


def _write(sheet: Any, pages: Sequence[Page], styles: Mapping[Style, tuple[Any, Any]]) -> None:
    rows = [row for page in pages for row in page.rows]
    ruled = [row for row in rows if len(row) > 1]
    trains = zip_longest(*([cell.text for cell in row[MARGIN_COLUMNS:]] for row in ruled))
    widths = [_width(filter(None, texts)) for texts in trains]
    sheet.set_column(0, 0, min(max(len(row[0].text) for row in ruled) + 2, _WIDEST_STATION))
    sheet.set_column(1, 1, _NARROWEST if any(row[1].text for row in ruled) else 1)
    sheet.set_column(2, 2, 4)
    for at, width in enumerate(widths, MARGIN_COLUMNS):
        sheet.set_column(at, at, width)
    for number, row in enumerate(rows):
        if len(row) > 1:
            cells = zip(row[MARGIN_COLUMNS:], widths, strict=False)
            lines = max(
                len(wrap(c.text, width)) if len(c.text) > width else 1 for c, width in cells
            )
            sheet.set_row(number, _LINE_POINTS * lines)
        for at, (text, style) in enumerate(row):
            look = styles[style][at > 0]
            if isinstance(text, Numeral):
                sheet.write_number(number, at, float(text), look)
            elif text:
                write_text(sheet, number, at, text, look)
            else:
                sheet.write_blank(number, at, None, look)
    _set_up_printing(sheet, pages)


def _width(texts: Iterable[str]) -> int:
    """Of a train's column, in which words are kept whole."""
    longest = max(len(word) for text in texts for word in text.split())
    return min(max(_NARROWEST, longest + 1), _WIDEST_TRAIN)


def _set_up_printing(sheet: Any, pages: Sequence[Page]) -> None:
    """Each piece of paper repeats the stations, and a line of usual length fits on one."""
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.set_paper(_A4)
    sheet.set_margins(0.4, 0.4, 0.5, 0.6)
    sheet.set_footer("&L&A&RPage &P of &N")
    sheet.repeat_columns(0, MARGIN_COLUMNS - 1)
    first, *others = pages
    sheet.freeze_panes(0 if others else len(first.head), MARGIN_COLUMNS)
    if not others:
        sheet.repeat_rows(0, len(first.head) - 1)
        if len(first.rows) <= _MOST_ROWS_A_PAGE:
            sheet.fit_to_pages(0, 1)
