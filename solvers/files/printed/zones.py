"""Timetables in local time, whose stations name their zones, as in "Chicago (CT)"."""

import re
from collections.abc import Sequence

from solvers.files.printed.grid import Findings, Remark
from solvers.files.printed.trains import ListedStation, Listing
from solvers.railway.times import DAY_MIN

_HOURS = {"PT": -8, "MT": -7, "CT": -6, "ET": -5, "AT": -4, "WET": 0, "CET": 1, "EET": 2}
_ZONE = re.compile(rf"\(({'|'.join(_HOURS)})\)")


def put_in_one_zone(listings: Sequence[Listing], findings: Findings) -> None:
    """Give all times by the clock that is furthest ahead. A zone holds until the next is named."""
    zones: dict[ListedStation, str] = {}
    for listing in listings:
        named = {s: found[1] for s in listing.stations if (found := _ZONE.search(s.name))}
        zone = next(iter(named.values()), "")
        for station in listing.stations if named else ():
            zones[station] = zone = named.get(station, zone)
    if len(set(zones.values())) < 2:
        return
    ahead = max(zones.values(), key=_HOURS.__getitem__)
    moved = Remark(
        f"The case is in {ahead}, so the local times of these stations are moved",
        "Remove the zones from the names if all times are by one clock.",
    )
    shifts = {s: 60 * (_HOURS[ahead] - _HOURS[zone]) for s, zone in zones.items() if zone != ahead}
    for station in shifts:
        findings.note(moved, station.name, station.place)
    for call in (call for x in listings for train in x.trains for call in train.calls):
        for time in call.times:
            later = time.minutes + shifts.get(call.station, 0)
            time.minutes = later % DAY_MIN if time.minutes < DAY_MIN else later
