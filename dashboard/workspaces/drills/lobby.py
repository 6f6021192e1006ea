"""The list of drills, and new ones from the case and scenario on screen."""

from dashboard.state import AppContext, CaseRequest, Json, PageState, Request
from dashboard.workspaces.drills import results
from dashboard.workspaces.drills.boards import incident
from dashboard.workspaces.drills.service import service_of
from dashboard.workspaces.extra.queries import train_to_fit
from solvers.drills import THEMES, Drill, Kind, Setback, Theme, generate, refusal, themes_for
from solvers.files import bundled_cases
from solvers.railway import InputError, Scenario, require_fit

_KINDS: dict[Kind, tuple[str, str]] = {
    "trains": ("closure", "What each train does"),
    "hump": ("hump", "The hump order"),
    "extra": ("extra", "An extra train’s times"),
}


class LobbyRequest(Request):
    """The parts of a `PageRequest`, unchecked: a fault in them keeps nobody from the drills."""

    tab: object = None
    case: object = None
    version: object = None
    scenario: object = None


class MakeRequest(CaseRequest):
    title: str
    briefing: str
    kind: Kind
    has_setback: bool = False
    limit_min: float | None = None


class GenerateRequest(CaseRequest):
    theme: Theme
    seed: int


def lobby(context: AppContext, asked: LobbyRequest) -> Json:
    service = service_of(context)
    return {
        "cards": service.cards(),
        "results": list(map(results.listed, service.store.finished())),
        "onScreen": _on_screen(context, asked),
    }


def _on_screen(context: AppContext, asked: LobbyRequest) -> Json:
    """What can be made of the case and scenario that the page has open."""
    try:
        page = context.page(asked.model_dump())
        require_fit(page.case, page.scenario)
    except InputError as error:
        return {"case": "", "closures": [], "kinds": [], "themes": [], "problem": str(error)}
    themes = themes_for(page.case)
    return {
        "case": page.case.settings.name,
        "closures": incident(page.case, page.scenario),
        "leftOut": bool(page.scenario.closures_only_notes(page.case) or page.scenario.issued),
        "kinds": [(kind, title) for kind, (theme, title) in _KINDS.items() if theme in themes],
        "themes": [(theme, THEMES[theme]) for theme in themes],
    }


def made(page: PageState, asked: MakeRequest) -> Drill:
    scenario, setback = page.scenario, None
    closures = tuple(scenario.closures_in(page.case))
    if asked.kind == "extra":
        insertion = scenario.insertion.model_copy(update={"train": train_to_fit(page)})
        scenario = scenario.model_copy(update={"insertion": insertion})
    if asked.has_setback:
        if len(closures) < 2:
            raise refusal("A second failure needs two closures.", "Close another segment first.")
        [last] = incident(page.case, Scenario(closures=closures[-1:]))
        briefing = f"{last['name']} is now {last['state']}. Check your decisions."
        closures, setback = closures[:-1], Setback(briefing=briefing, closures=closures[-1:])
    return Drill(
        title=asked.title,
        briefing=asked.briefing,
        kind=asked.kind,
        case=page.case,
        case_name=_bundled_name(asked),
        scenario=scenario.model_copy(update={"closures": closures}),
        setback=setback,
        time_limit_min=asked.limit_min,
    )


def generated(page: PageState, asked: GenerateRequest) -> Drill:
    return generate(page.case, asked.theme, asked.seed, case_name=_bundled_name(asked))


def _bundled_name(asked: CaseRequest) -> str | None:
    return asked.case if asked.case in bundled_cases() else None
