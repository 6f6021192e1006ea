"""The table of trains, and what is selected in it."""

from dataclasses import dataclass
from hashlib import sha256
from math import inf
from textwrap import wrap

import dash_ag_grid
from dash import html
from dash.development.base_component import Component

from dashboard.components import map as network_map
from dashboard.components.widgets import icon_button
from dashboard.state import Json
from dashboard.workspaces.repath.card import order_to, set_aside, train_card, train_journey
from dashboard.workspaces.repath.station_orders import ends_short
from solvers.railway import Case, clock
from solvers.repathing import Assignment, Explanation, Report
from solvers.rescheduling import explanation, reason_words
from solvers.response import TimedAssignment, TimedPlan
from solvers.words import counted

_URGENCY = {"cancelled": 0, "turned": 1, "diverted": 2, "held": 3, "planned": 4}
_LETTERS_PER_LINE = 59
_MOST_LINES = 7
_LONGEST_ID = 19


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

    spanned = "params.data.km != null ? 1 : params.data.min != null ? 2 : 3"
    return dash_ag_grid.AgGrid(
        id="trains",
        columnDefs=[
            {
                "field": "train",
                "width": 70,
                "tooltipField": "train",
                "comparator": {"function": "naturalOrder"},
                "colSpan": {"function": f"params.data.isWide ? 1 + ({spanned}) : 1"},
            },
            {
                "field": "outcome",
                "headerName": "Outcome",
                "tooltipField": "outcome",
                "flex": 1,
                "colSpan": {"function": spanned},
            },
            number("km", "+km"),
            number("min", "+min"),
            # The style sheet lays this column out as a second line under the others.
            {"field": "reason", "width": 1, "minWidth": 1, "sortable": False},
        ],
        defaultColDef={"resizable": False, "suppressMovable": True, "cellDataType": False},
        getRowId="params.data.key",
        rowClassRules={name: f"params.data.state == '{name}'" for name in _URGENCY}
        | {"wide": "params.data.isWide"},
        dashGridOptions={
            "getRowHeight": {"function": "params.data.lines ? 32 + 15 * params.data.lines : 28"},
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


def explanations(case: Case, report: Report) -> list[Explanation]:
    """Those of the case's trains, and of the extra trains that a timed plan changes."""
    extra = report.plan.extra_trains if isinstance(report.plan, TimedPlan) else ()
    return [*report.explanations, *(explanation(case, a) for a in extra)]


def rows(case: Case, report: Report) -> list[Json]:
    """One row for each assignment: by the first order's time, and else the most urgent first."""

    def describe(told: Explanation) -> Json:
        a = told.assignment
        has_minutes = a.outcome in ("diverted", "held") or round(a.added_min) > 0
        lines = list(filter(None, (set_aside(report.plan, a.train), *_details(case, told))))
        # An order must name its train in full, so a long name takes the outcome's place.
        is_wide = isinstance(a, TimedAssignment) and len(a.train) > _LONGEST_ID
        if is_wide:
            lines.insert(0, _outcome(case, told))
        return {
            "isWide": is_wide,
            "key": row_key(report, told),
            "id": a.train,
            "train": a.train if a.count == 1 else f"{a.train} ×{a.count}",
            "state": a.outcome,
            "outcome": _outcome(case, told),
            "km": round(a.added_km) if a.outcome == "diverted" else None,
            "min": round(a.added_min) if has_minutes else None,
            "reason": "\n".join(lines),
            "lines": min(_MOST_LINES, sum(len(wrap(line, _LETTERS_PER_LINE)) for line in lines)),
        }

    def urgency(told: Explanation) -> tuple[float, int]:
        a = told.assignment
        orders = a.orders if isinstance(a, TimedAssignment) else ()
        return min((order.time for order in orders), default=inf), _URGENCY[a.outcome]

    return [describe(told) for told in sorted(explanations(case, report), key=urgency)]


def _outcome(case: Case, told: Explanation) -> str:
    a = told.assignment
    if a.outcome == "diverted":
        return told.via
    if a.outcome == "held":
        return f"Held {told.via}"
    if isinstance(a, TimedAssignment) and a.outcome == "turned":
        ends = [case.station[o.station].label for o in a.orders if ends_short(case, a, o)]
        if ends:
            return f"Turned short at {ends[0]}"
        return f"Starts at {case.station[a.calls[0].station].label}"
    if isinstance(a, TimedAssignment) and a.outcome == "planned":
        return "On time, with a change of set"
    words = "Cancelled" if a.outcome == "cancelled" else "As planned"
    if a.train not in case.train:
        return words
    return f"{words}, {told.via or train_journey(case, a.train)}"


def _details(case: Case, told: Explanation) -> list[str]:
    """The orders of a train that ends or starts on the way or changes sets, or else the reason."""
    a = told.assignment
    if not isinstance(a, TimedAssignment) or a.outcome not in ("turned", "planned"):
        return [told.reason]
    orders = [
        f"{clock(order.time)} {case.station[order.station].label}: {order_to(case, order)}"
        for order in a.orders
    ]
    if a.pinned:
        return [*orders, "Your decision."]
    if a.stopped_by or not a.orders:
        return orders
    return [*orders, f"{reason_words(case, a.orders[0].reason)}."]


def id_width_px(rows: list[Json]) -> int:
    """Room for the longest train id, but not at the price of the whole outcome."""
    return min(20 + 7 * max([7, *(len(entry["train"]) for entry in rows)]), 170)


def row_key(report: Report, told: Explanation) -> str:
    """Tells apart the assignments of one train, and stays the same while its row does.

    The grid measures a row's height only when its key is new.
    """
    a = told.assignment
    timed = (a.day, a.orders) if isinstance(a, TimedAssignment) else ()
    reasons = told.reason, set_aside(report.plan, a.train)
    own = a.train, a.segments, a.pinned, a.outcome, reasons, timed
    return sha256(repr(own).encode()).hexdigest()[:12]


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
        picked, everyone = picked or {}, explanations(case, report)
        if train := picked.get("train"):
            own = [told for told in everyone if told.assignment.train == train]
            # After a change the train may be doing something else; the selection follows it.
            own.sort(
                key=lambda told: (
                    row_key(report, told) != picked.get("key"),
                    not told.assignment.pinned,
                )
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
        own = [told for told in self.trains if told in everyone]
        return (own or [told for told in everyone if told.reason] or everyone)[0].assignment

    def highlight(self, case: Case, report: Report) -> Json:
        names = (told.assignment.train for told in self.trains)
        trains = [case.train[name] for name in names if name in case.train]
        return network_map.highlight(
            segments={name for told in self.trains for name in _segments_run(told.assignment)},
            instead_of={name for train in trains for name in train.route},
            stations={end for train in trains for end in (train.origin, train.destination)},
        ) | {"rows": [row_key(report, told) for told in self.trains], "group": bool(self.title)}

    def card(self, case: Case, report: Report) -> list[Component]:
        if not (self.trains or self.title):
            return []
        close = icon_button("cross", "Clear the selection", "selection.pick", None)
        if self.title:
            count = counted(sum(told.assignment.count for told in self.trains), "train")
            return [close, html.H3(self.title), html.P(f"The table shows only these: {count}.")]
        return [close, *train_card(case, report, self.trains[0])]


def _segments_run(a: Assignment) -> tuple[str, ...]:
    if isinstance(a, TimedAssignment):
        return tuple(name for part in a.parts for name in part.segments)
    return a.segments


def _old_and_new(case: Case, told: Explanation) -> tuple[str, ...]:
    train = case.train.get(told.assignment.train)
    return _segments_run(told.assignment) + (train.route if train else ())
