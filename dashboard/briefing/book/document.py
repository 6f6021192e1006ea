"""Laying the book out."""

from dataclasses import dataclass

from dashboard.briefing.book import words
from dashboard.briefing.book.advice import Announcement, announcements
from dashboard.briefing.book.names import with_short_names
from dashboard.briefing.page import template
from dashboard.components import minimap
from dashboard.components.restrictions import restricted
from dashboard.wording import estimates, in_money, money
from solvers.book import (
    Book,
    BusLink,
    Page,
    Service,
    TurningPair,
    bus_links,
    services,
    turning_pairs,
)
from solvers.railway import Case
from solvers.response import TimedPlan
from solvers.words import listed

_MAP_SIZE, _MAP_FONT = (400, 150), 9.5
_LINES_ON_A_SHEET = 28
_HEADING_LINES = 12
_LINKS_TABLED = 4


@dataclass(frozen=True)
class Sheet:
    """A page with what is printed on it."""

    code: str
    """The stretch's number, C for closed or S for single track, and P for peak or R for rest."""
    rank: int
    page: Page
    drawing: minimap.Drawing
    services: list[Service]
    pairs: list[TurningPair]
    links: list[BusLink]
    announcements: list[Announcement]

    @property
    def zoom(self) -> float:
        """How far its tables must shrink to keep to one sheet, by a generous count of lines."""
        by_type: dict[str, int] = {}
        for service in self.services:
            by_type[service.type] = max(by_type.get(service.type, 0), len(service.measures))
        lines = 1.6 * sum(by_type.values()) + 1.15 * len(self.pairs) + 2 * len(self.announcements)
        lines += 1.8 * min(len(self.links), _LINKS_TABLED + 1)
        return round(min(1, (_LINES_ON_A_SHEET + _HEADING_LINES) / (lines + _HEADING_LINES)), 2)


def html_book(case: Case, book: Book) -> bytes:
    """One file that needs nothing else. The sheets are in the order of the line."""
    case = with_short_names(case)
    stretches = {stretch: number for number, stretch in enumerate(book.stretches, 1)}
    ranked = [
        _sheet(case, page, rank, stretches[page.situation.stretch])
        for rank, page in enumerate(book.pages, 1)
    ]
    sheets = sorted(ranked, key=lambda s: (stretches[s.page.situation.stretch], s.code))
    document = template("book/book.html").render(
        case=case,
        book=book,
        ranked=ranked,
        sheets=sheets,
        words=words,
        links_tabled=_LINKS_TABLED,
        name=lambda station: case.station[station].label,
        listed=listed,
        money=money,
        in_money=in_money,
        estimates=estimates(case),
    )
    return document.encode()


def _sheet(case: Case, page: Page, rank: int, stretch: int) -> Sheet:
    situation = page.situation
    scenario = situation.scenario(case)
    # A map shows only what the changed trains do.
    plan = TimedPlan(
        status="feasible", cost=0, bound=0, seconds=0, quantities={}, assignments=page.trains
    )
    drawing = minimap.draw(
        case,
        scenario.closures_in(case),
        plan,
        [plan],
        _MAP_SIZE,
        _MAP_FONT,
        restrictions=restricted(case, scenario),
    )
    loss, period = "C" if situation.loss == "closed" else "S", words.PERIODS[situation.period][0]
    return Sheet(
        f"{stretch}{loss}{period}",
        rank,
        page,
        drawing,
        services(case, page),
        turning_pairs(case, page),
        bus_links(page),
        announcements(case, page),
    )
