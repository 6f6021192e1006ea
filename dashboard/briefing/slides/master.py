"""The deck's size, theme and layouts, which slides that are added by hand get too."""

import re
from copy import deepcopy
from typing import Any, NamedTuple

from pptx import Presentation
from pptx.enum.shapes import PP_PLACEHOLDER
from pptx.enum.text import MSO_ANCHOR
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.util import Pt

from dashboard.components.minimap import legible
from dashboard.components.theme import LIGHT


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def emu(self) -> tuple[Pt, ...]:
        return tuple(map(Pt, self))

    def below(self, used: float) -> "Box":
        """What is left when so much is taken from the top."""
        return self._replace(top=self.top + used, height=self.height - used)

    def first(self, height: float) -> "Box":
        return self._replace(height=height)

    def columns(self, count: int, gap: float) -> list["Box"]:
        width = (self.width - gap * (count - 1)) / count
        return [
            self._replace(left=self.left + i * (width + gap), width=width) for i in range(count)
        ]


COVER, TEXT, BARE = "Title Slide", "Title and Content", "Title Only"
TITLE, BODY = Box(48, 24, 864, 54), Box(48, 88, 864, 408)
COVER_TITLE, COVER_TEXT = Box(72, 110, 816, 170), Box(72, 296, 816, 170)
TITLE_PT = 26
BULLET_INDENT = 27

_PLACES = {
    PP_PLACEHOLDER.TITLE: TITLE,
    PP_PLACEHOLDER.BODY: BODY,
    PP_PLACEHOLDER.CENTER_TITLE: COVER_TITLE,
    PP_PLACEHOLDER.SUBTITLE: COVER_TEXT,
    PP_PLACEHOLDER.FOOTER: Box(48, 506, 680, 20),
    PP_PLACEHOLDER.DATE: Box(740, 506, 110, 20),
    PP_PLACEHOLDER.SLIDE_NUMBER: Box(862, 506, 50, 20),
}
_THEME_COLOURS = {
    "dk1": LIGHT.ink,
    "dk2": LIGHT.muted,
    "lt2": LIGHT.page,
    "accent1": LIGHT.detour,
    "accent2": LIGHT.closed,
    "accent3": LIGHT.good,
    "accent4": LIGHT.held,
    "accent5": LIGHT.turned,
    "accent6": LIGHT.fast_track,
}
# Every office suite has Arial or a font of the same widths, which the paging of tables relies on.
_FONTS = '<a:latin typeface="Arial"/><a:ea typeface="Microsoft YaHei"/>'
_NO_EFFECT = "<a:effectStyle><a:effectLst/></a:effectStyle>"


def presentation() -> Any:
    """An empty 16:9 deck."""
    deck = Presentation()
    deck.slide_width, deck.slide_height = Pt(960), Pt(540)
    deck.element.sldSz.attrib.pop("type")
    master: Any = deck.slide_master
    for layout in list(deck.slide_layouts):
        if layout.name not in (COVER, TEXT, BARE):
            deck.slide_layouts.remove(layout)
    _restyle_theme(master.part.part_related_by(RELATIONSHIP_TYPE.THEME))
    for holder in (master, *deck.slide_layouts):
        for shape in holder.placeholders:
            if box := _PLACES.get(shape.placeholder_format.type):
                shape.left, shape.top, shape.width, shape.height = box.emu
                shape.text_frame.margin_left = shape.text_frame.margin_right = 0
                if box is COVER_TITLE:
                    shape.text_frame.vertical_anchor = MSO_ANCHOR.BOTTOM
        for style in holder.element.xpath(".//a:lvl1pPr[@algn='ctr']"):
            style.set("algn", "l")
    for path, size in (("p:titleStyle", TITLE_PT), ("p:bodyStyle", 18), ("a:lstStyle", 10)):
        for font in master.element.xpath(f".//{path}//a:defRPr"):
            font.attrib.update({"sz": str(100 * size), "b": str(int(size == TITLE_PT))})
    return deck


def add_footer(slide: Any, text: str) -> None:
    """A slide shows its layout's footer and number only if it has placeholders of its own."""
    for shape in slide.slide_layout.placeholders:
        kind = shape.placeholder_format.type
        if kind in (PP_PLACEHOLDER.FOOTER, PP_PLACEHOLDER.SLIDE_NUMBER):
            own = deepcopy(shape.element)
            own.nvSpPr.cNvPr.set("id", str(max(s.shape_id for s in slide.shapes) + 1))
            slide.shapes.element.insert_element_before(own, "p:extLst")
            if kind == PP_PLACEHOLDER.FOOTER:
                slide.shapes[-1].text = legible(text)


def _restyle_theme(part: Any) -> None:
    """python-pptx keeps the theme as bytes, and has no way to change it."""
    xml = re.sub(r'<a:latin typeface="Calibri"/><a:ea typeface=""/>', _FONTS, part.blob.decode())
    xml = re.sub(r'(script="Hans" typeface=")[^"]*', r"\1Microsoft YaHei", xml)
    xml = re.sub(r"<a:effectStyle>.*?</a:effectStyle>", _NO_EFFECT, xml)
    for name, colour in _THEME_COLOURS.items():
        own = f'<a:{name}><a:srgbClr val="{colour[1:].upper()}"/></a:{name}>'
        xml = re.sub(f"<a:{name}>.*?</a:{name}>", own, xml)
    part._blob = xml.encode()
