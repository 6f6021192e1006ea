"""The Passengers view: who loses how much, where they wait, full trains, and the advice."""

import numpy as np
import plotly.graph_objects as go
from dash import html

from dashboard.components import response
from dashboard.components.actions import action
from dashboard.components.charts import View, clock_axis, named_axis, plain, themed
from dashboard.components.marks import highlight
from dashboard.components.theme import Palette
from dashboard.components.widgets import button, empty, row, table, term
from dashboard.state import PageState
from dashboard.wording import journey, station_name, whole
from dashboard.workspaces.repath.incident_span import mark_now
from dashboard.workspaces.repath.requests import PassengerMode
from solvers.railway import Case, clock
from solvers.response import TimedPlan
from solvers.travel import Advice, FullTrain, Impact, impact
from solvers.words import counted

_MOST_STATIONS = 16
_MOST_ROWS = 200
_ROW_PX, _MARGINS_PX = 13, 50
_FAINT_SHARE = 0.02
"""The picture leaves out the times at either end that have less of its largest crowd."""
_WAY_WORDS = {"train": "", "bus": "Bus", "another way": "Another way", "none": "No service"}


def impact_of(page: PageState) -> Impact | None:
    """Of the plan in use. None unless that is on the clock and the case's journeys are followed."""
    if not isinstance(plan := response.report(page).plan, TimedPlan):
        return None
    key = response.key(page, "passengers"), plan.cost, plan.passenger_min
    return page.jobs.run(
        page.tab, "passengers", key, lambda _: impact(page.case, page.scenario, plan)
    )


def view(page: PageState, plan: TimedPlan, mode: PassengerMode, colours: Palette) -> View:
    case, found = page.case, impact_of(page)
    if found is None:
        words = (
            "This case has too many trains and destinations to follow its passengers."
            if case.journeys
            else "This case has no journeys. Add them in the Data tab to see who loses how much."
        )
        return View(text=[empty(words)], style="no-journeys")
    if mode == "trains":
        return _full_trains(case, found)
    if not found.affected:
        return View(text=[empty("No passenger loses 5 minutes or more.")])
    if mode == "advice":
        return _advice(case, found, plan.now)
    if not found.waiting:
        return View(text=[*_losses(found), html.P("No more wait at any station than usual.")])
    figure, rows = _waiting(case, found, colours)
    mark_now(figure, plan.now, colours)
    return View(figure, _losses(found), height_px=_MARGINS_PX + _ROW_PX * rows)


def _losses(found: Impact) -> list[html.P | html.Table]:
    largest = max(band.passengers for band in found.bands)

    def describe(least_min: int, most_min: int, passengers: float) -> html.Tr:
        label = f"{least_min} to {most_min} min" if least_min < most_min else "Stranded"
        tip = None if least_min < most_min else "They lose three hours or more, or have no way"
        bar = html.Div(className="share", style={"width": f"{passengers / largest:.0%}"})
        return row((term(label, tip), bar, whole(passengers)))

    headline: list[html.B | str] = [
        html.B(counted(found.affected, "passenger")),
        " lose 5 minutes or more, on average ",
        html.B(counted(found.mean_min, "minute")),
        ".",
    ]
    return [
        html.P(headline, className="affected"),
        table(("They lose", "", "People"), (describe(*b) for b in found.bands), numbers=(2,)),
    ]


def _waiting(case: Case, found: Impact, colours: Palette) -> tuple[go.Figure, int]:
    """The picture of the most crowded stations by time, and its number of rows."""
    worst = sorted(found.waiting, key=lambda each: -max(each.extra))[:_MOST_STATIONS]
    shown = worst if len(worst) < len(found.waiting) else found.waiting
    names = [station_name(case, each.station) for each in shown]
    extra = np.array([each.extra for each in shown]).clip(0)
    seen = np.array(found.times)[extra.max(axis=0) >= _FAINT_SHARE * extra.max()]
    step = found.times[1] - found.times[0]
    tips = [
        [
            f"{plain(name)}, {clock(time)}<br>{whole(now)} waiting, usually {whole(usual)}"
            for time, now, usual in zip(found.times, each.passengers, each.usual, strict=True)
        ]
        for name, each in zip(names, shown, strict=True)
    ]
    cells = go.Heatmap(
        x=found.times,
        z=extra.round(1).tolist(),
        hovertext=tips,
        zmin=0,
        ygap=1,
        colorscale=[(0, colours.page), (0.35, colours.full), (1, colours.closed)],
        colorbar={"thickness": 8, "outlinewidth": 0, "tickformat": ",", "xpad": 4},
    )
    which = f" (worst {len(shown)} stations)" if len(shown) < len(found.waiting) else ""
    since, until = seen[0] - 2 * step, seen[-1] + 2 * step
    figure = themed(
        colours,
        cells,
        xaxis=clock_axis(since, until, window=1.5 * (until - since))
        | {"showgrid": False, "title": f"More waiting than usual{which}"},
        yaxis=named_axis((plain(name, 24) for name in names), autorange="reversed", showgrid=False),
        margin_t=16,
    )
    return figure, len(shown)


def _advice(case: Case, found: Impact, now: float) -> View:
    if not found.advice:
        return View(text=[empty("All who are affected are already on their last train.")])

    def describe(advice: Advice) -> html.Tr:
        point = action("map.point", highlight(stations=[advice.station]))
        name = button(station_name(case, advice.station), point, className="link")
        way = html.Span(_WAY_WORDS[advice.way], className="way")
        figures = whole(advice.passengers), f"{whole(advice.delay_min)} min"
        return row(([name, html.Small(f"towards {advice.towards}")], [way, advice.words], *figures))

    headings = (
        "Station",
        f"What to say, as at {clock(now)}" if now >= 0 else "What to say",
        term("People", "The affected who board or change here from now on"),
        term("Delay", "Their mean loss at the end of their journeys"),
    )
    rows = table(headings, map(describe, found.advice[:_MOST_ROWS]), numbers=(2, 3))
    return View(text=[rows, *_rest(len(found.advice))], style="advice")


def _full_trains(case: Case, found: Impact) -> View:
    if not found.full_trains:
        return View(text=[empty("No train is both over its seats and fuller than usual.")])

    def describe(full: FullTrain) -> html.Tr:
        where = journey(case, full.origin, full.destination)
        seats = "–" if full.seats is None else whole(full.seats)
        figures = whole(full.passengers), whole(full.usual), seats
        return row((full.train, where, clock(full.departs), *figures))

    usual = term("Usually", "The most that it carries under the timetable")
    headings = "Train", "Fullest between", "At", "People", usual, "Seats"
    note = "Everyone is taken to get on, so these are the people who want the train."
    if any(full.seats is None for full in found.full_trains):
        note += " Where seats are not given, the limit is the type's fullest usual train."
    rows = table(headings, map(describe, found.full_trains[:_MOST_ROWS]), numbers=(3, 4, 5))
    return View(text=[html.P(note), rows, *_rest(len(found.full_trains))])


def _rest(count: int) -> list[html.P]:
    return [html.P(f"Export has {count - _MOST_ROWS:,} more.")] if count > _MOST_ROWS else []
