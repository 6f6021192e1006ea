"""Briefings for managers: one content, laid out as a page to print and as a deck of slides."""

from dashboard.briefing.content import compose
from solvers.railway import Case, Scenario
from solvers.response import Options

__all__ = ["deck", "html_briefing"]


def html_briefing(case: Case, scenario: Scenario, options: Options) -> bytes:
    """One HTML file that needs nothing else, and prints on A4."""
    from dashboard.briefing.page import render

    return render(compose(case, scenario, options))


def deck(case: Case, scenario: Scenario, options: Options) -> bytes:
    """A PowerPoint file in which all text, tables, charts and maps can be edited."""
    from dashboard.briefing.slides.story import render

    return render(compose(case, scenario, options))
