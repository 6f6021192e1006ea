"""The Extra train tab's controls."""

from dashboard.components import form
from dashboard.components.actions import (
    Action,
    action,
    setting,
)
from dashboard.state import PageState
from dashboard.wording import station_name
from solvers.insertion import TERMS
from solvers.railway import ExtraTrain

_HEADWAYS_MIN = (2, 3, 4, 5, 6, 8, 10, 15)


def controls(page: PageState, train: ExtraTrain) -> form.Form:
    return [_journey(page, train), _punctuality(page, train), _method(page)]


def _edits(name: str) -> Action:
    return action("extra/train.set", name)


def _journey(page: PageState, train: ExtraTrain) -> form.Section:
    case = page.case

    def station(name: str, label: str, value: str | None) -> form.Field:
        words = value and station_name(case, value)
        return form.field(
            "station", label, words, _edits(name), placeholder="" if value else "optional"
        )

    vias = [station(f"via-{i}", "Via", via) for i, via in enumerate((*train.vias, None))]
    return form.section(
        "The extra train",
        station("origin", "From", train.origin),
        *vias,
        station("destination", "To", train.destination),
        form.field(
            "slider",
            "Minutes at each via",
            train.dwell_min,
            _edits("dwell_min"),
            scale=(0, 30, 0.5),
            typed=(0, 600),
        )
        if train.vias
        else None,
        form.choice(
            "Type", train.type, _edits("type"), [(t.id, t.label) for t in case.train_types]
        ),
        form.choice(
            "It must", train.window, _edits("window"), [("leave", "leave"), ("arrive", "arrive")]
        ),
        form.field("time", "Earliest", train.earliest, _edits("earliest")),
        form.field("time", "Latest", train.latest, _edits("latest"), placeholder="12 hours later"),
    )


def _punctuality(page: PageState, train: ExtraTrain) -> form.Section:
    terms = [(term, term) for term in TERMS]
    own = [(None, "each its own"), *terms]
    return form.section(
        "Punctuality",
        form.choice("This train", train.accuracy, _edits("accuracy"), terms),
        form.choice(
            "The others", page.scenario.insertion.others, setting("insertion", "others"), own
        ),
    )


def _method(page: PageState) -> form.Section:
    changes = page.scenario.insertion
    headway = page.scenario.headway_in(page.case)
    minutes = sorted({*_HEADWAYS_MIN, headway or _HEADWAYS_MIN[0]})
    spacings = [("block", "block sections"), *((m, f"{m:g} min headway") for m in minutes)]
    tips = {
        "spacing": "With block sections, a section holds one train in each direction.",
        "ranking": "How two fuzzy costs are compared. Only Yager’s index gives an exact search.",
        "logic": "How the certainties of a route’s stations and segments combine.",
        "relative": "As published: a train’s mean delay is a share of the gap, not minutes.",
    }
    rankings = [("yager", "Yager’s index"), ("pairwise", "pairwise (eq. 17)")]
    logics = [("minimum", "by minimum"), ("product", "by product")]
    steps = [(step, f"{step:g} min") for step in sorted({0.5, 1, 2, 5, changes.step_min})]
    return form.section(
        "Method",
        form.choice(
            "Spacing",
            headway or "block",
            setting("insertion", "headway_min"),
            spacings,
            tip=tips["spacing"],
        ),
        form.choice(
            "Ranking",
            changes.ranking,
            setting("insertion", "ranking"),
            rankings,
            tip=tips["ranking"],
        ),
        form.choice(
            "Certainty", changes.logic, setting("insertion", "logic"), logics, tip=tips["logic"]
        ),
        form.choice("Time step", changes.step_min, setting("insertion", "step_min"), steps),
        form.field(
            "tick",
            "Delays relative to the gap",
            changes.relative,
            setting("insertion", "relative"),
            tip=tips["relative"],
        ),
    )
