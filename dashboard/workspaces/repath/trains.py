"""The table of trains, and the card for what is selected."""

from collections import Counter
from dataclasses import dataclass
from hashlib import sha256

import dash_ag_grid
from dash import html
from dash.development.base_component import Component

from dashboard.components import map as network_map
from dashboard.components.widgets import button, icon_button, row, table
from dashboard.desk import Json
from dashboard.wording import OUTCOMES, journey, money, whole
from solvers.railway import Case
from solvers.railway.clock import clock
from solvers.repathing import Assignment, Report
from solvers.repathing.report import Explanation
from solvers.response import TimedAssignment
from solvers.words import counted

_URGENCY = {"cancelled": 0, "turned": 1, "diverted": 2, "held": 3, "planned": 4}


def grid() -> dash_ag_grid.AgGrid:
    def number(field: str, heading: str) -> Json:
        text = "params.value == null ? '' : d3.format(params.value ? '+,' : ',')(params.value)"
        return {
            "field": field,
            "headerName": heading,
            "width": 50,
            "type": "rightAligned",
            "valueFormatter": {"function": text},
        }

    reason = "params.data.reason.length"
    return dash_ag_grid.AgGrid(
        id="trains",
        columnDefs=[
            {
                "field": "train",
                "width": 70,
                "tooltipField": "train",
                "comparator": {"function": "naturalOrder"},
            },
            {
                "field": "outcome",
                "headerName": "Outcome or new route",
                "tooltipField": "outcome",
                "flex": 1,
                "colSpan": {"function": "params.data.km == null ? 3 : 1"},
            },
            number("km", "+km"),
            number("min", "+min"),
            # The style sheet lays this column out as a second line under the others.
            {"field": "reason", "width": 1, "minWidth": 1, "sortable": False},
        ],
        defaultColDef={"resizable": False, "suppressMovable": True, "cellDataType": False},
        getRowId="params.data.key",
        rowClassRules={name: f"params.data.state == '{name}'" for name in _URGENCY},
        dashGridOptions={
            "getRowHeight": {
                "function": f"{reason} ? 32 + 15 * Math.min(5, Math.ceil({reason} / 53)) : 28"
            },
            "headerHeight": 28,
            "rowBuffer": 2,
            "tooltipShowDelay": 400,
            "tooltipShowMode": "whenTruncated",
            "animateRows": False,
            "suppressHorizontalScroll": True,
            "rowSelection": {
                "mode": "singleRow",
                "checkboxes": False,
                "enableClickSelection": True,
            },
            "localeText": {"noRowsToShow": "No trains", "noMatchingRows": "No train matches"},
            "loading": False,
        },
        style={"height": "100%"},
    )


def rows(case: Case, report: Report) -> list[Json]:
    """One row for each assignment, those that need attention first."""

    def describe(told: Explanation) -> Json:
        a = told.assignment
        words = {"planned": "As planned", "cancelled": "Cancelled"}.get(a.outcome)
        lead = {"held": "Held ", "turned": "Turned short "}.get(a.outcome, "")
        arrives = a.outcome in ("diverted", "held")
        return {
            "key": row_key(told),
            "id": a.train,
            "train": a.train if a.count == 1 else f"{a.train} ×{a.count}",
            "state": a.outcome,
            "outcome": f"{words}, {told.via or _ends(case, a.train)}" if words else lead + told.via,
            "km": round(a.added_km) if arrives else None,
            "min": round(a.added_min) if arrives else None,
            "reason": told.reason,
        }

    ordered = sorted(report.explanations, key=lambda told: _URGENCY[told.assignment.outcome])
    return [describe(told) for told in ordered]


def id_width_px(rows: list[Json]) -> int:
    """Room for the longest train id, but not at the price of the whole outcome."""
    return min(20 + 7 * max([7, *(len(entry["train"]) for entry in rows)]), 170)


def row_key(told: Explanation) -> str:
    """Tells apart the assignments of one train, and stays the same while its row does.

    The grid measures a row's height only when its key is new.
    """
    a = told.assignment
    return sha256(
        repr((a.train, a.segments, a.pinned, a.outcome, told.reason)).encode()
    ).hexdigest()[:12]


def corridor(via: str) -> frozenset[str]:
    """What a detour's words have in common with those of the same detour in reverse."""
    return frozenset(via.removeprefix("via ").split(", "))


