"""What to announce in each zone. It names no train, so that it holds on any day."""

from collections.abc import Iterator
from typing import NamedTuple

from solvers.book import Page, Zone, turning_pairs, zones
from solvers.railway import Case
from solvers.words import listed

_ROUNDED_MIN = 5


class Announcement(NamedTuple):
    where: str
    words: str
    delay_min: int


def announcements(case: Case, page: Page) -> list[Announcement]:
    return [
        Announcement(
            _where(case, page, zone),
            " ".join(_sentences(case, page, zone)),
            _ROUNDED_MIN * round(zone.delay_min / _ROUNDED_MIN),
        )
        for zone in zones(case, page)
    ]


def _where(case: Case, page: Page, zone: Zone) -> str:
    if zone.side is None:
        return "Inside the stretch" if zone.is_approaching else "Going away from the stretch"
    first, *_, last = page.situation.stretch.stations
    here, across = (
        case.station[s].label for s in (zone.side, last if zone.side == first else first)
    )
    return f"{here} side, towards {across}"


def _sentences(case: Case, page: Page, zone: Zone) -> Iterator[str]:
    is_closed = page.situation.loss == "closed"
    first, *_, last = page.situation.stretch.stations
    turns = any(pair.station == zone.side for pair in turning_pairs(case, page))
    if not zone.is_approaching:
        yield "Trains run, but some are late or missing."
        return
    if zone.side is None:
        yield "No trains until the line reopens." if is_closed else "Trains run, with long gaps."
    elif is_closed:
        yield f"No trains between {case.station[first].label} and {case.station[last].label}."
    elif turns:
        yield f"Some trains end at {case.station[zone.side].label}; change there for the next."
    else:
        yield "Trains run through, but may wait for the single track."
    if zone.goes_round:
        yield "Go round by another line."
    if zone.bus_stops:
        stops = listed([case.station[stop].label for stop in zone.bus_stops], most=5)
        yield f"Buses leave from {stops}; seats are limited."
    elif is_closed and not zone.goes_round:
        yield "Use other transport if you can."
