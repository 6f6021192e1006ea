"""The Demand tab's controls."""

from functools import partial

from dashboard.components import form
from dashboard.components.actions import choose, setting
from dashboard.state import PageState
from dashboard.wording import day_name, whole
from dashboard.workspaces.demand import crowd
from dashboard.workspaces.demand.queries import DemandToPlan
from solvers.forecast import METHOD_NAMES, Series, series_of

SOURCES = {
    "table": "The demand table",
    "middle": "Forecast, middle",
    "upper": "Forecast, high end",
    "relief": "Stranded passengers",
}


def controls(page: PageState, counts: Series | None, demand: DemandToPlan | None) -> form.Form:
    # A point taken from one curve of cost and unserved means nothing on the next.
    own = form.Fields(page.scenario.demand, partial(setting, "demand", resets="max_unserved"))
    sections = [_forecast(page, counts, own), crowd.section(page, counts)] if counts else []
    return [*filter(None, sections), *([_plan(demand, own)] if demand else [])]


def _forecast(page: PageState, counts: Series, own: form.Fields) -> form.Section:
    series = [(each.label, each.label) for each in series_of(page.case)]
    methods = [(name, words) for name, words in METHOD_NAMES.items() if name != "best"]
    country = "A code such as CN or US-NY. Its public holidays are added to the case's own."
    sets = "How many classes the rises and falls are sorted into (the paper’s fuzzy sets)."
    method = (
        "Weekly pattern is a seasonal fuzzy model, and Standard statistics is ARIMA(2,0,2). "
        "Latest change is the paper’s model, as printed or scaled by the range of the counts."
    )
    return form.section(
        "Forecast",
        form.choice("Series", counts.label, choose("series"), series),
        own.choice("Method", "method", [(None, METHOD_NAMES["best"]), *methods], tip=method),
        own.field("text", "Holidays of", "country", tip=country, placeholder="CN"),
        own.field("slider", "Days ahead", "days", scale=(1, 14, 1), typed=(1, 28)),
        own.field("slider", "Classes of change", "sets", scale=(2, 16, 1), typed=(2, 40), tip=sets),
    )


def _plan(demand: DemandToPlan, own: form.Fields) -> form.Section:
    sources = [(name, SOURCES[name]) for name in demand.sources]
    days = [(f"{day}", f"{day_name(day)}: {whole(n)}") for day, n in demand.days.items()]
    back = "As many trains of each type enter each station as leave it."
    through = "Trains also carry passengers between their intermediate stops."
    return form.section(
        "Train plan",
        form.choice("Demand", demand.source, own.change("source"), sources),
        form.choice("Day", f"{demand.day}", own.change("day"), days) if days else None,
        own.field("slider", "Surge: demand ×", "surge", scale=(0, 3, 0.05), typed=(0, 100)),
        own.field("tick", "Train sets return", "return_sets", tip=back),
        own.field("tick", "Through trains", "through", tip=through),
    )
