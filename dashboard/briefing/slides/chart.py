"""The options' costs as triangles on one axis, in a native chart."""

from collections.abc import Sequence
from io import BytesIO
from typing import Any

from pptx.chart.data import XyChartData
from pptx.enum.chart import (
    XL_AXIS_CROSSES,
    XL_CHART_TYPE,
    XL_LABEL_POSITION,
    XL_TICK_LABEL_POSITION,
)
from pptx.util import Pt
from xlsxwriter import Workbook

from dashboard.briefing import marks
from dashboard.briefing.content import Card
from dashboard.briefing.slides.master import Box
from dashboard.briefing.slides.text import Paragraph, rgb, write
from dashboard.components.minimap import legible
from dashboard.components.theme import LIGHT
from dashboard.wording import whole

_PEAK = 0.6


class _Data(XyChartData):
    @property
    def xlsx_blob(self) -> bytes:
        """The cells that python-pptx writes, except that no name becomes a formula or a link."""
        file = BytesIO()
        with Workbook(file, {"in_memory": True}) as book:
            sheet = book.add_worksheet()
            for series in self:
                top = 2 * series.index + series.data_point_offset
                sheet.write_string(top, 1, series.name)
                sheet.write_column(top + 1, 0, series.x_values)
                sheet.write_column(top + 1, 1, series.y_values)
        return file.getvalue()


def add_triangles(shapes: Any, cards: Sequence[Card], axis_title: str, box: Box) -> None:
    data = _Data()
    for row, card in enumerate(cards, start=1):
        series, cost, foot = data.add_series(legible(card.name)), card.cost, len(cards) - row
        for amount, rise in (cost.low, 0), (cost.mode, _PEAK), (cost.high, 0), (cost.low, 0):
            series.add_data_point(round(amount), foot + rise)
    kind = XL_CHART_TYPE.XY_SCATTER_LINES_NO_MARKERS
    chart = shapes.add_chart(kind, *box.emu, data).chart
    chart.has_legend = chart.has_title = False
    chart.font.size, chart.font.color.rgb = Pt(12), rgb(LIGHT.muted)

    rows = chart.value_axis
    rows.visible = rows.has_major_gridlines = False
    rows.minimum_scale, rows.maximum_scale = -0.2, len(cards)
    _scale(chart.category_axis, marks.ticks(card.cost for card in cards), axis_title)
    # This places the other axis, which would else cross the lowest triangle's feet.
    rows.crosses = XL_AXIS_CROSSES.MINIMUM
    for card, series in zip(cards, chart.series, strict=True):
        _label(series, card)


def _scale(axis: Any, ticks: Sequence[int], title: str) -> None:
    axis.minimum_scale, axis.maximum_scale = ticks[0], ticks[-1]
    axis.major_unit = ticks[1] - ticks[0]
    axis.tick_labels.number_format = "#,##0;−#,##0"
    axis.tick_label_position = XL_TICK_LABEL_POSITION.LOW
    axis.has_major_gridlines = True
    axis.major_gridlines.format.line.color.rgb = rgb(LIGHT.rule)
    write(axis.axis_title.text_frame, [Paragraph(title, 12, LIGHT.muted)])


def _label(series: Any, card: Card) -> None:
    series.format.line.color.rgb, series.format.line.width = rgb(card.colour), Pt(2.25)
    labels = [(1, XL_LABEL_POSITION.ABOVE, Paragraph(card.peak, 13, card.colour, is_bold=True))]
    if not card.cost.is_crisp:
        labels += [
            (0, XL_LABEL_POSITION.LEFT, Paragraph(whole(card.cost.low), 12, LIGHT.muted)),
            (2, XL_LABEL_POSITION.RIGHT, Paragraph(whole(card.cost.high), 12, LIGHT.muted)),
        ]
    for point, position, words in labels:
        label = series.points[point].data_label
        write(label.text_frame, [words])
        label.text_frame.word_wrap, label.position = False, position
    # Labelling one point switches on a value beside all the others.
    series._element.xpath("c:dLbls/c:showVal")[0].set("val", "0")
