"""The Yard tab's disruptions and sliders, and what its dialogs start from."""

from typing import TypedDict, Unpack

from dash import html

from dashboard.components import form
from dashboard.components.actions import action, setting
from dashboard.components.widgets import removable
from dashboard.workspaces.yard.queries import SearchRequest
from solvers.railway import DAY_MIN, Case, Scenario, YardChanges, clock
from solvers.yard import Colony, rules_of, setting_of

_SIZES = "Fewest wagons", "Fully right from", "Fully right up to", "Most wagons"
_MOST_MIN = 10_000


class DialogValues(TypedDict):
    arrivals: list[tuple[str, str]]
    start: float | None
    """When the yard's work begins. None if the case has no yard."""
    search: dict[str, float]


def dialog_values(case: Case, asked: SearchRequest) -> DialogValues:
    due = [(t.id, t.arrives) for t in case.yard_arrivals if t.arrives is not None]
    return {
        "arrivals": [(train, f"{train}, due {clock(time)}") for train, time in due],
        "start": rules_of(case, Scenario()).start if case.yard_departures else None,
        "search": {"seed": asked.seed, **vars(Colony()), **asked.colony},
    }


def disruptions(changes: YardChanges) -> list[html.Li]:
    def arrival(style: str, train: str, state: str) -> html.Li:
        edit, restore = action("yard/dialogs.delay", train), action("yard/dialogs.restore", train)
        return removable(style, train, state, edit, f"Restore {train}", restore)

    def hump(index: int, times: tuple[float, float]) -> html.Li:
        state = f"closed {' to '.join(clock(time % DAY_MIN) for time in times)}"
        edit, reopen = action("yard/dialogs.closeHump"), action("yard/dialogs.reopenHump", index)
        return removable("closed", "The hump", state, edit, "Reopen the hump", reopen)

    return [
        *(arrival("limited", t, f"{late:g} min late") for t, late in changes.delays_min.items()),
        *(arrival("closed", train, "cancelled") for train in changes.cancelled),
        *(hump(*entry) for entry in enumerate(changes.hump_closed)),
    ] or [html.Li("You have added none.", className="none")]


def sliders(case: Case, scenario: Scenario) -> form.Form:
    def slider(name: str, label: str, **more: Unpack[form.Details]) -> form.Field:
        value = setting_of(case, scenario, name)
        return form.field("slider", label, value, setting("yard", name), **more)

    def minutes(name: str, label: str, most: float, **more: Unpack[form.Details]) -> form.Field:
        details: form.Details = {"scale": (0, most, 0.5), "typed": (0, _MOST_MIN), **more}
        return slider(name, label, **details)

    def spread(name: str, step: str, most: float) -> form.Field:
        tip = "Two times in three it is within this much of the mean (the standard deviation)."
        return minutes(name, f"{step}, give or take", most, caption="… give or take", tip=tip)

    confidence = slider(
        "confidence",
        "Confidence in each step",
        tip="The chance that a step keeps to the time allowed for it (a chance constraint).",
        scale=(0.5, 0.99, 0.01),
        typed=(1e-9, 1 - 1e-9),
        complaint="At 0 or 1 the times would be infinite. Give a value between them.",
    )
    early_or_late = -_MOST_MIN, _MOST_MIN
    return [
        form.section("Margins", confidence),
        form.section(
            "Times, in minutes",
            slider(
                "lag_mean_min", "Arrivals are late by", scale=(-15, 60, 0.5), typed=early_or_late
            ),
            spread("lag_sd_min", "Lateness", 30),
            minutes("hump_mean_min", "Humping takes", 45),
            spread("hump_sd_min", "Humping", 10),
            minutes("assembly_mean_min", "Assembly takes", 45),
            spread("assembly_sd_min", "Assembly", 10),
        ),
        form.section(
            "Engines",
            slider("assembly_engines", "Assembly engines", scale=(1, 5, 1), typed=(1, 20)),
        ),
        _sizes(case, scenario.yard),
        _objective(scenario.yard.satisfaction_worth_min),
    ]


def _sizes(case: Case, changes: YardChanges) -> form.Section:
    own = [(t.size_min, t.size_low, t.size_high, t.size_max) for t in case.yard_departures]
    sizes = changes.sizes or max(own, key=own.count)

    def corner(index: int, label: str) -> form.Field:
        move = action("frame/settings.setCorner", ("yard", "sizes"), sizes, index)
        return form.field("slider", label, sizes[index], move, scale=(0, 120, 1), typed=(0, 1e5))

    return form.section("Size of every train", *(corner(*entry) for entry in enumerate(_SIZES)))


def _objective(worth: float | None) -> form.Section:
    change = setting("yard", "satisfaction_worth_min")
    label = "Wagon-minutes that a right-sized train is worth"
    tip = "Trades the trains’ sizes against wagons’ time in the yard (satisfaction and residence)."
    amount = form.field("slider", label, worth, change, scale=(0, 30_000, 100), typed=(0, 1e9))
    return form.section(
        "Aim",
        form.field(
            "tick",
            "Accept other sizes to save time",
            worth is not None,
            change,
            whenTicked=5000,
            tip=tip,
        ),
        None if worth is None else amount,
    )
