"""The plan on the clock."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import plotly.graph_objects as go

from dashboard.components.actions import Action, action, choose, on_point
from dashboard.components.charts import clock_axis, named_axis, plain, themed, train_label
from dashboard.components.theme import Palette, faded
from dashboard.state import Json
from solvers.railway import clock
from solvers.yard import Duration, Plan

LANES = ("Arrival inspection", "Hump", "Assembly", "Departure inspection")
_LANE_GAP = 0.7
_WINDOW_MIN = 330


@dataclass(frozen=True, slots=True)
class Job:
    lane: str
    train: str
    start: float
    end: float
    margin_min: float
    """The last part of it, which the confidence adds to the mean time."""
    row: int
    is_arrival: bool


def jobs(plan: Plan) -> Iterator[Job]:
    rules = plan.rules

    def margin(duration: Duration) -> float:
        return max(0.0, duration.allowed - duration.mean)

    arriving = sorted(plan.hump, key=lambda job: job.arrives)
    spans = [(min(j.arrives + rules.lag.mean, j.ready), j.ready) for j in arriving]
    for job, (start, end), row in zip(arriving, spans, _rows(spans), strict=True):
        yield Job(LANES[0], job.train, start, end, min(margin(rules.lag), end - start), row, True)
    for job in plan.hump:
        yield Job(LANES[1], job.train, job.start, job.end, margin(rules.hump), 0, True)
    for t in plan.departures:
        yield Job(LANES[2], t.train, t.start, t.end, margin(rules.assembly), t.engine - 1, False)
    leaving = sorted(plan.departures, key=lambda train: train.departs)
    spans = [(train.deadline, train.departs) for train in leaving]
    for train, (start, end), row in zip(leaving, spans, _rows(spans), strict=True):
        yield Job(LANES[3], train.train, start, end, 0.0, row, False)


def _rows(spans: Iterable[tuple[float, float]]) -> Iterator[int]:
    """For spans in the order of their starts, the first row in which each overlaps no other."""
    ends: list[float] = []
    for start, end in spans:
        row = next((row for row, free in enumerate(ends) if free <= start), len(ends))
        ends[row : row + 1] = [end]
        yield row


def pick(departure: str, picked: str | None) -> Action:
    """What a click on a departure does. A second click takes the choice back."""
    return choose("departure", None if departure == picked else departure)


def gantt(
    plan: Plan, picked: str | None, colours: Palette, *, is_clickable: bool = True
) -> go.Figure:
    """A picked departure is lit, together with the arrivals that feed it."""
    everything = list(jobs(plan))
    heights: dict[str, int] = defaultdict(lambda: 1)
    for job in everything:
        heights[job.lane] = max(heights[job.lane], job.row + 1)
    tops, depth = {}, 0.0
    for lane in LANES:
        tops[lane], depth = depth, depth + heights[lane] + _LANE_GAP
    chosen = next((train for train in plan.departures if train.train == picked), None)
    sources = {cut.source for cut in chosen.wagons} if chosen else set()

    def colour(job: Job) -> str:
        if job.train in sources if job.is_arrival else job.train == picked:
            return colours.chosen
        usual = colours.detour if job.lane in LANES[1:3] else colours.fast_track
        return faded(usual, 0.4) if chosen else usual

    def click(train: str, *, is_arrival: bool) -> object:
        act = action("yard/dialogs.delay", train) if is_arrival else pick(train, picked)
        return on_point(act) if is_clickable else None

    def bars(name: str, starts: list[float], ends: list[float], **style: object) -> go.Bar:
        return go.Bar(
            name=name,
            base=starts,
            x=[end - start for start, end in zip(starts, ends, strict=True)],
            y=[tops[job.lane] + job.row for job in everything],
            orientation="h",
            width=0.86,
            customdata=[click(job.train, is_arrival=job.is_arrival) for job in everything],
            hovertext=[
                f"<b>{plain(j.train)}</b> {j.lane.lower()}<br>{clock(j.start)} to {clock(j.end)}"
                for j in everything
            ],
            **style,
        )

    def deadlines(name: str, trains: list[tuple[str, float]], symbol: str, tint: str) -> go.Scatter:
        return go.Scatter(
            name=name,
            x=[deadline for _, deadline in trains],
            y=[tops[LANES[2]] + heights[LANES[2]] - 0.3] * len(trains),
            mode="markers",
            marker={
                "symbol": symbol,
                "size": 9,
                "color": [colours.chosen if n == picked else tint for n, _ in trains] or tint,
            },
            customdata=[click(name, is_arrival=False) for name, _ in trains],
            hovertext=[
                f"<b>{plain(name)}</b> must be assembled by {clock(by)}" for name, by in trains
            ],
        )

    means = [job.end - job.margin_min for job in everything]
    labels = {
        "text": [plain(train_label(job.train)) for job in everything],
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textangle": 0,
        "textfont": {"size": 10},
    }
    hatch = {
        "color": faded(colours.full, 0.7),
        "pattern": {"shape": "/", "size": 4, "fillmode": "overlay"},
    }
    last = max(
        [
            plan.rules.start + 60,
            *(job.end for job in everything),
            *(t.departs for t in plan.unformed),
        ]
    )
    first = min(
        [plan.rules.start, *(job.start for job in everything), *(t.deadline for t in plan.unformed)]
    )
    is_long = last - first > 1.2 * _WINDOW_MIN
    time_axis = clock_axis(first - 5, last + 5, _WINDOW_MIN if is_long else None) | {
        "fixedrange": False
    }
    if is_long:
        # Bars would be too narrow for their names, so a part is shown, with a slider for the rest.
        left = max(first - 5, chosen.departs - 0.95 * _WINDOW_MIN) if chosen else first - 5
        slider = {"visible": True, "thickness": 0.07, "range": time_axis["range"]}
        time_axis |= {"range": [left, left + _WINDOW_MIN], "rangeslider": slider}
    lanes = [f"{lane.replace(' ', ' <br>')} " for lane in LANES]
    middles = [tops[lane] + (heights[lane] - 1) / 2 for lane in LANES]
    return themed(
        colours,
        bars(
            "Mean time",
            [j.start for j in everything],
            means,
            marker_color=list(map(colour, everything)),
            **labels,
        ),
        bars("Safety margin", means, [job.end for job in everything], marker=hatch),
        deadlines(
            "Deadline", [(t.train, t.deadline) for t in plan.departures], "triangle-up", colours.ink
        ),
        deadlines(
            "Not formed", [(t.train, t.deadline) for t in plan.unformed], "x", colours.closed
        ),
        barmode="overlay",
        uirevision=f"{plan.rules.start}-{plan.rules.end}-{is_long and picked}",
        xaxis=time_axis,
        yaxis=named_axis(lanes, middles, range=[depth - 1, -0.7], showgrid=False),
        shapes=[*_lane_rules(tops, colours), *_closures(plan, tops[LANES[1]], colours)],
    )


def _lane_rules(tops: dict[str, float], colours: Palette) -> Iterator[Json]:
    for top in list(tops.values())[1:]:
        y = top - 0.5 - _LANE_GAP / 4
        across = {"xref": "paper", "x0": 0, "x1": 1, "y0": y, "y1": y}
        yield {
            "type": "line",
            "layer": "below",
            "line": {"color": colours.rule, "width": 1},
            **across,
        }


def _closures(plan: Plan, top: float, colours: Palette) -> Iterator[Json]:
    for start, end in plan.rules.hump_closed:
        box = {"x0": start, "x1": end, "y0": top - 0.45, "y1": top + 0.45}
        style = {
            "fillcolor": faded(colours.closed, 0.2),
            "line": {"color": colours.closed, "dash": "dot", "width": 1},
        }
        yield {"type": "rect", "label": {"text": "✕"}, **box, **style}
