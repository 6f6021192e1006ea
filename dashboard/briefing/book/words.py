"""A plan's pattern in a control room's words. Times count from the start of the incident."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby
from math import ceil

from dashboard.wording import money, whole
from solvers.book import (
    Book,
    Measure,
    Page,
    Service,
    Situation,
    TurningPair,
    TurningPlace,
    bus_starts,
)
from solvers.railway import Case, clock
from solvers.words import counted, listed

LOSSES = {"closed": "Closed", "one_track": "One track"}
PERIODS = {"peak": "Peak", "off_peak": "Rest of day"}
_KNOCK_ON = {"turn": "cut short", "cancel": "cancelled", "divert": "diverted"}
_MOST_TRAINS_NAMED = 6


def stretch_name(case: Case, situation: Situation) -> str:
    stations = situation.stretch.stations
    return " – ".join(case.station[end].label for end in (stations[0], stations[-1]))


def hours_words(hours: Sequence[int]) -> str:
    """Such as "07:00–09:00 and 17:00–18:00"."""
    runs = ([h for _, h in run] for _, run in groupby(enumerate(hours), lambda p: p[1] - p[0]))
    return listed([f"{run[0]:02}:00–{run[-1] + 1:02}:00" for run in runs], most=24)


def span_words(situation: Situation) -> str:
    return f"{clock(situation.start)}–{clock(situation.until)}"


def summary(case: Case, services: Sequence[Service], page: Page) -> str:
    """The whole plan in a line or two."""
    measures = [m for service in services if service.towards for m in service.measures]
    due = sum(len(measure.trains) for measure in measures)

    def of_kind(kind: str) -> list[Measure]:
        return [measure for measure in measures if measure.action.kind == kind]

    def order(verb: str, own: Sequence[Measure], rest: str = "") -> str:
        count = sum(len(measure.trains) for measure in own)
        share = "all trains" if count == due else f"{count} of {due} trains"
        return f"{verb} {share} {rest}".strip() + "." if count else ""

    def places(preposition: str, stations: Iterable[str | None]) -> str:
        ranked = [case.station[s].label for s, _ in Counter(stations).most_common() if s]
        return f"{'mostly ' if ranked[2:] else ''}{preposition} {listed(ranked[:2])}"

    ending = [m for m in of_kind("turn") if m.action.ends_at]
    starting = [m for m in of_kind("turn") if not m.action.ends_at]
    buses = len({bus.run.bus for bus in page.buses})
    is_closed = page.situation.loss == "closed"
    orders = (
        order("Turn", ending, places("at", (m.action.ends_at for m in ending for _ in m.trains))),
        order("Start", starting, places("from", (m.action.starts_at for m in starting))),
        order("Divert", of_kind("divert")),
        order("Cancel", of_kind("cancel")),
        order("Hold", of_kind("wait"), "for the reopening"),
        "" if is_closed else order("Run", of_kind("run"), "over the one track"),
        "Bring any train that is inside to a platform." if of_kind("caught") else "",
        f"Order {buses} {'bus' if buses == 1 else 'buses'}." if buses else "",
    )
    return " ".join(filter(None, orders))


def measure_words(case: Case, page: Page, service: Service, measure: Measure) -> tuple[str, str]:
    """An order of a word or two, and its particulars."""
    action, late = measure.action, whole(measure.late_min)
    end, start = (case.station[s].label if s else "" for s in action[1:])
    if action.kind == "turn":
        if not end:
            return "Start", f"from {start}"
        return "Turn", f"at {end}" + (f"; restart at {start}" if start else "")
    if action.kind == "wait":
        where = listed([case.station[station].label for station in measure.held_at], most=4)
        hold = f"{'at ' if where else ''}{where} {_hold_words(page, service, measure)}".strip()
        rest = (
            f"then end at {end}" if end else "",
            f"another set starts at {start}" if start else "",
        )
        return "Hold", "; ".join(filter(None, (hold, *rest)))
    if action.kind == "cancel":
        is_thinned = len(measure.trains) < len(service.trains)
        return ("Thin out", "by cancelling") if is_thinned else ("Cancel", "")
    return {
        "run": ("Run through", "on time" if late == "0" else f"up to {late} min late"),
        "caught": ("If caught inside,", "wait at a platform"),
        "divert": ("Divert", f"up to {late} min late"),
    }[action.kind]


def _hold_words(page: Page, service: Service, measure: Measure) -> str:
    """A rule by the time that is left, if only the last trains, in the second half, are held."""
    others = [other.due_min[1] for other in service.measures if other is not measure]
    left = ceil(page.situation.until - page.situation.start - measure.due_min[0])
    if others and max(others) < measure.due_min[0] and left <= measure.due_min[0]:
        return f"if due within {left} min of the reopening"
    return f"for the reopening, up to {whole(measure.late_min)} min"


def trains_words(service: Service, measure: Measure) -> str:
    """Such as "2 of 5: 217, 221"."""
    count, due = len(measure.trains), len(service.trains)
    if due == 1:
        return f"train {measure.trains[0]}"
    return f"all {due}" if count == due else f"{count} of {due}: {_first_few(measure.trains)}"


def _first_few(names: Sequence[str]) -> str:
    shown = names[:_MOST_TRAINS_NAMED]
    return ", ".join([*shown, "…"] if len(names) > len(shown) else shown)


def knock_on_words(services: Sequence[Service]) -> str:
    """What becomes of the trains that are not due over the stretch meanwhile."""
    measures = [m for service in services if service.towards is None for m in service.measures]
    counts: Counter[str] = Counter()
    for measure in measures:
        counts[_KNOCK_ON.get(measure.action.kind, "late")] += len(measure.trains)
    if not counts:
        return ""
    return f"Knock-on to other trains: {listed([f'{n} {how}' for how, n in counts.items()])}."


def minutes_words(minutes: Sequence[float]) -> str:
    """Such as "8–14 min"."""
    if not minutes:
        return ""
    return "–".join(dict.fromkeys(whole(end(minutes)) for end in (min, max))) + " min"


def leaves_as_words(pair: TurningPair) -> str:
    """Such as "Local (3), Express (1)"."""
    is_mixed = len(pair.leaves_as) > 1
    names = ((kind or "Put away", count) for kind, count in pair.leaves_as)
    return ", ".join(f"{name} ({count})" if is_mixed else name for name, count in names)


def pairs_words(pair: TurningPair) -> str:
    """Such as "215→210, 221→216"."""
    return _first_few([f"{train}→{forms}" if forms else train for train, forms in pair.trains])


def bus_order_words(case: Case, page: Page) -> str:
    """Such as "Send 6 to A and 4 to B."."""
    sent = [f"{count} to {case.station[station].label}" for station, count in bus_starts(page)]
    return f"Send {listed(sent, most=len(sent))}."


def recovery_words(page: Page) -> str:
    """How long after the reopening the timetable is kept again."""
    after = 0 if page.normal_at is None else round(page.normal_at - page.situation.until)
    if after <= 0:
        return "At once"
    return f"{after} min" if after < 120 else f"{after // 60} h {after % 60:02} min"


def places_that_save(book: Book) -> list[TurningPlace]:
    """The turning places that save passengers' minutes, or without journeys money."""
    return [
        place
        for place in book.turning_places
        if (place.saved_cost if place.saved_passenger_min is None else place.saved_passenger_min)
        > 0
    ]


def turning_place_words(case: Case, book: Book) -> str:
    """Where one more turning place would save most. Empty if none was tried."""
    if not book.turning_places:
        return ""
    if not (saving := places_that_save(book)):
        return "None of the stations tried would save anything as a turning place."
    best, minutes = saving[0], saving[0].saved_passenger_min
    saved = (
        money(case, best.saved_cost) if minutes is None else counted(minutes, "passenger minute")
    )
    return (
        f"One more turning place would save most at {case.station[best.station].label}: {saved} "
        f"each time that {stretch_name(case, best.situation)} closes at its worst time."
    )
