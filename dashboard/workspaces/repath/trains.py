"""The table of trains."""

from hashlib import sha256
from math import inf
from textwrap import wrap
from typing import TypedDict

import dash_ag_grid

from dashboard.state import Json
from dashboard.workspaces.repath.card import order_to, set_aside, train_journey
from dashboard.workspaces.repath.station_orders import ends_short
from solvers.railway import Case, clock
from solvers.repathing import Explanation, Report
from solvers.rescheduling import explanation, reason_words
from solvers.response import TimedAssignment, TimedPlan

_URGENCY = {"cancelled": 0, "turned": 1, "diverted": 2, "held": 3, "planned": 4}
_LETTERS_PER_LINE = 59
_MOST_LINES = 7
_LONGEST_ID = 19


class Row(TypedDict):
    key: str
    id: str
    train: str
    state: str
    outcome: str
    km: int | None
    min: int | None
    reason: str
    lines: int
    isWide: bool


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
    """Explanations for the case's trains, and for extra trains that a timed plan changes."""
    extra = report.plan.extra_trains if isinstance(report.plan, TimedPlan) else ()
    return [*report.explanations, *(explanation(case, a) for a in extra)]


def rows(case: Case, report: Report) -> list[Row]:
    """One row for each assignment: by the first order's time, and else the most urgent first."""

    def describe(entry: Explanation) -> Row:
        a = entry.assignment
        has_minutes = a.outcome in ("diverted", "held") or round(a.added_min) > 0
        lines = list(filter(None, (set_aside(report.plan, a.train), *_details(case, entry))))
        # An order must name its train in full, so a long name takes the outcome's place.
        is_wide = isinstance(a, TimedAssignment) and len(a.train) > _LONGEST_ID
        if is_wide:
            lines.insert(0, _outcome(case, entry))
        return {
            "isWide": is_wide,
            "key": row_key(report, entry),
            "id": a.train,
            "train": a.train if a.count == 1 else f"{a.train} ×{a.count}",
            "state": a.outcome,
            "outcome": _outcome(case, entry),
            "km": round(a.added_km) if a.outcome == "diverted" else None,
            "min": round(a.added_min) if has_minutes else None,
            "reason": "\n".join(lines),
            "lines": min(_MOST_LINES, sum(len(wrap(line, _LETTERS_PER_LINE)) for line in lines)),
        }

    def urgency(entry: Explanation) -> tuple[float, int]:
        a = entry.assignment
        orders = a.orders if isinstance(a, TimedAssignment) else ()
        return min((order.time for order in orders), default=inf), _URGENCY[a.outcome]

    return [describe(entry) for entry in sorted(explanations(case, report), key=urgency)]


def _outcome(case: Case, entry: Explanation) -> str:
    a = entry.assignment
    if a.outcome == "diverted":
        return entry.via
    if a.outcome == "held":
        return f"Held {entry.via}"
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
    return f"{words}, {entry.via or train_journey(case, a.train)}"


def _details(case: Case, entry: Explanation) -> list[str]:
    """The orders of a train that ends or starts on the way or changes sets, or else the reason."""
    a = entry.assignment
    if not isinstance(a, TimedAssignment) or a.outcome not in ("turned", "planned"):
        return [entry.reason]
    orders = [
        f"{clock(order.time)} {case.station[order.station].label}: {order_to(case, order)}"
        for order in a.orders
    ]
    if a.pinned:
        return [*orders, "Your decision."]
    if a.stopped_by or not a.orders:
        return orders
    return [*orders, f"{reason_words(case, a.orders[0].reason)}."]


def row_key(report: Report, entry: Explanation) -> str:
    """Tells apart the assignments of one train, and stays the same while its row does.

    The grid measures a row's height only when its key is new.
    """
    a = entry.assignment
    timed = (a.day, a.orders) if isinstance(a, TimedAssignment) else ()
    reasons = entry.reason, set_aside(report.plan, a.train)
    own = a.train, a.segments, a.pinned, a.outcome, reasons, timed
    return sha256(repr(own).encode()).hexdigest()[:12]


def corridor(via: str) -> frozenset[str]:
    """What a detour's words have in common with those of the same detour in reverse."""
    return frozenset(via.removeprefix("via ").split(", "))
