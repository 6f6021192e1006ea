"""Numbers and results in words, the same on the page and on the command line."""

import unicodedata
from collections import Counter
from datetime import date
from math import isinf

from solvers.fuzzy import Outline, Triangle
from solvers.insertion import Hazard, Path
from solvers.parallel import Flow, Round
from solvers.railway import Case, Closure, Scenario, clock
from solvers.repathing import Bottleneck, ListedRoute, Outcome, Plan, Report
from solvers.rescheduling import TimedPlan, misplaced_words, uncounted_words
from solvers.response import Fact, LateEnd, Scan, WeakSpot, end_of, fact_words, facts_of, subject_of
from solvers.words import counted
from solvers.yard import Assembly

KIND_NAMES = {
    "running": "Running",
    "transfer": "Changing lines",
    "social": "Inconvenience",
    "cancel": "Cancelling",
    "buses": "Buses",
}
KIND_TIPS = {
    "running": "Operating the trains",
    "transfer": "Moving trains to another line (the paper’s transfer cost)",
    "social": "Lateness and missed stops, for passengers and goods (the paper’s social cost)",
    "cancel": "Trains, or parts of them, that do not run",
    "buses": "Replacement buses",
}
OUTCOMES: dict[Outcome, str] = {
    "planned": "as planned",
    "diverted": "diverted",
    "held": "held",
    "turned": "turned short",
    "cancelled": "cancelled",
}
ROUTE_HEADINGS = ("km", "Detour", "Capacity", "Added up", "Together", "Cost")
ERROR_HEADINGS = {
    "mae": "Mean miss",
    "rmse": "Large misses",
    "wape": "Miss, %",
    "mape": "Each, %",
    "coverage": "In range",
}
_DECIDED = {"end": "turned", "cancel": "cancelled", "divert": "diverted"}
_MOST_LATE_TRAINS = 4


def whole(value: float, *, signed: bool = False) -> str:
    """A rounded number with thousands separators and a true minus sign."""
    if isinf(value):
        return "no limit"
    rounded = round(value)
    return f"{rounded:{'+' if signed and rounded else ''},}".replace("-", "−")


def figure(value: float) -> str:
    """A price, with decimals only where they matter."""
    return whole(value) if abs(value) >= 1000 else f"{value:.4g}".replace("-", "−")


def money(case: Case, value: float, *, signed: bool = False) -> str:
    return f"{whole(value, signed=signed)} {case.settings.currency}".strip()


def in_money(case: Case, label: str) -> str:
    """Such as "Added cost, EUR"."""
    return ", ".join(filter(None, (label, case.settings.currency)))


def span(triangle: Triangle, *, signed: bool = False) -> str:
    """A fuzzy amount's range, or nothing if it has none."""
    low, high = (whole(end, signed=signed) for end in (triangle.low, triangle.high))
    return "" if low == high else f"{low} to {high}"


def incident_lines(case: Case, scenario: Scenario) -> list[str]:
    """Each fact in a sentence or two, and of many late trains their number. None if all is well."""
    late, now = scenario.late_trains_in(case), scenario.clock
    are_many = len(late) > _MOST_LATE_TRAINS
    facts = (fact for fact in facts_of(case, scenario) if not (are_many and fact in late))
    lines = [_fact_sentences(case, fact, now or 0) for fact in facts]
    if are_many:
        lines.append(f"{len({row.train for row in late})} trains are late or cancelled.")
    if lines and now is not None:
        issued = scenario.issued and f", and orders last went out at {clock(scenario.issued.time)}"
        lines[0] = f"It is {clock(now)}{issued or ''}. {lines[0]}"
    return lines


def _fact_sentences(case: Case, fact: Fact, now: float) -> str:
    sentence = f"{fact_words(case, fact)}."
    end = end_of(fact) if isinstance(fact, Closure) else None
    if end and now < end.mode and end.low < end.high:
        return f"{sentence} It may reopen between {clock(max(now, end.low))} and {clock(end.high)}."
    return sentence


def headline(case: Case, scenario: Scenario) -> str:
    closures, restrictions = scenario.closures_in(case), scenario.restrictions_in(case)
    hit: list[Fact] = [*closures, *restrictions]
    places = list(dict.fromkeys(subject_of(case, fact) for fact in hit))
    if not places:
        trains = {row.train for row in scenario.late_trains_in(case)}
        return f"{counted(len(trains), 'train')} running late" if trains else "Nothing is closed"
    shut = {subject_of(case, closure) for closure in closures if not closure.capacity}
    cut = sorted({"closed" if place in shut else "restricted" for place in places})
    others = f" and {counted(len(places) - 1, 'other place')} are" if places[1:] else " is"
    return f"{places[0]}{others} {' or '.join(cut)}"


def is_timed(plan: Plan) -> bool:
    return isinstance(plan, TimedPlan)


def outcome_counts(plan: Plan) -> dict[Outcome, int]:
    """The trains of each outcome. Holding and turning are listed only on the clock."""
    return {n: plan.trains(n) for n in OUTCOMES if is_timed(plan) or n not in ("held", "turned")}


