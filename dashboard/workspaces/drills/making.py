"""New drills from the case and scenario on screen."""

from dashboard.state import AppContext, Json, PageState
from dashboard.workspaces.drills.boards import incident
from dashboard.workspaces.extra.queries import asked as extra_train
from solvers.drills import THEMES, Drill, Kind, Setback, generate, refusal, themes_for
from solvers.files import bundled_cases
from solvers.railway import InputError, Scenario, require_fit

_KINDS: dict[Kind, tuple[str, str]] = {
    "trains": ("closure", "What each train does"),
    "hump": ("hump", "The hump order"),
    "extra": ("extra", "An extra train’s times"),
}


def on_screen(context: AppContext, asked: Json) -> Json:
    """What can be made of it. A fault in it keeps nobody from the drills that there are."""
    try:
        page = context.page(asked)
        require_fit(page.case, page.scenario)
    except InputError as error:
        return {"case": "", "closures": [], "kinds": [], "themes": [], "problem": str(error)}
    themes = themes_for(page.case)
    return {
        "case": page.case.settings.name,
        "closures": incident(page.case, page.scenario),
        "kinds": [(kind, title) for kind, (theme, title) in _KINDS.items() if theme in themes],
        "themes": [(theme, THEMES[theme]) for theme in themes],
    }


def made(page: PageState, asked: Json) -> Drill:
    scenario, setback = page.scenario, None
    closures = tuple(scenario.closures_in(page.case))
    if asked["kind"] == "extra":
        insertion = scenario.insertion.model_copy(update={"train": extra_train(page)})
        scenario = scenario.model_copy(update={"insertion": insertion})
    if asked.get("hasSetback"):
        if len(closures) < 2:
            raise refusal("A second failure needs two closures.", "Close another segment first.")
        [last] = incident(page.case, Scenario(closures=closures[-1:]))
        briefing = f"{last['name']} is now {last['state']}. Check your decisions."
        closures, setback = closures[:-1], Setback(briefing=briefing, closures=closures[-1:])
    return Drill(
        title=asked["title"],
        briefing=asked["briefing"],
        kind=asked["kind"],
        case=page.case,
        case_name=_bundled_name(asked),
        scenario=scenario.model_copy(update={"closures": closures}),
        setback=setback,
        time_limit_min=asked.get("limitMin"),
    )


def generated(page: PageState, asked: Json) -> Drill:
    return generate(page.case, asked["theme"], asked["seed"], case_name=_bundled_name(asked))


def _bundled_name(asked: Json) -> str | None:
    return asked["case"] if asked["case"] in bundled_cases() else None
