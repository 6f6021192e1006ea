"""The Extra train tab's controls."""

from dashboard.components import form
from dashboard.components.actions import action, setting
from dashboard.state import PageState
from dashboard.wording import station_name
from solvers.insertion import TERMS
from solvers.railway import Case, ExtraTrain

_HEADWAYS_MIN = (2, 3, 4, 5, 6, 8, 10, 15)


def controls(page: PageState, train: ExtraTrain) -> form.Form:
    of_train = form.Fields(train, lambda name: action("extra/train.set", name))
    of_method = form.Fields(page.scenario.insertion, lambda name: setting("insertion", name))
    terms = [(term, term) for term in TERMS]
    punctuality = form.section(
        "Punctuality",
        of_train.choice("This train", "accuracy", terms),
        of_method.choice("The others", "others", [(None, "each its own"), *terms]),
    )
    return [_journey(page.case, train, of_train), punctuality, _method(page, of_method)]


def _journey(case: Case, train: ExtraTrain, own: form.Fields) -> form.Section:
    def station(name: str, label: str, value: str | None) -> form.Field:
        words, placeholder = value and station_name(case, value), "" if value else "optional"
        return form.field("station", label, words, own.change(name), placeholder=placeholder)

    dwell = own.field(
        "slider", "Minutes at each via", "dwell_min", scale=(0, 30, 0.5), typed=(0, 600)
    )
    return form.section(
        "The extra train",
        station("origin", "From", train.origin),
        *(station(f"via-{i}", "Via", via) for i, via in enumerate((*train.vias, None))),
        station("destination", "To", train.destination),
        dwell if train.vias else None,
        own.choice("Type", "type", [(t.id, t.label) for t in case.train_types]),
        own.choice("It must", "window", [("leave", "leave"), ("arrive", "arrive")]),
        own.field("time", "Earliest", "earliest"),
        own.field("time", "Latest", "latest", placeholder="12 hours later"),
    )


def _method(page: PageState, own: form.Fields) -> form.Section:
    headway, step_min = page.scenario.headway_in(page.case), page.scenario.insertion.step_min
    minutes = sorted({*_HEADWAYS_MIN, headway or _HEADWAYS_MIN[0]})
    spacings = [("block", "block sections"), *((m, f"{m:g} min headway") for m in minutes)]
    spacing = "With block sections, a section holds one train in each direction."
    ranking = (
        "How two uncertain losses are compared: on average (Yager’s index), which finds the best "
        "path, or head to head (the paper’s eq. 17), which is slower and may miss it."
    )
    logic = (
        "A route is as sure to be open as its weakest place (the minimum), or as all its places "
        "together (the product)."
    )
    relative = "A train’s mean delay is a share of the gap, not minutes (the paper’s own scale)."
    rankings = [("yager", "on average"), ("pairwise", "head to head")]
    logics = [("minimum", "weakest place"), ("product", "all places")]
    steps = [(step, f"{step:g} min") for step in sorted({0.5, 1, 2, 5, step_min})]
    return form.section(
        "Method",
        form.choice("Spacing", headway or "block", own.change("headway_min"), spacings, spacing),
        own.choice("Compare", "ranking", rankings, tip=ranking),
        own.choice("Certainty", "logic", logics, tip=logic),
        own.choice("Time step", "step_min", steps),
        own.field("tick", "Delays grow with the gap", "relative", tip=relative),
    )