def status(case: Case, plan: Plan, *, is_final: bool = True, added: float | None = None) -> str:
    """How good the plan is known to be.

    Given the plan's `added` cost, a timed plan's bound is put as an added cost too.
    """
    if plan.status == "optimal":
        has_pins = any(a.pinned for a in plan.assignments)
        return "Best possible plan with your pins" if has_pins else "Best possible plan"
    lead = "Best plan found" if is_timed(plan) else "Best plan found in the time"
    if not is_final:
        lead = "Still improving"
    gap = plan.cost - plan.bound
    if plan.penalty:
        return f"{lead}; a better one may cancel fewer trains"
    if not is_timed(plan):
        return f"{lead}; a better one could save up to {money(case, gap)} ({plan.gap:.2%})"
    if added is None:
        return f"{lead}; no plan can cost less than {money(case, plan.bound)} in all"
    if (least := least_added(plan, added)) is None:
        return f"{lead}; not proven the best possible"
    return f"{lead}; no plan can add less than {money(case, least)}"


def least_added(plan: Plan, added: float) -> float | None:
    """The bound on a plan's `added` cost, unless it is under a fifth and so says nothing."""
    least = added - (plan.cost - plan.bound)
    return least if round(least) > 0 and least >= added / 5 else None


def timed_headlines(plan: TimedPlan) -> dict[str, tuple[str, str]]:
    """The figures that a timed plan leads with, by name, each with the words that follow it."""
    headlines = {}
    if plan.passenger_min is not None:
        headlines["passenger-min"] = whole(plan.passenger_min), "passenger minutes lost"
    if plan.normal_at is not None:
        headlines["normal-at"] = clock(plan.normal_at), "back to normal"
    elif plan.changed:
        headlines["normal-at"] = "No", "return to normal while this lasts"
    return headlines


def gain_over_holding(case: Case, plan: TimedPlan) -> str:
    """What the plan saves against simply holding the trains. Empty if there is no difference."""
    if not plan.holding:
        return ""
    minutes = round((plan.holding.passenger_min or 0) - (plan.passenger_min or 0))
    # The penalty for a cancellation that no rule prices is no real money.
    amount = 0 if plan.penalty else round(plan.holding.cost - plan.cost)
    differences = (
        (minutes, counted(abs(minutes), "passenger minute")),
        (
            amount,
            money(case, abs(amount)) if case.settings.currency else f"{abs(amount):,} in costs",
        ),
    )
    saved = " and ".join(words for gain, words in differences if gain > 0)
    lost = " and ".join(words for gain, words in differences if gain < 0)
    if saved and lost:
        return f"Saves {saved} against simply holding the trains, but costs {lost} more."
    if saved:
        return f"Saves {saved} against simply holding the trains."
    return f"Costs {lost} more than simply holding the trains." if lost else ""


def late_end_words(case: Case, late: LateEnd) -> str:
    """What a late end would cost, and by when one must know of it."""

    def harm(found: Report) -> str:
        amount = money(case, found.total.added.value, signed=True)
        minutes = found.plan.passenger_min if isinstance(found.plan, TimedPlan) else None
        return amount if minutes is None else f"{whole(minutes)} passenger minutes and {amount}"

    words = (
        f"If it lasts until {clock(late.until)}, and you learn that only at "
        f"{clock(late.found_out_at)}, it comes to {harm(late.too_late)}."
    )
    if not (first := late.first_decision) or late.in_time.plan.cost >= late.too_late.plan.cost:
        return f"{words} No plan was found that gains by knowing it sooner."
    by = clock(first.decide_by or first.order.time)
    chance = f"{first.order.train} can still be {_DECIDED[first.order.action]} at {first.station}"
    return f"{words} If you know by {by}, {chance}, and it comes to {harm(late.in_time)}."


def changes_by_kind(report: Report) -> dict[str, str]:
    """Such as "Running −401,506", for each kind of cost that changes."""
    # A train that is turned short pays the cancel rules for the distance that it loses.
    names = KIND_NAMES | ({} if report.plan.trains("cancelled") else {"cancel": "Distance lost"})
    return {
        kind: f"{names[kind]} {whole(change.added.value, signed=True)}"
        for kind, change in report.by_kind.items()
        if round(change.added.value)
    }


def caveats(case: Case, report: Report) -> list[str]:
    """What must be read together with the plan's cost."""
    plan, notes = report.plan, list(report.plan.notes)
    if isinstance(plan, TimedPlan):
        notes += filter(None, (misplaced_words(case, plan), uncounted_words(plan)))
    if plan.unpriced_cancellations:
        notes.append(
            f"The amounts leave out {counted(plan.unpriced_cancellations, 'cancelled train')}: "
            "the costs table has no cancel rule for them."
        )
    if round(report.total.added.value) < 0:
        notes.append(
            "A lower total is not good news: trains are disrupted, and these rates charge less "
            "for that than for running as planned."
        )
    if case.trains and not case.costs:
        notes.append("The case has no costs table, so these are Turnout's default rates.")
    return notes + estimates(case)


