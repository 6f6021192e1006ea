"""A drill in rounds as time-distance diagrams: the plan so far, and then beside Turnout's."""

from collections.abc import Mapping

import plotly.graph_objects as go

from dashboard.components.diagram import Point, TimeDistance
from dashboard.components.theme import Palette, outcome_colours
from solvers.drills import Decisions, Drill, timed_plan
from solvers.railway import Case, Scenario, clock
from solvers.rescheduling import changed_runs
from solvers.response import TimedPlan
from solvers.track import Arcs, Diagram, planned_runs, track_of

_MARGIN_MIN = 15
_OPEN_END_MIN = 120
_GAP = 0.03
"""Between two diagrams, as a share of the width."""


def replay(drill: Drill, plans: Mapping[str, Decisions], colours: Palette) -> go.Figure:
    """A diagram for each plan, under its title. They share the stations, and pan together."""
    days = [timed_plan(drill, decisions) for decisions in plans.values()]
    own = [_diagram(drill.case, scenario, plan, colours) for scenario, plan in days]
    figure = go.Figure(layout=own[0].layout)
    if len(own) > 1:
        # At half the width, the trains' names would cover their lines.
        figure.layout.annotations = ()
    named: set[str] = set()
    width = (1 + _GAP) / len(own)
    for k, (title, decisions) in enumerate(plans.items()):
        number = k + 1 if k else ""
        axis, left = f"x{number}", k * width
        place = {"domain": [left, min(1, left + width - _GAP)], "matches": "x" if k else None}
        ticks = _hours(own[k].layout.xaxis.range)
        figure.layout[f"xaxis{number}"] = own[k].layout.xaxis.to_plotly_json() | place | ticks
        for trace in own[k].data:
            is_new = trace.name not in named
            figure.add_trace(trace.update(xaxis=axis, legendgroup=trace.name, showlegend=is_new))
            named.add(trace.name)
        on_top = {"y": 1, "yref": "paper", "yanchor": "bottom", "showarrow": False}
        heading = f"<b>{title}</b><br>{_figures(days[k][1])}<br> "
        figure.add_annotation(text=heading, x=0.5, xref=f"{axis} domain", **on_top)
        for news in drill.news[: len(decisions.issued)]:
            line = {"color": colours.ink, "width": 1, "dash": "dash"}
            across = {"x0": news.at, "x1": news.at, "xref": axis}
            figure.add_shape(type="line", y0=0, y1=1, yref="paper", line=line, **across)
            figure.add_annotation(text="News", x=news.at, xref=axis, font_size=9, **on_top)
    below = {"y": -0.07, "yanchor": "top", "x": 0, "xanchor": "left"}
    return figure.update_layout(margin_t=52, legend=below)


def _hours(span: tuple[float, float]) -> dict[str, object]:
    """Half a diagram's width has room for a tick every half hour."""
    times = list(range(int(span[0]) // 30 * 30 - 180, int(span[1]) + 180, 30))
    return {"tickvals": times, "ticktext": list(map(clock, times))}


def _figures(plan: TimedPlan) -> str:
    facts = [] if plan.passenger_min is None else [f"{plan.passenger_min:,.0f} passenger min lost"]
    if plan.normal_at is not None:
        facts.append(f"normal at {clock(plan.normal_at)}")
    return ", ".join(facts)


def _diagram(case: Case, scenario: Scenario, plan: TimedPlan, colours: Palette) -> go.Figure:
    track, closures = track_of(case), scenario.closures_in(case)
    since = max(0.0, min(closure.span[0] for closure in closures))
    until = max(c.until or max(since, c.span[0]) + _OPEN_END_MIN for c in closures)
    arcs, changed = _route(case, scenario), changed_runs(case, plan)
    diagram = Diagram(case)
    diagram.book(*changed)
    chart = TimeDistance(diagram, arcs, (since, until), colours, margin_min=_MARGIN_MIN)
    others, _ = chart.trains(changed)
    lines: dict[str, list[Point]] = {"held": [], "turned": [], "diverted": [], "planned": []}
    named: dict[str, list[Point]] = {}
    for a in plan.changed:
        for part in a.parts:
            own = track.arcs(part.calls[0].station, part.segments)
            times = [c.departs for c in part.calls], [c.arrives for c in part.calls[1:]]
            points = chart.points(a.train, own, *times)
            lines[a.outcome] += points
            named.setdefault(a.train, []).extend(points[2:])
    others = chart.line(
        "Other trains",
        [*zip(others.x, others.y, others.hovertext or (), strict=True), *lines.pop("planned")],
        color=colours.track,
        width=1,
    )
    km = {case.stations[s].id: at for s, at in zip(track.stations(arcs), chart.km, strict=True)}
    buses: list[Point] = []
    for bus in plan.buses:
        run = bus.run
        if run.origin in km and run.destination in km:
            words = f"Bus {run.bus}, {clock(run.departs)}, {bus.passengers:.0f} aboard"
            ends = (run.departs, km[run.origin], words), (run.arrives, km[run.destination], words)
            buses += [*ends, (None, None, "")]
    tints: Mapping[str, str] = {str(name): tint for name, tint in outcome_colours(colours).items()}
    return chart.figure(
        closures,
        others,
        *(chart.line(n.capitalize(), own, color=tints[n], width=1.7) for n, own in lines.items()),
        chart.line("Buses", buses, color=colours.ink, width=1, dash="dot"),
        named=named,
    )


def _route(case: Case, scenario: Scenario) -> Arcs:
    """The longest of the trains' routes that pass most closures."""
    track, closed = track_of(case), {c.segment or c.station for c in scenario.closures_in(case)}

    def merit(arcs: Arcs) -> tuple[int, int]:
        stations = (case.stations[station].id for station in track.stations(arcs))
        return len(closed & {*track.segment_ids(arcs), *stations}), len(arcs)

    return max(sorted({run.arcs for run in planned_runs(case).values()}), key=merit)
