"""The Demand tab's controls."""

from dashboard.components import form
from dashboard.state import Json, PageState
from dashboard.wording import day_name, whole
from dashboard.workspaces.demand.queries import DemandToPlan
from solvers.forecast import METHOD_NAMES, Series, series_of

SOURCES = {
    "table": "The demand table",
    "middle": "Forecast, middle",
    "upper": "Forecast, upper band",
    "relief": "Stranded passengers",
}


def controls(page: PageState, counts: Series | None, demand: DemandToPlan | None) -> list[Json]:
    return [
        *([_forecast(page, counts)] if counts else []),
        *([_plan(page, demand)] if demand else []),
    ]


def _forecast(page: PageState, counts: Series) -> Json:
    asked, every = page.scenario.demand, series_of(page.case)
    methods = [(name, words) for name, words in METHOD_NAMES.items() if name != "best"]
    country = "A code such as CN or US-NY. Its public holidays are added to the case's own."
    sets = "How many classes the changes from one interval to the next are sorted into."
    return form.section(
        "Forecast",
        form.choice("series", "Series", counts.label, [(s.label, s.label) for s in every]),
        form.choice("method", "Method", asked.method, [(None, "Backtest’s winner"), *methods]),
        form.field("text", "country", "Holidays of", asked.country, tip=country, placeholder="CN"),
        form.slider("days", "Days ahead", asked.days, (1, 14, 1), most=28),
        form.slider("sets", "Fuzzy sets", asked.sets, (2, 16, 1), most=40, tip=sets),
    )


def _plan(page: PageState, demand: DemandToPlan) -> Json:
    asked = page.scenario.demand
    days = [(f"{day}", f"{day_name(day)}: {whole(n)}") for day, n in demand.days.items()]
    back = "As many trains of each type enter each station as leave it."
    through = "Trains also carry passengers between their intermediate stops."
    return form.section(
        "Train plan",
        form.choice("source", "Demand", demand.source, [(s, SOURCES[s]) for s in demand.sources]),
        form.choice("day", "Day", f"{demand.day}", days) if days else None,
        form.slider("surge", "Surge: demand ×", asked.surge, (0, 3, 0.05), most=100),
        form.field("tick", "return_sets", "Train sets return", asked.return_sets, tip=back),
        form.field("tick", "through", "Through trains", asked.through, tip=through),
    )
