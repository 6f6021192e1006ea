"""Laying the book out."""

from dashboard.briefing.book import words
from dashboard.briefing.book.diagram import MOST_STATIONS
from dashboard.briefing.book.names import with_short_names
from dashboard.briefing.book.sheet import LINKS_TABLED, make_sheet, zoom
from dashboard.briefing.page import template
from dashboard.wording import estimates, in_money, money
from solvers.book import Book, through_lines
from solvers.railway import Case
from solvers.words import listed


def html_book(case: Case, book: Book) -> bytes:
    """One file that needs nothing else. The sheets are in the order of the line."""
    case = with_short_names(case)
    numbers = {stretch: number for number, stretch in enumerate(book.stretches, 1)}
    lines = through_lines(case, book.stretches, MOST_STATIONS)
    ranked = [
        make_sheet(case, page, rank, numbers[page.situation.stretch], lines[page.situation.stretch])
        for rank, page in enumerate(book.pages, 1)
    ]
    document = template("book/book.html").render(
        case=case,
        book=book,
        ranked=ranked,
        sheets=sorted(ranked, key=lambda s: (numbers[s.page.situation.stretch], s.code)),
        words=words,
        zoom=zoom,
        links_tabled=LINKS_TABLED,
        name=lambda station: case.station[station].label,
        listed=listed,
        money=money,
        in_money=in_money,
        estimates=estimates(case),
    )
    return document.encode()
