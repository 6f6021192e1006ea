"""A plan's pattern in a control room's words. Times count from the start of the incident."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from math import ceil

from dashboard.wording import money, whole
from solvers.book import Book, Measure, Page, Service, Situation, TurningPair
from solvers.railway import Case, clock
from solvers.words import counted, listed

LOSSES = {"closed": "Closed", "one_track": "One track"}
PERIODS = {"peak": "Peak", "off_peak": "Rest of day"}
_KNOCK_ON = {"turn": "cut short", "cancel": "cancelled", "divert": "diverted"}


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

    def count(*kinds: str) -> int:
        return sum(len(m.trains) for m in measures if m.action.kind in kinds)

    def share(*kinds: str) -> str:
        return "all trains" if count(*kinds) == due else f"{count(*kinds)} of {due} trains"

    places = Counter(s for m in measures for _ in m.trains for s in m.action[1:] if s)
    turning = listed([case.station[station].label for station, _ in places.most_common(2)])
    buses = len({bus.run.bus for bus in page.buses})
    orders = (
        (
            count("turn"),
            f"Turn {share('turn')}, {'mostly ' if len(places) > 2 else ''}at {turning}.",
        ),
        (count("divert"), f"Divert {share('divert')}."),
        (count("cancel"), f"Cancel {share('cancel')}."),
        (count("wait"), f"Hold {share('wait')} for the reopening."),
        (
            page.situation.loss == "one_track" and count("run"),
            f"Run {share('run')} over the one track.",
        ),
        (count("caught"), "See to any train that is caught inside."),
        (buses, f"Order {buses} {'bus' if buses == 1 else 'buses'}."),
    )
    return " ".join(words for is_given, words in orders if is_given)


def measure_words(case: Case, page: Page, service: Service, measure: Measure) -> tuple[str, str]:
    """An order of a word or two, and its particulars."""
    action, late = measure.action, whole(measure.late_min)
    if action.kind == "turn":
        end, start = (case.station[s].label if s else "" for s in action[1:])
        if not end:
            return "Start", f"from {start}"
        return "Turn", f"at {end}" + (f"; restart at {start}" if start else "")
    others = [other.due_min[1] for other in service.measures if other is not measure]
    if action.kind == "wait" and others and max(others) < measure.due_min[0]:
        last = ceil(page.situation.until - page.situation.start - measure.due_min[0])
        return "Hold", f"if due in the last {last} min"
    if action.kind == "cancel":
        is_thinned = len(measure.trains) < len(service.trains)
        return ("Thin out", "by cancelling") if is_thinned else ("Cancel", "")
    return {
        "run": ("Run through", "on time" if late == "0" else f"up to {late} min late"),
        "wait": ("Hold", f"for the reopening, up to {late} min"),
        "caught": ("If caught inside,", "wait at a platform"),
        "divert": ("Divert", f"up to {late} min late"),
    }[action.kind]


def share_words(service: Service, measure: Measure) -> str:
    count, due = len(measure.trains), len(service.trains)
    if due == 1:
        return counted(count, "train")
    return f"all {due}" if count == due else f"{count} of {due}"


def knock_on_words(services: Sequence[Service]) -> str:
    """What becomes of the trains that are not due over the stretch meanwhile."""
    measures = [m for service in services if service.towards is None for m in service.measures]
    counts: Counter[str] = Counter()
    for measure in measures:
        counts[_KNOCK_ON.get(measure.action.kind, "late")] += len(measure.trains)
    if not counts:
        return ""
    return f"Expect other trains to feel it: {listed([f'{n} {how}' for how, n in counts.items()])}."


def minutes_words(minutes: Sequence[float]) -> str:
    """Such as "8–14 min"."""
    if not minutes:
        return ""
    return "–".join(dict.fromkeys(whole(end(minutes)) for end in (min, max))) + " min"


def examples(pair: TurningPair) -> str:
    shown = [f"{train} → {forms}" if forms else train for train, forms in pair.trains[:2]]
    return ", ".join([*shown, "…"] if pair.trains[2:] else shown)


def recovery_words(page: Page) -> str:
    """How long after the reopening the timetable is kept again."""
    if page.normal_at is None:
        return "–"
    return f"{whole(max(0, page.normal_at - page.situation.until))} min"


def turning_place_words(case: Case, book: Book) -> str:
    """Where one more turning place would save most. Empty if none was tried."""
    if not book.turning_places:
        return ""
    best = book.turning_places[0]
    minutes = best.saved_passenger_min
    if (best.saved_cost if minutes is None else minutes) <= 0:
        return "None of the stations tried would save anything as a turning place."
    saved = (
        money(case, best.saved_cost) if minutes is None else counted(minutes, "passenger minute")
    )
    return (
        f"One more turning place would save most at {case.station[best.station].label}: {saved} "
        f"each time that {stretch_name(case, best.situation)} closes at its worst time."
    )
