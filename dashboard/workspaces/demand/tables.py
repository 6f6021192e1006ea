"""The Demand tab's results as tables to export."""

import numpy as np

from dashboard.components import response
from dashboard.components.exporting import result_table
from dashboard.state import PageState
from dashboard.wording import station_name
from dashboard.workspaces.demand import queries
from dashboard.workspaces.workspace import Tables
from solvers.files.writing import Table
from solvers.forecast import series_of


def forecast(page: PageState, asked: queries.SeriesRequest) -> Table:
    rows = []
    if counts := queries.series(page, asked):
        ahead = queries.predicted(page, counts)
        figures = (np.round(column, 1).tolist() for column in (ahead.values, ahead.low, ahead.high))
        times = np.datetime_as_string(ahead.times, unit="m")
        rows = [(counts.label, *row, ahead.method) for row in zip(times, *figures, strict=True)]
    return result_table("series time value low high method", rows)


def trains(page: PageState) -> Table:
    case, demand = page.case, queries.demand_to_plan(page)
    rows = []
    for t in queries.plan(page, demand, as_shown=True).trains if demand else ():
        ends = station_name(case, t.origin), station_name(case, t.destination)
        kind, route = case.train_type[t.type].label, "|".join(t.segments)
        rows.append((*ends, kind, t.loaded, t.empty, t.cost, route))
    return result_table("origin destination type loaded empty cost route", rows)


TABLES: Tables = {"Forecast": forecast, "Holiday trains": trains}


def with_rows(page: PageState) -> list[str]:
    case, counts = page.case, series_of(page.case)
    has_demand = bool(case.demand) or any(series.is_pair for series in counts)
    if not has_demand and response.on_screen(page):
        has_demand = queries.demand_to_plan(page) is not None
    has_trains = has_demand and any(kind.seats for kind in case.train_types)
    return [title for title, has in zip(TABLES, (counts, has_trains), strict=True) if has]
