"""The slides, in the order in which they are told."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime
from io import BytesIO
from textwrap import shorten
from typing import Any

from pptx.enum.shapes import MSO_SHAPE
from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.util import Pt

from dashboard.briefing.content import ABREAST, Briefing, Card
from dashboard.briefing.opening import Section
from dashboard.briefing.slides import master, tables, text
from dashboard.briefing.slides.chart import add_triangles
from dashboard.briefing.slides.maps import add_legend, add_map
from dashboard.briefing.slides.master import BODY, Box
from dashboard.briefing.slides.text import Paragraph, rgb, text_box
from dashboard.briefing.table import Table
from dashboard.components.minimap import Drawing, legible
from dashboard.components.theme import LIGHT

_LEGEND_PT = 20
_PLACEHOLDER_MARGINS = 8


def render(briefing: Briefing) -> bytes:
    story = _Story(briefing)
    story.cover()
    story.situation()
    story.response()
    story.map()
    story.points("All that is known", briefing.opening.all_facts)
    story.consequences()
    story.options()
    for comparison in briefing.comparisons:
        story.table("Key figures", comparison, 12, " ".join(briefing.comparison_notes))
    story.points("What it costs", briefing.money, warnings=briefing.warnings)
    story.costs()
    story.points("Assumptions", briefing.assumptions)
    story.table("The cost rules", briefing.rates, 13)
    for number, (heading, orders) in enumerate(briefing.orders):
        story.table(heading, orders, 12, "" if number else briefing.orders_note)
    return story.saved()


class _Story:
    def __init__(self, briefing: Briefing) -> None:
        self._briefing, self._deck = briefing, master.presentation()

    def saved(self) -> bytes:
        about, file = self._deck.core_properties, BytesIO()
        about.title = legible(f"Briefing: {self._briefing.title}")[:255]
        about.author = about.last_modified_by = legible(self._briefing.author) or "Turnout"
        about.created = about.modified = datetime.now(UTC)
        about.comments = ""
        self._deck.save(file)
        return file.getvalue()

    def _slide(self, title: str, layout: str = master.BARE) -> Any:
        slide = self._deck.slides.add_slide(self._deck.slide_layouts.get_by_name(layout))
        if layout == master.COVER:
            _fill(slide.shapes.title, [Paragraph(title, 40, LIGHT.panel, is_bold=True)])
        else:
            _fill(slide.shapes.title, [Paragraph(title, master.TITLE_PT, is_bold=True)])
            master.add_footer(slide, shorten(self._briefing.origin, 110, placeholder="…"))
        return slide

    def cover(self) -> None:
        briefing = self._briefing
        slide = self._slide(briefing.title, master.COVER)
        slide.background.fill.solid()
        slide.background.fill.fore_color.rgb = rgb(LIGHT.ink)
        lines = [
            Paragraph("Incident briefing", 22, LIGHT.panel),
            Paragraph(briefing.origin, 18, LIGHT.rule, before=6),
            *(
                Paragraph(f"{each.heading}: {each.lines[0]}", 18, LIGHT.rule, before=6)
                for each in briefing.opening.sign_off
            ),
            Paragraph(briefing.note, 14, LIGHT.track, before=14),
        ]
        _fill(slide.placeholders[1], lines)

    def situation(self) -> None:
        opening = self._briefing.opening
        shapes = self._slide(self._briefing.title).shapes
        boxes = BODY.below(130).columns(len(opening.situation), 30)
        for box, section in zip(boxes, opening.situation, strict=True):
            text_box(shapes, box, _paragraphs([section]))
        tiles = BODY.below(8).first(100).columns(len(opening.key_figures), 12)
        for box, figure in zip(tiles, opening.key_figures, strict=True):
            size = min(30, 1.6 * box.width / (len(figure.text) + 2))
            value = Paragraph(figure.text, size, LIGHT.ink, is_bold=True)
            tile = _panel(shapes, box, LIGHT.page, LIGHT.page)
            lines_on_tile = [value, Paragraph(figure.detail, 14, LIGHT.muted)]
            text.write(tile.text_frame, lines_on_tile, PP_ALIGN.CENTER)
            # From the top, so that the figures stay level when one caption wraps.
            tile.text_frame.vertical_anchor, tile.text_frame.margin_top = MSO_ANCHOR.TOP, Pt(14)

    def response(self) -> None:
        opening = self._briefing.opening
        title = self._briefing.recommended.action
        shapes = self._slide(title).shapes
        *doing, normal = (
            replace(section, lead="") if section.lead == f"{title}." else section
            for section in opening.response
        )
        sides = doing, [normal, *opening.sign_off]
        for box, sections in zip(BODY.columns(2, 30), sides, strict=True):
            text_box(shapes, box, _paragraphs(sections))

    def map(self) -> None:
        card, shapes = self._briefing.recommended, self._slide("The plan on the map").shapes
        box = BODY.first(BODY.height - _LEGEND_PT)
        drawing = card.draw_alone((box.width, box.height), 14)
        _panel(shapes, box, LIGHT.panel, LIGHT.rule)
        add_map(shapes, drawing, box, card.action)
        add_legend(shapes, [drawing], BODY.below(box.height + 5))

    def options(self) -> None:
        cards = self._briefing.cards
        for first in range(0, len(cards) if cards[1:] else 0, ABREAST):
            shapes = self._slide("The options side by side").shapes
            below = _add_note(shapes, self._briefing.why)
            room = below.first(below.height - _LEGEND_PT)
            boxes = room.columns(min(len(cards), ABREAST), 12)
            drawings = [
                _add_card(shapes, card, box, self._briefing.badge)
                for card, box in zip(cards[first:], boxes, strict=False)
            ]
            add_legend(shapes, drawings, below.below(room.height + 5))

    def costs(self) -> None:
        briefing = self._briefing
        if briefing.cost_note:
            shapes = self._slide("How sure the cost is").shapes
            box = _add_note(shapes, briefing.cost_note)
            add_triangles(shapes, briefing.cards, briefing.cost_axis, box)

    def consequences(self) -> None:
        """The tables go below the words if there is room, and else on slides of their own."""
        briefing = self._briefing
        title = briefing.consequences_title
        slide = self.points(title, briefing.consequences)[-1]
        used = text.height(_bullets(briefing.consequences), BODY.width - master.BULLET_INDENT) + 24
        body, box = slide.placeholders[1], BODY.below(used)
        body.left, body.top, body.width, body.height = BODY.first(used - 8).emu
        for table in briefing.consequence_tables:
            rows, *rest = tables.parts(table, BODY, 14)
            tall = sum(row.height for row in rows)
            if rest or tall > box.height:
                self.table(table.title or title, table, 14)
            else:
                tables.add_table(slide.shapes, table, rows, box)
                box = box.below(tall + 18)

    def points(self, title: str, lines: Sequence[str], warnings: Sequence[str] = ()) -> list[Any]:
        marked = (replace(each, colour=LIGHT.turned, is_bold=True) for each in _bullets(warnings))
        bullets, slides = [*marked, *_bullets(lines)], []
        heights = [bullet.height(BODY.width - master.BULLET_INDENT) for bullet in bullets]
        pages = list(text.pages(bullets, heights, BODY.height - _PLACEHOLDER_MARGINS))
        for number, page in enumerate(pages, start=1):
            slides.append(self._slide(_numbered(title, number, len(pages)), master.TEXT))
            _fill(slides[-1].placeholders[1], page, indent=master.BULLET_INDENT)
        return slides

    def table(self, title: str, table: Table, size: float, note: str = "") -> None:
        """In type of that size, or larger if that takes no more slides."""
        if not table.rows:
            return
        box = _below_note(note)
        parts = min((list(tables.parts(table, box, size + more)) for more in (3, 1, 0)), key=len)
        for number, rows in enumerate(parts, start=1):
            shapes = self._slide(_numbered(title, number, len(parts))).shapes
            tables.add_table(shapes, table, rows, _add_note(shapes, note))


def _numbered(title: str, number: int, count: int) -> str:
    return f"{title} ({number} of {count})" if count > 1 else title


def _paragraphs(sections: Sequence[Section]) -> list[Paragraph]:
    found: list[Paragraph] = []
    for section in sections:
        found.append(Paragraph(section.heading, 18, LIGHT.detour, True, 20 if found else 0))
        if section.lead:
            found.append(Paragraph(section.lead, 20, is_bold=True, before=10))
        found += [Paragraph(line, 20, before=10) for line in section.lines]
    return found


def _bullets(lines: Sequence[str]) -> list[Paragraph]:
    return [Paragraph(line, 18, before=10) for line in lines]


def _fill(placeholder: Any, paragraphs: Sequence[Paragraph], indent: float = 0) -> None:
    width, height = placeholder.width.pt - indent, placeholder.height.pt - _PLACEHOLDER_MARGINS
    text.write(placeholder.text_frame, text.fitted(paragraphs, width, height))


def _below_note(note: str) -> Box:
    return BODY.below(min(60, Paragraph(note, 12).height(BODY.width))) if note else BODY


def _add_note(shapes: Any, note: str) -> Box:
    """Write a line under the title, and give the room that is left."""
    rest = _below_note(note)
    if note:
        box = BODY._replace(top=BODY.top - 10, height=rest.top - BODY.top + 2)
        text_box(shapes, box, [Paragraph(note, 12, LIGHT.muted)])
    return rest


def _panel(shapes: Any, box: Box, fill: str, edge: str) -> Any:
    shape = shapes.add_shape(MSO_SHAPE.RECTANGLE, *box.emu)
    shape.fill.solid()
    shape.fill.fore_color.rgb, shape.line.color.rgb = rgb(fill), rgb(edge)
    return shape


def _add_card(shapes: Any, card: Card, box: Box, verdict: str) -> Drawing:
    frame = _panel(shapes, box, LIGHT.panel, LIGHT.detour if card.is_recommended else LIGHT.rule)
    frame.line.width = Pt(2 if card.is_recommended else 0.75)
    inner = Box(box.left + 10, box.top + 9, box.width - 20, box.height - 16)
    badge = Paragraph(verdict if card.is_recommended else "", 11, LIGHT.detour, is_bold=True)
    text_box(shapes, inner.first(54), [Paragraph(card.name, 15, is_bold=True), badge])
    picture = inner.below(56).first(165)
    drawing = card.draw((picture.width, picture.height), 9)
    add_map(shapes, drawing, picture, card.action)
    texts = [Paragraph(card.purpose, 14, is_bold=True), Paragraph(card.sentence, 14, before=4)]
    text_box(shapes, inner.below(228), texts)
    return drawing
