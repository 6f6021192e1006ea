"""A briefing as one HTML file."""

from functools import cache
from math import ceil

from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from dashboard.briefing import marks
from dashboard.briefing.content import Briefing
from dashboard.components import minimap
from dashboard.components.theme import FONT, LIGHT
from dashboard.wording import whole

_CHARACTERS_A_LINE = 80
_LEAST_MAP_HEIGHT = 170
_MAP_MARGINS = 100
"""Above and below a line that runs across the page, and so needs less than a whole map."""


def render(briefing: Briefing) -> bytes:
    cards = briefing.cards
    # An odd card out would leave a hole in the grid, so then each gets a row.
    across, small = (1, (430, 140)) if len(cards) % 2 else (2, (335, 165))
    # The map gives way to the words above it, so that it stays on the first page.
    lines = (line for each in briefing.opening.sections for line in (each.lead, *each.lines))
    printed_lines = sum(ceil(len(line) / _CHARACTERS_A_LINE) for line in lines)
    main_height = max(_LEAST_MAP_HEIGHT, 680 - 22 * printed_lines)
    main_map = briefing.recommended.draw_alone((680, main_height), 11)
    if (needed := main_map.track_height + _MAP_MARGINS) < main_height:
        main_map = briefing.recommended.draw_alone((680, round(needed)), 11)
    page = template("page.html").render(
        b=briefing,
        main_map=main_map,
        small_maps=[card.draw(small, 9) for card in cards if cards[1:]],
        across=across,
        ticks=marks.ticks(card.cost for card in cards),
    )
    return page.encode()


@cache
def template(name: str) -> Template:
    environment = Environment(
        loader=PackageLoader("dashboard.briefing", "."),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=lambda value: minimap.legible(value) if type(value) is str else value,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(colours=LIGHT, font=FONT, legend=marks.legend, svg=minimap.svg)
    environment.filters["whole"] = whole
    return environment.get_template(name)
