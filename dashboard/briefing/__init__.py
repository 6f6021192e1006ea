"""Briefings for managers: one content, laid out as a page to print and as a deck of slides."""

from dashboard.briefing.content import Briefing, compose
from dashboard.briefing.remarks import Remarks
from solvers.railway import Case, Scenario
from solvers.response import Options

__all__ = ["Remarks", "deck", "html_briefing"]


def html_briefing(
    case: Case, scenario: Scenario, options: Options, remarks: Remarks | None = None
) -> bytes:
    """One HTML file that needs nothing else, and prints on A4."""
    from dashboard.briefing.page import render

    return render(_briefing(case, scenario, options, remarks))


def deck(case: Case, scenario: Scenario, options: Options, remarks: Remarks | None = None) -> bytes:
    """A PowerPoint file in which all text, tables, charts and maps can be edited."""
    from dashboard.briefing.slides.story import render

    return render(_briefing(case, scenario, options, remarks))


def _briefing(
    case: Case, scenario: Scenario, options: Options, remarks: Remarks | None
) -> Briefing:
    from dashboard.briefing.book.names import with_short_names

    return compose(with_short_names(case), scenario, options, remarks)
