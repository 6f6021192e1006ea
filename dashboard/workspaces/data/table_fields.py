"""What the preview of an import asks about tables: which day, and whether to add stations."""

from collections.abc import Iterable, Sequence
from datetime import date

from dash import html

from dashboard.components.actions import action
from dashboard.components.widgets import button
from dashboard.workspaces.data.list_box import list_box
from solvers.files import Layout, PrintedSheet, a_week, days_on_offer, has_several_days
from solvers.words import counted

_MOST_NAMED = 5


def day_fields(
    timetables: Iterable[Layout], printed: Sequence[PrintedSheet], chosen: date | None
) -> list[html.Div]:
    """A choice of day, if a timetable has the trains of several."""
    offers = [a_week()] if has_several_days(printed) else map(days_on_offer, timetables)
    days = [(day.isoformat(), words) for offer in offers for day, words in offer.items()]
    if not days:
        return []
    options = [("", "no day chosen"), *days]
    box = list_box(
        "Day", options, chosen.isoformat() if chosen else "", action("upload.set", "day")
    )
    question = html.Span(
        [html.B("Day: "), "the trains run on different days. Which is the case for?"]
    )
    return [html.Div(html.Label([question, box]), className="row fields")]


def offer_of_stations(stations: Sequence[str]) -> list[html.P]:
    """A button that makes the stations that are named but not listed, if there are any."""
    if not stations:
        return []
    names = ", ".join([*stations[:_MOST_NAMED], *(["…"] if stations[_MOST_NAMED:] else [])])
    add = button(
        f"Add {counted(len(stations), 'station')}", action("upload.set", "add_stations", True)
    )
    return [html.P(f"Not in the stations table: {names}. If that is no typing error:"), html.P(add)]
