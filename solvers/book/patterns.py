"""From one plan's trains to the pattern that holds for any such incident."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from statistics import median
from typing import Literal, NamedTuple

from solvers.book.pages import Page
from solvers.railway import DAY_MIN, Case
from solvers.response import TimedAssignment
from solvers.track.timetable import planned_runs
from solvers.track.track import track_of

_ON_TIME_MIN = 1.0


class Action(NamedTuple):
    """To `wait` is to be held for the reopening; a `caught` train does so inside the stretch.

    A train that waits can also end short, while another set runs the rest of its route.
    """

    kind: Literal["run", "wait", "caught", "divert", "turn", "cancel"]
    ends_at: str | None = None
    """Where a turned train ends short."""
    starts_at: str | None = None
    """Where it starts, or starts again, with another set."""


class _Train(NamedTuple):
    due_min: float
    id: str
    late_min: float
    held_at: str | None


@dataclass(frozen=True, slots=True)
class Measure:
    """What some trains of a service all do."""

    action: Action
    trains: tuple[str, ...]
    """In the order in which they are due."""
    held_at: tuple[str, ...]
    """The stations at which they wait longest."""
    late_min: float
    """Of the latest of them."""
    due_min: tuple[float, float]
    """How long into the incident the first and the last of them are due on the stretch."""


@dataclass(frozen=True, slots=True)
class Service:
    """The trains of one type that are due over the stretch in one direction."""

    type: str
    towards: str | None
    """An end of the stretch. None for trains that change though they are not due over it."""
    measures: tuple[Measure, ...]
    """The commonest first."""

    @property
    def trains(self) -> tuple[str, ...]:
        return tuple(train for measure in self.measures for train in measure.trains)


@dataclass(frozen=True, slots=True)
class TurningPair:
    """The sets that end short at a station as one type of train."""

    station: str
    arrives_as: str
    leaves_as: tuple[tuple[str | None, int], ...]
    """How many leave as each type, the commonest first. The type is None for those put away."""
    trains: tuple[tuple[str, str | None], ...]
    stands_min: tuple[float, ...]


@dataclass(frozen=True, slots=True)
class BusLink:
    """The buses between two stations, both ways."""

    ends: tuple[str, str]
    buses: int
    runs: int
    first_min: float
    """From the start of the incident to the first departure."""
    ride_min: float
    passengers: float


def services(case: Case, page: Page) -> list[Service]:
    """What each line of service does, direction by direction."""
    changed = {(a.train, a.day): a for a in page.trains}
    due = dict(_due(case, page))
    groups: dict[tuple[str | None, str], dict[Action, list[_Train]]] = {}
    for train, day in {**due, **changed}:
        own, (towards, since) = changed.get((train, day)), due.get((train, day), (None, 0.0))
        action = _action(case, page, own, is_due=bool(towards)) if own else Action("run")
        if towards or action.kind != "run" or (own and own.added_min >= _ON_TIME_MIN):
            group = groups.setdefault((towards, case.train[train].type), defaultdict(list))
            late_min, held_at = (own.added_min, _held_at(own)) if own else (0.0, None)
            group[action].append(_Train(since, train, late_min, held_at))
    found = []
    for (towards, kind), actions in groups.items():
        measures = (_measure(action, own) for action, own in actions.items())
        ranked = sorted(measures, key=lambda m: (m.action.kind == "caught", -len(m.trains)))
        found.append(Service(kind, towards, tuple(ranked)))
    return sorted(found, key=lambda s: (s.towards is None, s.towards or "", s.type))


def _measure(action: Action, own: list[_Train]) -> Measure:
    due_min, trains, late_min, stations = zip(*sorted(own), strict=True)
    held_at = tuple(dict.fromkeys(filter(None, stations)))
    return Measure(action, trains, held_at, max(late_min), (due_min[0], due_min[-1]))


def _held_at(own: TimedAssignment) -> str | None:
    holds = [order for order in own.orders if order.action == "hold"]
    longest = max(holds, key=lambda order: (order.until or order.time) - order.time, default=None)
    return longest.station if longest else None


def _due(case: Case, page: Page) -> Iterator[tuple[tuple[str, int], tuple[str, float]]]:
    """The trains due on the stretch meanwhile: the end they make for, and how soon they are due."""
    situation, track = page.situation, track_of(case)
    stations = situation.stretch.stations
    towards = {}
    for arc in track.arcs(stations[0], situation.stretch.segments):
        towards[arc], towards[arc ^ 1] = stations[-1], stations[0]
    for run in planned_runs(case).values():
        for k, arc in enumerate(run.arcs):
            day, since = divmod(run.departs[k] - situation.start, DAY_MIN)
            is_due = arc in towards and since < situation.until - situation.start
            if is_due and case.train[run.train].runs_on(-int(day)):
                yield (run.train, -int(day)), (towards[arc], float(since))
                break


def _action(case: Case, page: Page, own: TimedAssignment, *, is_due: bool) -> Action:
    if not own.parts:
        return Action("cancel")
    situation, train = page.situation, case.train[own.train]
    inner = situation.stretch.stations[1:-1] if situation.loss == "closed" else ()
    calls = (call for part in own.parts for call in part.calls)
    if any(c.station in inner and c.arrives < situation.until <= c.departs for c in calls):
        return Action("caught")
    if own.outcome == "turned":
        ends = (p.calls[-1].station for p in own.parts if p.calls[-1].station != train.destination)
        starts = (p.calls[0].station for p in own.parts if p.calls[0].station != train.origin)
        crosses = any(situation.stretch.segments[0] in part.segments for part in own.parts)
        waits = is_due and crosses and situation.loss == "closed"
        return Action("wait" if waits else "turn", next(ends, None), next(starts, None))
    if own.outcome == "diverted":
        return Action("divert")
    if situation.loss == "closed" and own.stopped_by:
        return Action("wait")
    return Action("run")


def turning_pairs(case: Case, page: Page) -> list[TurningPair]:
    """Which trains form which, wherever one ends short of its destination."""
    leaves = {
        (a.train, p.calls[0].station): p.calls[0].departs for a in page.trains for p in a.parts
    }
    groups = defaultdict(list)
    for own in page.trains:
        train = case.train[own.train]
        for part in own.parts:
            if (end := part.calls[-1]).station != train.destination:
                departs = leaves.get((part.forms or "", end.station))
                kind = case.train[part.forms].type if part.forms else None
                stands = None if departs is None else departs - end.arrives
                groups[end.station, train.type].append(
                    (end.arrives, train.id, part.forms, kind, stands)
                )
    pairs = (
        TurningPair(
            *key,
            leaves_as=tuple(Counter(kind for *_, kind, _ in turns).most_common()),
            trains=tuple((train, forms) for _, train, forms, *_ in sorted(turns)),
            stands_min=tuple(stands for *_, stands in turns if stands is not None),
        )
        for key, turns in groups.items()
    )
    return sorted(pairs, key=lambda pair: (pair.station, -len(pair.trains), pair.arrives_as))


def bus_starts(page: Page) -> list[tuple[str, int]]:
    """The stations to which the buses are sent, each with how many, the most first."""
    runs = sorted((bus.run for bus in page.buses), key=lambda run: -run.departs)
    return Counter({run.bus: run.origin for run in runs}.values()).most_common()


def bus_links(page: Page) -> list[BusLink]:
    """The busiest first."""
    by_ends = defaultdict(list)
    for bus in page.buses:
        first, second = sorted((bus.run.origin, bus.run.destination))
        by_ends[first, second].append(bus)
    links = (
        BusLink(
            ends,
            buses=len({bus.run.bus for bus in own}),
            runs=len(own),
            first_min=min(bus.run.departs for bus in own) - page.situation.start,
            ride_min=median(bus.run.arrives - bus.run.departs for bus in own),
            passengers=sum(bus.passengers for bus in own),
        )
        for ends, own in by_ends.items()
    )
    return sorted(links, key=lambda link: -link.passengers)
