"""What is printed on one sheet, and in how large a type it keeps to the paper."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil

from dashboard.briefing.book import words
from dashboard.briefing.book.advice import Announcement, announcements
from dashboard.briefing.book.diagram import Diagram, diagram
from dashboard.components import minimap
from dashboard.components.restrictions import restricted
from solvers.book import BusLink, Page, Service, TurningPair, bus_links, services, turning_pairs
from solvers.railway import Case
from solvers.response import TimedPlan

LINKS_TABLED = 4
_MAP_SIZE, _MAP_FONT = (430, 210), 9.5
# What book.css makes of a sheet, in points, and in letters of a wide font across it.
_ROOM_PT, _MAP_PT, _DIAGRAM_SCALE = 615, 125, 0.75
_LINE_PT, _ROW_PT, _HEADINGS_PT, _LETTERS = 11.2, 3.6, 190, 108
_ZOOMS = [percent / 100 for percent in range(120, 35, -5)]


@dataclass(frozen=True)
class Sheet:
    """A page with what is printed on it."""

    code: str
    """The stretch's number, C for closed or S for single track, and P for peak or R for rest."""
    rank: int
    page: Page
    diagram: Diagram
    drawing: minimap.Drawing | None
    """A map of the network, unless it is one line."""
    services: list[Service]
    pairs: list[TurningPair]
    links: list[BusLink]
    announcements: list[Announcement]


def make_sheet(case: Case, page: Page, rank: int, stretch: int, line: Sequence[str]) -> Sheet:
    """`stretch` is the number of the page's stretch, and `line` the stations to draw."""
    situation = page.situation
    loss, period = "C" if situation.loss == "closed" else "S", words.PERIODS[situation.period][0]
    patterns = services(case, page), turning_pairs(case, page), bus_links(page)
    return Sheet(
        f"{stretch}{loss}{period}",
        rank,
        page,
        diagram(case, line, situation.stretch, *patterns),
        None if _is_one_line(case) else _map(case, page),
        *patterns,
        announcements(case, page),
    )


def _is_one_line(case: Case) -> bool:
    meeting = Counter(end for segment in case.segments for end in (segment.start, segment.end))
    return max(meeting.values()) <= 2 and len(case.segments) < len(meeting)


def _map(case: Case, page: Page) -> minimap.Drawing:
    scenario = page.situation.scenario(case)
    # A map shows only what the changed trains do.
    plan = TimedPlan(
        status="feasible", cost=0, bound=0, seconds=0, quantities={}, assignments=page.trains
    )
    closures, restrictions = scenario.closures_in(case), restricted(case, scenario)
    return minimap.draw(
        case, closures, plan, [plan], _MAP_SIZE, _MAP_FONT, restrictions=restrictions
    )


def zoom(case: Case, sheet: Sheet) -> float:
    """The largest scale at which the tables keep to the sheet, by an estimate of their wrapping."""
    room = _ROOM_PT - _DIAGRAM_SCALE * sheet.diagram.height - (_MAP_PT if sheet.drawing else 0)
    fitting = (scale for scale in _ZOOMS if scale * _tables_pt(case, sheet, scale) <= room)
    return next(fitting, _ZOOMS[-1])


def _tables_pt(case: Case, sheet: Sheet, scale: float) -> float:
    def lines(text: str, share_of_width: float) -> int:
        return ceil(len(text) * scale / (share_of_width * _LETTERS))

    by_type: Counter[str] = Counter()
    for service in (service for service in sheet.services if service.towards):
        orders = (
            (*words.measure_words(case, sheet.page, service, m), words.trains_words(service, m))
            for m in service.measures
        )
        tall = sum(lines("  ".join(order), 0.39) for order in orders)
        by_type[service.type] = max(by_type[service.type], tall)
    rows = [
        *by_type.values(),
        *(
            max(lines(words.leaves_as_words(pair), 0.23), lines(words.pairs_words(pair), 0.24))
            for pair in sheet.pairs
        ),
        *(1 for _ in sheet.links[: LINKS_TABLED + 1]),
        *(max(lines(row.where, 0.2), lines(row.words, 0.54)) for row in sheet.announcements),
    ]
    return _HEADINGS_PT + _LINE_PT * sum(rows) + _ROW_PT * len(rows)
