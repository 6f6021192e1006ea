"""Native tables, cut into as many parts as the slides need."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from pptx.enum.shapes import MSO_SHAPE
from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls
from pptx.util import Pt

from dashboard.briefing.slides import text
from dashboard.briefing.slides.master import Box
from dashboard.briefing.slides.text import Paragraph
from dashboard.briefing.table import Cell, Table
from dashboard.components.theme import LIGHT

_PAD_X, _PAD_Y = 7, 3
_BEFORE_A_BAR = 80
_NO_STYLE = "{2D5ABB26-0587-4C30-8999-92F81FD0307C}"


@dataclass(frozen=True)
class Row:
    cells: list[Sequence[Paragraph]]
    height: float
    bars: list[float]


def parts(table: Table, box: Box, size: float) -> Iterator[list[Row]]:
    """The rows for each slide, the headings first on each."""
    widths = [share * box.width - 2 * _PAD_X for share in table.shares]

    def row(cells: Sequence[Cell], room: float) -> Row:
        own = [
            text.fitted(_paragraphs(cell, size), width, room - 2 * _PAD_Y)
            for cell, width in zip(cells, widths, strict=True)
        ]
        return Row(own, max(map(text.height, own, widths)) + 2 * _PAD_Y, [c.bar for c in cells])

    head = row([Cell(column.heading, colour=LIGHT.ink) for column in table.columns], 4 * size)
    room = box.height - head.height
    rows = [row(cells, room) for cells in table.rows]
    for page in text.pages(rows, [r.height for r in rows], room):
        yield [head, *page]


def add_table(shapes: Any, table: Table, rows: Sequence[Row], box: Box) -> None:
    tall = sum(row.height for row in rows)
    frame = shapes.add_table(len(rows), len(table.columns), *box.first(tall).emu)
    frame.element.xpath(".//a:tableStyleId")[0].text = _NO_STYLE
    frame.table.horz_banding = False
    for column, share in zip(frame.table.columns, table.shares, strict=True):
        column.width = Pt(share * box.width)
    for row, drawn in zip(rows, frame.table.rows, strict=True):
        is_head = row is rows[0]
        drawn.height = Pt(row.height)
        for cell, paragraphs, column in zip(drawn.cells, row.cells, table.columns, strict=True):
            text.write(cell.text_frame, paragraphs, PP_ALIGN.RIGHT if column.is_number else None)
            cell.margin_left = cell.margin_right = Pt(_PAD_X)
            cell.margin_top = cell.margin_bottom = Pt(_PAD_Y)
            cell.vertical_anchor = MSO_ANCHOR.BOTTOM if is_head else MSO_ANCHOR.TOP
            _underline(cell, LIGHT.ink if is_head else LIGHT.rule)
    _add_bars(shapes, table, rows, box)


def _add_bars(shapes: Any, table: Table, rows: Sequence[Row], box: Box) -> None:
    """A cell cannot hold a shape, so its bar is laid over it, after the figure."""
    for row in rows:
        left = box.left
        for bar, share in zip(row.bars, table.shares, strict=True):
            if bar:
                width = bar * (share * box.width - _BEFORE_A_BAR - _PAD_X)
                place = Box(left + _BEFORE_A_BAR, box.top + row.height / 4, width, row.height / 2)
                shape = shapes.add_shape(MSO_SHAPE.RECTANGLE, *place.emu)
                shape.name = "Bar"
                shape.fill.solid()
                shape.fill.fore_color.rgb = shape.line.color.rgb = text.rgb(LIGHT.detour)
            left += share * box.width
        box = box.below(row.height)


def _paragraphs(cell: Cell, size: float) -> list[Paragraph]:
    lines = [
        Paragraph(line, size, cell.colour, is_bold=bool(cell.colour))
        for line in (cell.text, *cell.more)
    ]
    return [*lines, Paragraph(cell.detail, size - 2, LIGHT.muted)] if cell.detail else lines


def _underline(cell: Any, colour: str) -> None:
    """python-pptx has no borders."""
    fill = f'<a:solidFill><a:srgbClr val="{colour[1:]}"/></a:solidFill>'
    line = parse_xml(f'<a:lnB {nsdecls("a")} w="{Pt(0.75)}">{fill}</a:lnB>')
    cell._tc.get_or_add_tcPr().append(line)
