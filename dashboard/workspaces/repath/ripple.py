"""The incident's ripple in a few lines, each leading to its tab."""

from dash import html

from dashboard.components.actions import Action, action
from dashboard.components.widgets import button
from dashboard.state import PageState
from dashboard.wording import whole
from solvers.repathing import Report
from solvers.response import TimedPlan, effects_of
from solvers.words import counted


def ripple(page: PageState, report: Report) -> html.Ul:
    case, effects = page.case, effects_of(page.case, report.plan)

    def line(words: str, tab: str, link: str, opening: Action) -> html.Li:
        is_on = getattr(page.scenario.links, link)
        name = f"Pass this on to {tab}"
        switch = button(
            None,
            action("ripple.link", link, not is_on),
            role="switch",
            title=name,
            aria_label=name,
            aria_checked=str(is_on).lower(),
        )
        return html.Li([button([words, html.Span(f"{tab} →")], opening, className="link"), switch])

    if not effects.trains:
        return html.Ul(className="ripple")
    late = f"{counted(effects.trains, 'train')} changed, {whole(effects.delay_min)} min late in all"
    lines = [
        line(late, "Extra train", "extra", action("desk.visit", "extra"))
        if case.timetable
        else html.Li(late)
    ]
    stranded = sum(row.passengers for row in effects.stranded)
    if isinstance(report.plan, TimedPlan) and report.plan.passenger_min is not None:
        # The passengers' minutes follow everyone onto later trains, so nobody counts as stranded.
        if stranded:
            words = f"Relief for {whole(stranded)} whose train is cut short"
            lines.append(line(words, "Demand", "demand", action("ripple.toRelief")))
    elif effects.passengers:
        left = whole(stranded) if stranded else "none"
        words = f"{whole(effects.passengers)} passengers affected, {left} stranded"
        lines.append(line(words, "Demand", "demand", action("ripple.toRelief")))
    if case.yard_arrivals:
        words = (
            f"{whole(effects.wagons) if effects.wagons else 'No'} wagons late or lost for the yard"
        )
        lines.append(line(words, "Yard", "yard", action("desk.visit", "yard")))
    return html.Ul(lines, className="ripple")
