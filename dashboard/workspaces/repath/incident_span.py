"""The stretch of time that the views of a timed plan open on, and the mark of its "now"."""

from math import isfinite

import plotly.graph_objects as go

from dashboard.components.theme import Palette, faded
from solvers.railway import DAY_MIN, Case, Scenario
from solvers.response import TimedPlan
from solvers.track import busy_hour

_BEFORE_MIN = 15
_AFTER_MIN = 30
_LONGEST_MIN = 8 * 60


def incident_span(case: Case, scenario: Scenario, plan: TimedPlan) -> tuple[float, float]:
    """From just before the trouble starts until the queue has begun to clear.

    Where a fact has no start or no end, as a late train has not, the orders stand in for it. The
    span holds the incident's clock, unless that is hours before the trouble.
    """
    spans = [closure.span for closure in scenario.closures_in(case) if closure.is_timed]
    spans += [restriction.span for restriction in scenario.restrictions_in(case)]
    late = {fact.train for fact in scenario.late_trains_in(case)}
    spans += [(o.time, o.until or o.time) for o in plan.orders if o.train in late]
    times = [order.time for order in plan.orders]
    now = [plan.now] if isfinite(plan.now) else []
    starts, ends = [start for start, _ in spans], [end for _, end in spans]
    known = [time for time in (*starts, *ends) if isfinite(time)]
    stand_ins = known + times or now or [busy_hour(case)]
    since = min(known if spans and isfinite(min(starts)) else stand_ins)
    until = max(known if spans and isfinite(max(ends)) else stand_ins)
    # Views would open on an empty night if the first train came long after the start.
    if times and times[0] > since + _LONGEST_MIN / 4:
        since, until = times[0], max(until, times[0])
    is_followed = scenario.now is not None or scenario.issued is not None
    if is_followed and plan.now > since - _LONGEST_MIN / 2:
        since = max(min(since, plan.now), plan.now - _LONGEST_MIN / 2)
        until = max(until, plan.now)
    return since - _BEFORE_MIN, min(until, since + _LONGEST_MIN) + _AFTER_MIN


def mark_now(figure: go.Figure, now: float, colours: Palette) -> None:
    """A line at the time from which the plan is made, with the past shaded."""
    if not isfinite(now):
        return
    tall = {"y0": 0, "y1": 1, "yref": "paper"}
    figure.add_shape(
        tall | {"x0": now - DAY_MIN, "x1": now, "layer": "below"},
        fillcolor=faded(colours.muted, 0.09),
        line_width=0,
    )
    figure.add_shape(
        tall | {"type": "line", "x0": now, "x1": now},
        line={"color": colours.ink, "width": 1.2, "dash": "dash"},
    )
    figure.add_annotation(
        x=now,
        y=1,
        yref="paper",
        yanchor="bottom",
        text="Now",
        font_size=10,
        showarrow=False,
        borderpad=0,
    )
