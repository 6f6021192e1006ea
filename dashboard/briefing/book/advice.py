"""What to announce in each zone. It names no train, so that it holds on any day."""

from collections.abc import Iterator
from typing import NamedTuple

from solvers.book import Page, Zone, bus_links, turning_pairs, zones
from solvers.railway import Case
from solvers.words import listed

_ROUNDED_MIN = 5


class Announcement(NamedTuple):
    where: str
    words: str
    delay: str


def announcements(case: Case, page: Page) -> list[Announcement]:
    return [
        Announcement(
            _where(case, page, zone),
            " ".join(_sentences(case, page, zone)),
            _delay_words(zone.delay_min),
        )
        for zone in zones(case, page)
    ]


def _delay_words(minutes: float | None) -> str:
    return "–" if minutes is None else f"{_ROUNDED_MIN * round(minutes / _ROUNDED_MIN)} min"


def _where(case: Case, page: Page, zone: Zone) -> str:
    if zone.side is None:
        return "Inside the stretch" if zone.is_approaching else "Going away from the stretch"
    first, *_, last = page.situation.stretch.stations
    here, across = (
        case.station[s].label for s in (zone.side, last if zone.side == first else first)
    )
    return f"At {here}" if zone.is_terminus else f"{here} side, towards {across}"


def _sentences(case: Case, page: Page, zone: Zone) -> Iterator[str]:
    is_closed = page.situation.loss == "closed"
    first, *_, last = page.situation.stretch.stations
    turning = {pair.station for pair in turning_pairs(case, page)}
    is_thinned = any(train.outcome in ("turned", "cancelled") for train in page.trains)
    if not zone.is_approaching:
        yield f"Trains run, but some are late{' or missing' if is_thinned else ''}."
        return
    if is_closed and zone.side is None:
        yield "No trains until the line reopens."
    elif is_closed:
        yield f"No trains between {case.station[first].label} and {case.station[last].label}."
    elif zone.side in turning:
        yield f"Some trains end at {case.station[zone.side].label}; change there for a through one."
    elif is_thinned:
        yield "Fewer trains run, as only one track is open."
    else:
        yield "Trains run, but may wait, as only one track is open."
    if zone.goes_round:
        yield "Go round by another line."
    if zone.bus_stops:
        yield f"Buses run {_bus_routes(case, page, zone)}; seats are limited."
    unserved = (
        set() if zone.side else set(page.situation.stretch.stations[1:-1]) - {*zone.bus_stops}
    )
    if is_closed and not zone.goes_round and not zone.bus_stops:
        yield "Use other transport if you can."
    elif is_closed and zone.bus_stops and unserved:
        yield "From the other stations, use other transport."


def _bus_routes(case: Case, page: Page, zone: Zone) -> str:
    """Such as "from A to B and C, and from D to E"."""
    links = [link.ends for link in bus_links(page)]

    def route(stop: str) -> str:
        far = [case.station[b if a == stop else a].label for a, b in links if stop in (a, b)]
        return f"from {case.station[stop].label} to {listed(far)}"

    return ", and ".join(map(route, zone.bus_stops))
