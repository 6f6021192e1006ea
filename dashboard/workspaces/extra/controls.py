"""The Extra train tab's controls."""

from dashboard.components import form
from dashboard.state import Json, PageState
from dashboard.wording import station_name
from solvers.insertion import TERMS
from solvers.railway import ExtraTrain

_HEADWAYS_MIN = (2, 3, 4, 5, 6, 8, 10, 15)


def controls(page: PageState, train: ExtraTrain) -> list[Json]:
    return [_journey(page, train), _punctuality(page, train), _method(page)]


def _journey(page: PageState, train: ExtraTrain) -> Json:
    case = page.case

    def station(name: str, label: str, value: str | None) -> Json:
        words = value and station_name(case, value)
        return form.field("station", name, label, words, placeholder="" if value else "optional")

    vias = [station(f"via-{i}", "Via", via) for i, via in enumerate((*train.vias, None))]
    return form.section(
        "The extra train",
        station("origin", "From", train.origin),
        *vias,
        station("destination", "To", train.destination),
        form.slider("dwell_min", "Minutes at each via", train.dwell_min, (0, 30, 0.5), most=600)
        if train.vias
        else None,
        form.choice("type", "Type", train.type, [(t.id, t.label) for t in case.train_types]),
        form.choice("window", "It must", train.window, [("leave", "leave"), ("arrive", "arrive")]),
        form.field("time", "earliest", "Earliest", train.earliest),
        form.field("time", "latest", "Latest", train.latest, placeholder="12 hours later"),
    )


def _punctuality(page: PageState, train: ExtraTrain) -> Json:
    terms = [(term, term) for term in TERMS]
    own = [(None, "each its own"), *terms]
    return form.section(
        "Punctuality",
        form.choice("accuracy", "This train", train.accuracy, terms),
        form.choice("others", "The others", page.scenario.insertion.others, own),
    )


def _method(page: PageState) -> Json:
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
        form.choice("headway_min", "Spacing", headway or "block", spacings, tip=tips["spacing"]),
        form.choice("ranking", "Ranking", changes.ranking, rankings, tip=tips["ranking"]),
        form.choice("logic", "Certainty", changes.logic, logics, tip=tips["logic"]),
        form.choice("step_min", "Time step", changes.step_min, steps),
        form.field(
            "tick", "relative", "Delays relative to the gap", changes.relative, tip=tips["relative"]
        ),
    )
