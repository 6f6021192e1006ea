"""A map as a group of native shapes."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from pptx.enum.dml import MSO_LINE
from pptx.enum.shapes import MSO_SHAPE
from pptx.enum.text import PP_ALIGN
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls
from pptx.util import Pt

from dashboard.briefing import marks
from dashboard.briefing.slides.master import Box
from dashboard.briefing.slides.text import Paragraph, add_run, rgb, text_box, write
from dashboard.components.minimap import HALT_RADII_EM, Drawing, Spot, band_em, legible, width_em
from dashboard.components.theme import LIGHT, outcome_colours

Line = tuple[Spot, Spot]


def add_map(shapes: Any, drawing: Drawing, box: Box, description: str) -> None:
    font, first = drawing.font_size, len(shapes)

    def lines(name: str, own: Sequence[Line], colour: str, width: float) -> Any:
        shape = _lines(shapes, own, box)
        shape.name, shape.line.color.rgb, shape.line.width = name, rgb(colour), Pt(width)
        return shape.line

    def dot(at: Spot, radius: float, fill: str, edge: str) -> None:
        place = Box(box.left + at[0] - radius, box.top + at[1] - radius, 2 * radius, 2 * radius)
        shape = shapes.add_shape(MSO_SHAPE.OVAL, *place.emu)
        shape.fill.solid()
        shape.fill.fore_color.rgb, shape.line.color.rgb = rgb(fill), rgb(edge)

    lines("Track", drawing.track, LIGHT.track, font / 12)
    if bands := [(a, b) for a, b in drawing.restricted if a != b]:
        lines("Restricted", bands, LIGHT.restricted, band_em(*bands[0]) * font)
    for at in (a for a, b in drawing.restricted if a == b):
        dot(at, band_em(at, at) * font / 2, LIGHT.restricted, LIGHT.panel)
    by_width = defaultdict(list)
    for a, b, width in drawing.detours:
        by_width[width].append((a, b))
    for width, own in by_width.items():
        lines("Detour", own, LIGHT.detour, width)._ln.set("cap", "rnd")
    if drawing.closed:
        lines("Closed", drawing.closed, LIGHT.closed, font / 4).dash_style = MSO_LINE.SQUARE_DOT
    for at, _, _ in drawing.names:
        dot(at, 0.22 * font, LIGHT.panel, LIGHT.muted)
    for at, outcome in drawing.halts:
        dot(at, HALT_RADII_EM[outcome] * font, outcome_colours(LIGHT)[outcome], LIGHT.panel)
    for x, y in drawing.crosses:
        arm = font / 5
        dot((x, y), font / 2, LIGHT.closed, LIGHT.panel)
        cross = [((x - arm, y - rise), (x + arm, y + rise)) for rise in (arm, -arm)]
        lines("Closure", cross, LIGHT.panel, font / 8)
    for _, (left, top), name in drawing.names:
        place = Box(box.left + left, box.top + top, font * width_em(name), 1.2 * font)
        frame = text_box(shapes, place, []).text_frame
        frame.word_wrap = False
        write(frame, [Paragraph(name, font)], PP_ALIGN.CENTER)
    # Grouped last, since a group measures all its members whenever it gains one.
    group = shapes.add_group_shape(list(shapes)[first:])
    group.name = "Map"
    group.element.nvGrpSpPr.cNvPr.set("descr", legible(description))


def add_legend(shapes: Any, drawings: Sequence[Drawing], box: Box) -> None:
    line = text_box(shapes, box, []).text_frame.paragraphs[0]
    for sign, colour, meaning in marks.legend(drawings):
        add_run(line, Paragraph(sign, 11, colour, is_bold=True))
        add_run(line, Paragraph(f" {meaning}     ", 11, LIGHT.muted))


def _lines(shapes: Any, lines: Sequence[Line], box: Box) -> Any:
    """One shape for many lines. python-pptx's own builder takes quadratic time over them."""
    shape = shapes.add_shape(MSO_SHAPE.RECTANGLE, *box.emu)
    steps = "".join(
        f'<a:{step}><a:pt x="{Pt(x)}" y="{Pt(y)}"/></a:{step}>'
        for line in lines
        for step, (x, y) in zip(("moveTo", "lnTo"), line, strict=True)
    )
    path = f'<a:path w="{shape.width}" h="{shape.height}" fill="none">{steps}</a:path>'
    outline = parse_xml(f"<a:custGeom {nsdecls('a')}><a:pathLst>{path}</a:pathLst></a:custGeom>")
    properties = shape.element.spPr
    properties.replace(properties.prstGeom, outline)
    shape.fill.background()
    return shape
