"""What a briefing says. The page and the deck only lay it out."""

from dashboard.briefing.figures import FigureRow, figure_rows
from dashboard.wording import counted
from solvers.railway import Case, Closure, Scenario
from solvers.railway.clock import clock

__all__ = ["FigureRow", "figure_rows", "incident_lines"]


def incident_lines(case: Case, scenario: Scenario) -> list[str]:
    """Each closure in a sentence or two. There are none if nothing is closed."""
    return [_closure_told(case, closure) for closure in scenario.closures_in(case)]


def _place(case: Case, closure: Closure) -> str:
    if closure.segment:
        return case.segment_label(closure.segment)
    return f"{case.station[closure.station or ''].label} station"


def _closure_told(case: Case, closure: Closure) -> str:
    state = f"takes only {counted(closure.capacity, 'train')}" if closure.capacity else "is closed"
    start, until = closure.span
    ends = ("from", start), ("until", until)
    times = "".join(f" {word} {clock(time)}" for word, time in ends if abs(time) != float("inf"))
    earliest = until if closure.until_earliest is None else closure.until_earliest
    latest = until if closure.until_latest is None else closure.until_latest
    told = f"{_place(case, closure)} {state}{times}."
    if earliest < latest:
        return f"{told} It may reopen between {clock(earliest)} and {clock(latest)}."
    return told
