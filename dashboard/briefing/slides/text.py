"""Writing on slides, and knowing beforehand how much room it takes."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import ceil
from typing import Any, TypeVar

from pptx.dml.color import RGBColor
from pptx.enum.text import MSO_AUTO_SIZE, PP_ALIGN
from pptx.util import Pt

from dashboard.briefing.slides.master import Box
from dashboard.components.minimap import legible, width_em

T = TypeVar("T")
_SMALLEST_PT = 6
_EAST_ASIAN = re.compile(r"[\u2e80-\ud7ff\uf900-\uffef]")


@dataclass(frozen=True, slots=True)
class Paragraph:
    text: str
    size: float
    colour: str = ""
    is_bold: bool = False
    before: float = 0
    """The space above it."""

    def height(self, width: float) -> float:
        """A slide does not lay out its text until it is shown, so this wraps it by estimate."""
        room = width / self.size / (1.05 if self.is_bold else 1)
        lines, used = 1, 0.0
        for word in map(width_em, self.text.split()):
            if used and used + word > room:
                lines, used = lines + 1, 0
            broken = ceil(word / room) - 1
            lines, used = lines + broken, used + word - broken * room + width_em(" ")
        leading = 1.4 if _EAST_ASIAN.search(self.text) else 1.2
        return self.before + lines * leading * self.size


def height(paragraphs: Iterable[Paragraph], width: float) -> float:
    return sum(paragraph.height(width) for paragraph in paragraphs)


def fitted(paragraphs: Sequence[Paragraph], width: float, room: float) -> Sequence[Paragraph]:
    """The text in smaller type if it must be, and cut short if even that is not enough."""
    while height(paragraphs, width) > room:
        longest = max(paragraphs, key=lambda p: len(p.text))
        if min(p.size for p in paragraphs) > _SMALLEST_PT:
            paragraphs = [replace(p, size=0.94 * p.size, before=0.9 * p.before) for p in paragraphs]
        elif len(longest.text) > 10:
            cut = replace(longest, text=f"{longest.text[: len(longest.text) * 4 // 5]}…")
            paragraphs = [cut if p is longest else p for p in paragraphs]
        else:
            break
    return paragraphs


def pages(items: Sequence[T], heights: Sequence[float], room: float) -> Iterator[list[T]]:
    """The items in order on the fewest pages, filled evenly so that the last is no stub."""

    def split(limit: float) -> list[list[T]]:
        found: list[list[T]] = []
        used = 0.0
        for item, tall in zip(items, heights, strict=True):
            if not found or used + tall > limit:
                found.append([])
                used = 0
            found[-1].append(item)
            used += tall
        return found

    fewest = len(split(room))
    even = (split(room * percent / 100) for percent in range(50, 101, 5))
    yield from next(found for found in even if len(found) == fewest)


def write(frame: Any, paragraphs: Iterable[Paragraph], align: PP_ALIGN | None = None) -> None:
    for number, paragraph in enumerate(paragraphs):
        own = frame.add_paragraph() if number else frame.paragraphs[0]
        own.alignment, own.space_before = align, Pt(paragraph.before)
        add_run(own, paragraph)


def add_run(paragraph: Any, words: Paragraph) -> None:
    if not words.text:
        # An empty cell would otherwise be as tall as a line of the default 18 points.
        paragraph._p.get_or_add_endParaRPr().set("sz", str(round(100 * words.size)))
        return
    run = paragraph.add_run()
    run.text = legible(words.text)
    run.font.size, run.font.bold = Pt(round(2 * words.size - 0.49) / 2), words.is_bold
    if words.colour:
        run.font.color.rgb = rgb(words.colour)


def text_box(shapes: Any, box: Box, paragraphs: Sequence[Paragraph]) -> Any:
    shape = shapes.add_textbox(*box.emu)
    frame = shape.text_frame
    frame.word_wrap, frame.auto_size = True, MSO_AUTO_SIZE.NONE
    frame.margin_left = frame.margin_right = frame.margin_top = frame.margin_bottom = 0
    write(frame, fitted(paragraphs, box.width, box.height))
    return shape


def rgb(colour: str) -> Any:
    return RGBColor.from_string(colour[1:])
