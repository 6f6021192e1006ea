"""The views of the forecast."""

from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from typing import Any

import numpy as np
import plotly.graph_objects as go
from dash import html

from dashboard.components.charts import View, plain, themed
from dashboard.components.theme import Palette, faded
from dashboard.components.widgets import empty, row, table, term
from dashboard.wording import ERROR_HEADINGS, whole
from solvers.forecast import METHOD_NAMES, Forecast, Relations, Score, Series
from solvers.words import counted

_DAYS_IN_VIEW = 10
_DAYS_DRAWN = 400
_MOST_RATES = 200
_ERROR_TIPS = {
    "mae": "The passengers by which it is off in an interval, on average (MAE)",
    "rmse": "The same, with large misses counting more (RMSE)",
    "wape": "All misses as a share of all passengers (WAPE)",
    "holiday_wape": "The same, on holidays alone",
    "mape": "Each interval’s miss as a share of its passengers, on average (MAPE)",
    "coverage": "The counts that fell within its range, which should be 80% (the band’s coverage)",
}


def curve(counts: Series, ahead: Forecast, holidays: Mapping[date, str], colours: Palette) -> View:
    """The forecast and its band after the history. Dragging the chart shows more of the past."""
    drawn = counts.times > counts.times[-1] - np.timedelta64(_DAYS_DRAWN, "D")
    step = counts.step_min
    band = _stretches(step, ahead.times, ahead.low, ahead.high)
    shade = go.Scatter(
        x=[x for times, _, _ in band for x in (*times, *times[::-1], None)],
        y=[y for _, low, high in band for y in (*low, *high[::-1], None)],
        fill="toself",
        fillcolor=faded(colours.detour, 0.2),
        mode="none",
        name="Range, 4 times in 5",
        hoverinfo="skip",
    )
    lines = (
        _line("Counted", step, counts.times[drawn], counts.counts[drawn], colours.fast_track),
        _line(METHOD_NAMES[ahead.method], step, ahead.times, ahead.values, colours.detour),
    )
    days_back = _DAYS_IN_VIEW * max(1, step // 240)
    first = max(counts.times[0], counts.times[-1] - np.timedelta64(days_back, "D"))
    figure = _over_time(colours, shade, *lines, span=(first, ahead.times[-1]))
    _shade_holidays(figure, holidays, counts.times[drawn][0], ahead.times[-1], colours)
    return View(figure, [html.P(note) for note in ahead.notes], style="captioned")


def backtest(
    counts: Series, scores: Sequence[Score], used: str, colours: Palette, *, is_final: bool
) -> View:
    if not scores:
        return View(text=[empty("There is too little history to try the methods on.")])

    def percent(share: float | None) -> str:
        return "–" if share is None else f"{share:.1%}"

    def line(score: Score) -> html.Tr:
        name = [METHOD_NAMES[score.method], html.Small(" in use" if score.method == used else "")]
        shares = score.wape, score.holiday_wape, score.mape, score.coverage
        return row((name, whole(score.mae), whole(score.rmse), *map(percent, shares)))

    ranked = sorted(scores, key=lambda score: score.mae)
    shown = next((score for score in scores if score.method == used), ranked[0])
    tried = counts.times >= shown.times[0]
    step = counts.step_min
    lines = (
        _line("Counted", step, counts.times[tried], counts.counts[tried], colours.fast_track),
        _line(METHOD_NAMES[shown.method], step, shown.times, shown.values, colours.detour),
    )
    figure = _over_time(colours, *lines, span=(shown.times[0], shown.times[-1]))
    words = ERROR_HEADINGS | {"holiday_wape": "Holidays"}
    headings = "Method", *(term(words[name], tip) for name, tip in _ERROR_TIPS.items())
    basis = f"Each of {counted(shown.days, 'day')} is forecast from the days before it alone."
    text = [
        table(headings, map(line, ranked), range(1, 7)),
        html.P(basis if is_final else f"{basis} One more method follows…"),
    ]
    return View(figure, text, style="wide-text")


def rates(found: Relations) -> View:
    """The paper's Table 1, for the latest intervals."""
    columns = found.times, found.counts, found.changes, found.rates, found.fuzzy_sets
    rows = [
        row(
            (
                _stamp(time),
                whole(count),
                whole(change, signed=True),
                f"{rate:+.2f}".replace("-", "−"),
                f"A{number}",
            )
        )
        for time, count, change, rate, number in zip(*columns, strict=False)
    ][-_MOST_RATES:]
    if not rows:
        return View(text=[empty("There are too few counts to have a change between them.")])
    headings = (
        "Interval",
        "Passengers",
        "Change to the next",
        "Rate",
        term("Class", "The paper’s fuzzy set: A1 is the steepest fall"),
    )
    words = f"The last {len(rows)} intervals. A rate is the change over the history’s range."
    return View(text=[html.P(words), table(headings, rows, numbers=(1, 2, 3, 4))])


def relations(found: Relations, colours: Palette) -> View:
    """How often each fuzzy set followed each other."""
    matrix = np.asarray(found.matrix)
    names = [f"A{number + 1}" for number in range(len(matrix))]
    heat = go.Heatmap(
        x=names,
        y=names,
        z=matrix / np.maximum(1, matrix.sum(axis=1, keepdims=True)),
        text=[[f"{n:.0f}" if n else "" for n in counts] for counts in matrix],
        texttemplate="%{text}",
        textfont={"color": colours.ink},
        colorscale=[(0, colours.page), (1, faded(colours.detour, 0.65))],
        showscale=False,
        xgap=2,
        ygap=2,
        hovertemplate="%{y} → %{x}: %{z:.0%} of what followed %{y}<extra></extra>",
    )
    across = f"Next change ({names[0]}: the steepest fall, {names[-1]}: the steepest rise)"
    axes = {
        "xaxis": {"title": across, "showgrid": False},
        "yaxis": {"title": "This change", "autorange": "reversed", "showgrid": False},
    }
    return View(themed(colours, heat, **axes))


def _stamp(time: np.datetime64) -> str:
    return np.datetime_as_string(time, unit="m").replace("T", " ")


def _stretches(step_min: int, times: Any, *values: Any) -> list[tuple[list[Any], ...]]:
    """The parts between breaks in service, so that no line is drawn through the night."""
    breaks = np.flatnonzero(np.diff(times) > np.timedelta64(step_min, "m")) + 1
    columns = np.datetime_as_string(times, unit="m"), *(np.round(v, 1) for v in values)
    parts = zip(*(np.split(column, breaks) for column in columns), strict=True)
    return [tuple(column.tolist() for column in part) for part in parts]


def _line(name: str, step_min: int, times: Any, values: Any, colour: str) -> go.Scatter:
    parts = _stretches(step_min, times, values)
    return go.Scatter(
        x=np.array([x for part, _ in parts for x in (*part, part[-1])]),
        y=np.array([y for _, part in parts for y in (*part, np.nan)]),
        name=name,
        mode="lines+markers" if len(times) < 30 else "lines",
        line={"color": colour, "width": 1.6},
        hovertemplate="%{x|%a %d %b %H:%M}: %{y:,.0f}<extra></extra>",
    )


def _over_time(colours: Palette, *traces: go.Scatter, span: tuple[Any, Any]) -> go.Figure:
    across = {"type": "date", "range": [*map(_stamp, span)], "fixedrange": False, "showgrid": False}
    across["tickformatstops"] = [{"dtickrange": [86_400_000, None], "value": "%a %-d %b"}]
    up = {"title": "Passengers", "rangemode": "tozero"}
    return themed(colours, *traces, xaxis=across, yaxis=up, dragmode="pan", showlegend=True)


def _shade_holidays(
    figure: go.Figure, holidays: Mapping[date, str], first: Any, last: Any, colours: Palette
) -> None:
    shapes: list[dict[str, Any]] = []
    for day, name in sorted(holidays.items()):
        if not first - np.timedelta64(1, "D") < np.datetime64(day) <= last:
            continue
        label = {"text": plain(name, 22), "textposition": "top left", "font": {"size": 10}}
        if shapes and (shapes[-1]["x1"], shapes[-1]["label"]) == (day, label):
            shapes[-1]["x1"] += timedelta(1)
        else:
            shapes.append({"x0": day, "x1": day + timedelta(1), "label": label})
    style = {"type": "rect", "yref": "paper", "y0": 0, "y1": 1, "layer": "below", "line_width": 0}
    figure.update_layout(
        shapes=[s | style | {"fillcolor": faded(colours.full, 0.16)} for s in shapes]
    )