def estimates(case: Case) -> list[str]:
    """A sentence on the tables that hold estimates, if any do."""
    tables = dict.fromkeys(entry.partition(".")[0] for entry in case.settings.estimated)
    return [f"This rests on estimates in: {', '.join(tables).replace('_', ' ')}."] if tables else []


def saving(case: Case, bottleneck: Bottleneck) -> str:
    """What one more path through a bottleneck would save."""
    amount = money(case, bottleneck.saving)
    if bottleneck.trains_saved > 0:
        trains = counted(bottleneck.trains_saved, "cancellation")
        amount = f"{amount} and {trains}" if bottleneck.saving > 0 else trains
    elif bottleneck.saving <= 0:
        return "not worked out in time"
    return amount if bottleneck.is_exact else f"at least {amount}"


def route_figures(route: ListedRoute) -> tuple[str, ...]:
    """A listed route's figures, in the order of `ROUTE_HEADINGS`."""
    capacities = route.capacity, route.summed_capacity, route.joint_capacity
    length = f"{route.length_km:,.1f}".removesuffix(".0")
    return length, f"{route.detour_rate:+.0%}", *map(whole, capacities), whole(route.cost)


def station_name(case: Case, station: str) -> str:
    """Demand can be planned with no stations table, so an id may be all that there is."""
    return case.station[station].label if station in case.station else station


def journey(case: Case, origin: str, destination: str) -> str:
    return f"{station_name(case, origin)} → {station_name(case, destination)}"


def day_name(day: date) -> str:
    """Such as "Fri 1 May"."""
    return f"{day:%a} {day.day} {day:%b}"


def flow_name(case: Case, flow: Flow) -> str:
    """Such as "Freight, A → F"."""
    return f"{case.train_type[flow.type].label}, {journey(case, flow.origin, flow.destination)}"


def round_told(step: Round) -> str:
    """Such as "Route 3 takes 4 trains and is now full at A – H."."""
    state = f" and is now full at {step.full_at}" if step.full_at else ""
    return f"Route {step.route.name} takes {counted(step.count, 'train')}{state}."


def wagons_told(train: Assembly) -> str:
    """Such as "9 A from stock, 33 A from 21003"."""
    return ", ".join(f"{cut.count} {cut.direction} from {cut.source}" for cut in train.wagons)


def spread(outline: Outline) -> str:
    """Such as "120 (80 to 310)"."""
    ends = span(Triangle(outline.low, outline.mode, outline.high))
    return f"{whole(outline.mode)} ({ends})" if ends else whole(outline.mode)


def chance(share: float) -> str:
    return "<1%" if share < 0.005 else f"{share:.0%}"


def path_times(path: Path) -> str:
    return f"Leaves {clock(path.calls[0].departs)}, arrives {clock(path.calls[-1].arrives)}"


def most_at_risk(case: Case, path: Path, most: int = 5) -> list[tuple[Hazard, str]]:
    """Each train's worst hazard, in words, for the trains that have one worth naming."""
    worst: dict[str, Hazard] = {}
    for hazard in sorted(path.hazards, key=lambda hazard: -hazard.chance.mode):
        if hazard.chance.high >= 0.01:
            worst.setdefault(hazard.train, hazard)
    verbs = {"hindering": "May be held up by it", "stopping": "May stop it"}
    stations = [case.station[call.station].label for call in path.calls]
    return [
        (h, f"{verbs[h.kind]} at {stations[h.section]}, with {h.slack_min:.0f} min to spare")
        for h in list(worst.values())[:most]
    ]


def stretches_named(case: Case, found: Scan, spot: WeakSpot) -> str:
    """What a trial closes, each chain of plain stations by its ends and one between."""

    def named(segment: str) -> str:
        chain = [case.segment[name] for name in found.stretches[segment]]
        visits = Counter(end for link in chain for end in (link.start, link.end))
        ends = [case.station[end].label for end, count in visits.items() if count == 1]
        if len(chain) == 1 or not ends:
            return case.segment_label(segment)
        between = [station for station, count in visits.items() if count > 1]
        return f"{' – '.join(ends)} via {case.station[between[len(between) // 2]].label}"

    return " and ".join(map(named, spot.closed))


def spot_cost(spot: WeakSpot) -> str:
    amount = whole(spot.added_cost, signed=True) + ("*" if spot.unpriced_cancellations else "")
    return amount if spot.is_proven else f"≤ {amount}"


def scan_footnote(found: Scan) -> str:
    is_starred = any(spot.unpriced_cancellations for spot in (*found.singles, *found.pairs))
    return (
        "* Without the cancelled trains, which no rule prices. These rank first."
        if is_starred
        else ""
    )


def folded(text: str) -> str:
    """A name without case or accents, for finding it by what people type."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