@dataclass(frozen=True)
class Selection:
    """The trains that the user picked: one from the table, or several from a chart or the map."""

    trains: list[Explanation]
    title: str = ""

    @classmethod
    def read(cls, case: Case, report: Report, picked: Json | None) -> "Selection":
        picked, everyone = picked or {}, report.explanations
        if train := picked.get("train"):
            own = [told for told in everyone if told.assignment.train == train]
            # After a change the train may be doing something else; the selection follows it.
            own.sort(
                key=lambda told: (row_key(told) != picked.get("key"), not told.assignment.pinned)
            )
            return cls(own[:1])
        if via := picked.get("via"):
            along = [told for told in everyone if corridor(told.via) == corridor(via)]
            return cls(along, f"Diverted {via}, either way")
        if (segment := picked.get("segment", "")) in case.segment:
            passing = [t for t in everyone if segment in _old_and_new(case, t)]
            return cls(passing, case.segment_label(segment))
        if (station := picked.get("station", "")) in case.station:
            there = {s.id for s in case.segments if station in (s.start, s.end)}
            passing = [t for t in everyone if there.intersection(_old_and_new(case, t))]
            return cls(passing, case.station[station].label)
        return cls([])

    def subject(self, report: Report) -> Assignment:
        """The one train to say more about: the selected one, or else the first that changes."""
        everyone = report.explanations
        return (self.trains or [told for told in everyone if told.reason] or everyone)[0].assignment

    def highlight(self, case: Case) -> Json:
        trains = [case.train[told.assignment.train] for told in self.trains]
        return network_map.highlight(
            segments={name for told in self.trains for name in told.assignment.segments},
            instead_of={name for train in trains for name in train.route},
            stations={end for train in trains for end in (train.origin, train.destination)},
        ) | {"rows": [row_key(told) for told in self.trains], "group": bool(self.title)}

    def card(self, case: Case, report: Report) -> list[Component]:
        if not (self.trains or self.title):
            return []
        close = icon_button("cross", "Clear the selection", "selection.pick", None)
        if self.title:
            count = counted(sum(told.assignment.count for told in self.trains), "train")
            return [close, html.H3(self.title), html.P(f"The table shows only these: {count}.")]
        return [close, *_train_card(case, report, self.trains[0])]


def pin_button(
    label: str, report: Report, chosen: Assignment, route: tuple[str, ...] | None, **attributes: str
) -> html.Button:
    """Pins some trains to `route`, or frees them if it is None. The row's other pins stay."""
    pins: Counter[tuple[str, ...]] = Counter()
    for a in report.plan.assignments:
        if a.train == chosen.train and a.pinned and a is not chosen:
            pins[a.segments] += a.count
    if route is not None:
        pins[route] += chosen.count
    return button(label, "edits.pin", chosen.train, list(pins.items()), **attributes)


def _old_and_new(case: Case, told: Explanation) -> tuple[str, ...]:
    return told.assignment.segments + case.train[told.assignment.train].route


def _ends(case: Case, train: str) -> str:
    return journey(case, case.train[train].origin, case.train[train].destination)


def _train_card(case: Case, report: Report, told: Explanation) -> list[Component]:
    a = told.assignment
    kind = case.train_type[case.train[a.train].type].label
    lines = [told.reason]
    if a.outcome == "diverted":
        km, minutes = whole(a.added_km, signed=True), whole(a.added_min, signed=True)
        lines.insert(0, f"Diverted {told.via}: {km} km, {minutes} min.")
    if a.outcome in ("held", "turned"):
        lines.insert(0, f"{OUTCOMES[a.outcome].capitalize()} {told.via}.")
    if a.missed_stops:
        lines.append(f"Misses {', '.join(case.station[s].label for s in a.missed_stops)}.")
    if a.segments:
        lines.append(f"Costs {money(case, a.cost)}{' each' * (a.count > 1)}.")

    actions = [button("Other routes", "selection.showRoutes")]
    if a.pinned:
        actions.append(pin_button("Unpin", report, a, None))
    elif a.outcome in ("planned", "diverted"):
        actions.append(pin_button("Pin this route", report, a, a.segments))
    if isinstance(a, TimedAssignment):
        for label, action, outcome in (("Hold", "hold", "held"), ("Turn short", "turn", "turned")):
            actions += [button(label, "edits.decide", a.train, action)] * (a.outcome != outcome)
    if a.segments:
        actions.append(pin_button("Cancel train", report, a, (), className="danger"))
    return [
        html.H3([a.train, html.Small(f"{kind} · {_ends(case, a.train)}")]),
        html.P(" ".join(filter(None, lines))),
        html.Div(actions, className="row"),
        *([_new_times(case, a)] if isinstance(a, TimedAssignment) and a.calls else []),
    ]


def _new_times(case: Case, a: TimedAssignment) -> html.Table:
    """Where it stands from its first new time on, and where it ends."""
    calls = a.calls[a.retimed_from :]
    rows = (
        row(
            (
                case.station[c.station].label,
                clock(c.arrives),
                clock(c.departs) * (c is not calls[-1]),
                html.Small(c.reason),
            )
        )
        for c in calls
        if c.departs > c.arrives or c in (calls[0], calls[-1])
    )
    return table(("New times", "Arrives", "Departs", ""), rows)
