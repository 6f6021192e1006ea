"""Where one more turning place would save most.

It splits its stretch, so that an incident closes only one of the two parts. Each part is taken to
be hit in proportion to its length.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from solvers.book.pages import Page
from solvers.book.situations import Situation, Stretch
from solvers.railway import Case


@dataclass(frozen=True, slots=True)
class TurningPlace:
    """What turning trains at a station would save, each time that its stretch closes."""

    station: str
    situation: Situation
    """The closure of the whole stretch, with which it is compared."""
    saved_passenger_min: float | None
    saved_cost: float


def worst_closures(pages: Sequence[Page], count: int) -> list[Page]:
    """Of ranked pages, the worst closure of each stretch that has a station inside it."""
    worst: dict[Stretch, Page] = {}
    for page in pages:
        if page.situation.loss == "closed" and page.situation.stretch.stations[1:-1]:
            worst.setdefault(page.situation.stretch, page)
    return list(worst.values())[:count]


def splits(whole: Situation) -> Iterator[tuple[Situation, Situation]]:
    """For each station inside a stretch, the same incident on either side of it."""
    stations, segments = whole.stretch.stations, whole.stretch.segments
    for k, station in enumerate(stations[1:-1], 1):
        split = replace(whole, new_turning_place=station)
        yield (
            replace(split, stretch=Stretch(stations[: k + 1], segments[:k])),
            replace(split, stretch=Stretch(stations[k:], segments[k:])),
        )


def savings(
    case: Case, closures: Sequence[Page], found: Mapping[Situation, Page]
) -> tuple[TurningPlace, ...]:
    """Those whose two plans have been found and are sound, the greatest saving first."""
    places = (
        _saving(case, whole, found[first], found[second])
        for whole in closures
        for first, second in splits(whole.situation)
        if all(part in found and not found[part].faults for part in (first, second))
    )
    return tuple(sorted(places, key=lambda p: (-(p.saved_passenger_min or 0), -p.saved_cost)))


def _saving(case: Case, whole: Page, first: Page, second: Page) -> TurningPlace:
    first_km, whole_km = (
        sum(case.segment[name].length_km for name in page.situation.stretch.segments)
        for page in (first, whole)
    )
    share = first_km / whole_km if whole_km else 0.5
    minutes, cost = (
        before - share * one - (1 - share) * other
        for before, one, other in zip(whole.severity, first.severity, second.severity, strict=True)
    )
    station = first.situation.stretch.stations[-1]
    return TurningPlace(station, whole.situation, minutes if case.journeys else None, cost)
