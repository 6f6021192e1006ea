"""The Demand tab's controls."""

from dashboard.components import form
from dashboard.components.actions import Action, choose, setting
from dashboard.state import PageState
from dashboard.wording import day_name, whole
from dashboard.workspaces.demand.queries import DemandToPlan
from solvers.forecast import METHOD_NAMES, Series, series_of

SOURCES = {
    "table": "The demand table",
    "middle": "Forecast, middle",
    "upper": "Forecast, upper band",
    "relief": "Stranded passengers",
}


def controls(page: PageState, counts: Series | None, demand: DemandToPlan | None) -> form.Form:
    return [
        *([_forecast(page, counts)] if counts else []),
        *([_plan(page, demand)] if demand else []),
    ]


def _sets(name: str) -> Action:
    # A point taken from one curve of cost and unserved means nothing on the next.
    return setting("demand", name, resets="max_unserved")


def _forecast(page: PageState, counts: Series) -> form.Section:
    asked, every = page.scenario.demand, series_of(page.case)
    methods = [(name, words) for name, words in METHOD_NAMES.items() if name != "best"]
    country = "A code such as CN or US-NY. Its public holidays are added to the case's own."
    sets = "How many classes the changes from one interval to the next are sorted into."
    return form.section(
        "Forecast",
        form.choice("Series", counts.label, choose("series"), [(s.label, s.label) for s in every]),
        form.choice(
            "Method", asked.method, _sets("method"), [(None, "Backtest’s winner"), *methods]
        ),
        form.field(
            "text", "Holidays of", asked.country, _sets("country"), tip=country, placeholder="CN"
        ),
        form.field(
            "slider", "Days ahead", asked.days, _sets("days"), scale=(1, 14, 1), typed=(1, 28)
        ),
        form.field(
            "slider",
            "Fuzzy sets",
            asked.sets,
            _sets("sets"),
            scale=(2, 16, 1),
            typed=(2, 40),
            tip=sets,
        ),
    )


def _plan(page: PageState, demand: DemandToPlan) -> form.Section:
    asked, sources = page.scenario.demand, [(name, SOURCES[name]) for name in demand.sources]
    days = [(f"{day}", f"{day_name(day)}: {whole(n)}") for day, n in demand.days.items()]
    back = "As many trains of each type enter each station as leave it."
    through = "Trains also carry passengers between their intermediate stops."
    surge = "Surge: demand ×"
    return form.section(
        "Train plan",
        form.choice("Demand", demand.source, _sets("source"), sources),
        form.choice("Day", f"{demand.day}", _sets("day"), days) if days else None,
        form.field(
            "slider", surge, asked.surge, _sets("surge"), scale=(0, 3, 0.05), typed=(0, 100)
        ),
        form.field("tick", "Train sets return", asked.return_sets, _sets("return_sets"), tip=back),
        form.field("tick", "Through trains", asked.through, _sets("through"), tip=through),
    )
