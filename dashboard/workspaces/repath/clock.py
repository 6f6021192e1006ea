"""The views of a plan on the clock: the diagram, and how the plan follows the reopening."""

from collections.abc import Sequence

import plotly.graph_objects as go
from dash import html

from dashboard.components.charts import View, plain, themed
from dashboard.components.diagram import TimeDistance
from dashboard.components.theme import Palette, outcome_colours
from dashboard.components.widgets import empty
from dashboard.desk import Desk
from dashboard.wording import OUTCOMES, money
from solvers.insertion.solver import obstacles_in
from solvers.railway import Case
from solvers.railway.clock import clock
from solvers.repathing import Report
from solvers.repathing.plan import Outcome
from solvers.repathing.report import Explanation
from solvers.rescheduling.runs import changed_runs
from solvers.response import Reopening, TimedAssignment
from solvers.track.timetable import planned_runs

_PATTERNS: dict[Outcome, str] = {"diverted": "", "held": ".", "turned": "/", "cancelled": "x"}
_LONGEST_VIEW_MIN = 8 * 60


def diagram(desk: Desk, report: Report, selected: Sequence[Explanation], colours: Palette) -> View:
    """Along the route of the selected train, or else of the longest run that changes."""
    case, changed = desk.case, changed_runs(desk.case, report.plan)
    timed = {a.train: a for a in report.plan.assignments if isinstance(a, TimedAssignment)}
    planned = {**planned_runs(case)}
    planned |= {name: planned[name].on_day(a.day) for name, a in timed.items() if a.day}
    picked = [told.assignment.train for told in selected if told.assignment.train in planned][:1]
    if not (picked or timed):
        return View(text=[empty("No train meets the closure. Select one to see its line.")])
    subject = picked[0] if picked else max(timed, key=lambda name: len(planned[name].arcs))
    is_diverted = bool(picked) and subject in timed and timed[subject].outcome == "diverted"
    run = next(r for r in changed if r.train == subject) if is_diverted else planned[subject]
    obstacles = obstacles_in(case, desk.scenario, changed)
    names = picked or list(timed)
    runs = [*(planned[name] for name in names), *(r for r in changed if r.train in names)]
    since, until = min(r.departs[0] for r in runs), max(r.arrives[-1] for r in runs)
    if not picked:
        since = max(since, min(c.span[0] for c in desk.scenario.closures_in(case)) - 30)
    chart = TimeDistance(
        obstacles.diagram, run.arcs, (since, min(until, since + _LONGEST_VIEW_MIN)), colours
    )

    quiet, own = chart.trains([*changed, planned[subject]])
    traces = [quiet]
    for outcome, colour in outcome_colours(colours).items():
        names = [name for name in own if name in timed and timed[name].outcome == outcome]
        points = [point for name in names if name not in picked for point in own[name]]
        dash = "dash" if outcome == "turned" else "solid"
        traces.append(
            chart.line(OUTCOMES[outcome].capitalize(), points, color=colour, width=2, dash=dash)
        )
    if subject in own and (picked or subject not in timed):
        traces.append(chart.line(plain(subject, 14), own[subject], color=colours.chosen, width=3))
    return View(chart.figure(desk.scenario.closures_in(case), *traces, named=own))


def reopening(
    case: Case, found: Sequence[Reopening], until: float | None, colours: Palette
) -> View:
    """The trains of each outcome and the added cost, for each time of reopening."""
    if not found:
        return View(text=[empty("Give a closure an end to see how the plan follows it.")])
    places, tints = list(range(len(found))), outcome_colours(colours)
    clicks = [{"closures": [c.model_dump(exclude_none=True) for c in r.closures]} for r in found]
    bars = [
        go.Bar(
            x=places,
            y=trains,
            name=OUTCOMES[outcome].capitalize(),
            marker={
                "color": tints[outcome],
                "pattern": {"shape": pattern, "solidity": 0.15, "fillmode": "overlay"},
            },
            customdata=clicks,
            hovertemplate=f"%{{y}} {OUTCOMES[outcome]}<extra></extra>",
        )
        for outcome, pattern in _PATTERNS.items()
        if any(trains := [r.report.plan.trains(outcome) for r in found])
    ]
    added = [r.report.total.added.value for r in found]
    cost = go.Scatter(
        x=places,
        y=added,
        yaxis="y2",
        name="Added cost",
        line={"color": colours.ink, "width": 1.5},
        customdata=clicks,
        hovertext=[plain(money(case, value, signed=True)) for value in added],
        hoverinfo="text",
    )
    times = [
        f"<b>{clock(r.until)}</b><br>in use" if r.until == until else clock(r.until) for r in found
    ]
    figure = themed(
        colours,
        *bars,
        cost,
        barmode="stack",
        legend_traceorder="normal",
        xaxis={"tickvals": places, "ticktext": times},
        yaxis={"title": "Trains"},
        yaxis2={
            "overlaying": "y",
            "side": "right",
            "showgrid": False,
            "rangemode": "tozero",
            "tickmode": "auto",
        },
    )
    return View(
        figure,
        [html.P("By the time at which the line reopens. Click one to plan for it.")],
        style="captioned",
    )
