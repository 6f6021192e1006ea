"""The card of the selected train: what it does, why, and what the user can decide for it."""

from collections import Counter

from dash import html
from dash.development.base_component import Component

from dashboard.components.actions import action, choose
from dashboard.components.widgets import button, row, table
from dashboard.wording import journey, money, whole
from solvers.railway import Case, clock
from solvers.repathing import Assignment, Explanation, Plan, Report
from solvers.rescheduling import order_words
from solvers.response import Order, Part, TimedAssignment, TimedPlan
from solvers.track import planned_runs
from solvers.words import listed


def train_card(case: Case, report: Report, entry: Explanation) -> list[Component]:
    a = entry.assignment
    is_extra = a.train not in case.train
    kind = "Extra train" if is_extra else case.train_type[case.train[a.train].type].label
    about = kind if is_extra else f"{kind} · {train_journey(case, a.train)}"
    parts: list[Component] = [html.H3([a.train, html.Small(about)])]
    if isinstance(a, TimedAssignment):
        parts.append(_orders(case, a))
    parts.append(html.P(_in_words(case, report.plan, entry)))
    if not is_extra:
        report_late = button("Late…", action("incident/facts.askAboutTrain", a.train))
        late = [report_late] if a.train in planned_runs(case) else []
        parts.insert(
            1 if isinstance(a, TimedAssignment) else 2,
            html.Div([*_actions(report, a), *late], className="row"),
        )
    if isinstance(a, TimedAssignment):
        parts += [_new_times(case, a, part) for part in a.parts]
    return parts


def train_journey(case: Case, train: str) -> str:
    return journey(case, case.train[train].origin, case.train[train].destination)


def order_to(case: Case, order: Order) -> str:
    """An order, for a place that has already named its train."""
    return order_words(case, order).removeprefix(f"{order.train} ")


def set_aside(plan: Plan, train: str) -> str:
    """Why the user's decision for a train is not kept. Empty if it is, or if there is none."""
    why = plan.set_aside.get(train) if isinstance(plan, TimedPlan) else None
    return f"Your decision is set aside: {why}." if why else ""


def pin_button(
    label: str, report: Report, chosen: Assignment, route: tuple[str, ...] | None, **attributes: str
) -> html.Button:
    """Pins some trains to `route`, or frees them if it is None. The row's other pins stay."""
    pins: Counter[tuple[str, ...]] = Counter()
    for a in report.plan.assignments:
        is_other = a.train == chosen.train and a is not chosen
        if is_other and a.pinned and not isinstance(a, TimedAssignment):
            pins[a.segments] += a.count
    if route is not None:
        pins[route] += chosen.count
    return button(label, action("edits.pin", chosen.train, list(pins.items())), **attributes)


def _in_words(case: Case, plan: Plan, entry: Explanation) -> str:
    a = entry.assignment
    lines = [set_aside(plan, a.train)]
    if a.outcome == "diverted":
        km, minutes = whole(a.added_km, signed=True), whole(a.added_min, signed=True)
        lines.append(f"Diverted {entry.via}: {km} km, {minutes} min.")
    lines.append(entry.reason)
    if a.missed_stops:
        lines.append(f"Misses {listed([case.station[s].label for s in a.missed_stops], 8)}.")
    if a.segments and a.train in case.train:
        lines.append(f"Costs {money(case, a.cost)}{' each' if a.count > 1 else ''}.")
    return " ".join(filter(None, lines))


def _actions(report: Report, a: Assignment) -> list[html.Button]:
    actions = [button("Other routes", choose("view", "routes"))]
    if a.pinned or set_aside(report.plan, a.train):
        actions.append(pin_button("Unpin", report, a, None))
    elif a.outcome in ("planned", "diverted"):
        actions.append(pin_button("Pin this route", report, a, a.segments))
    if not isinstance(a, TimedAssignment):
        if a.segments:
            actions.append(pin_button("Cancel train", report, a, (), className="danger"))
        return actions
    # A decision names its day only where the train changes on several.
    days = sum(other.train == a.train for other in report.plan.assignments)
    day = a.day if days > 1 else None
    if a.outcome not in ("held", "planned"):
        actions.append(button("Hold", action("edits.decide", a.train, "hold", day)))
    if a.outcome != "turned" and a.stopped_by:
        actions.append(button("Turn short", action("edits.decide", a.train, "turn", day)))
    if a.outcome != "cancelled":
        actions.append(
            button("Cancel train", action("edits.decide", a.train, None, day), className="danger")
        )
    return actions


def _orders(case: Case, a: TimedAssignment) -> html.Ul:
    entries = [
        html.Li(
            [
                html.B(clock(order.time)),
                html.Span(
                    [html.B(case.station[order.station].label), f": {order_to(case, order)}"]
                ),
            ]
        )
        for order in a.orders
    ]
    return html.Ul(entries, className="orders")


def _new_times(case: Case, a: TimedAssignment, part: Part) -> html.Table:
    """Where a part stands from its first new time on, and where it starts and ends."""
    first, last = part.calls[0], part.calls[-1]
    is_whole = a.outcome != "turned"
    calls = part.calls[a.retimed_from :] if part is a.parts[0] else part.calls
    shown = [c for c in calls if c.departs > c.arrives or c in (calls[0], last) or c.reason]
    if not is_whole and shown[0] is not first:
        shown.insert(0, first)
    rows = (
        row(
            (
                [case.station[c.station].label, html.Small(c.reason)],
                "" if c is first else clock(c.arrives),
                "" if c is last else clock(c.departs),
            )
        )
        for c in shown
    )
    title = "New times" if is_whole else journey(case, first.station, last.station)
    return table((title, "Arrives", "Departs"), rows, numbers=(1, 2))
