"""Stations whose own clocks differ from the timetable's."""

from __future__ import annotations

from datetime import date, datetime, time
from functools import cache
from typing import TYPE_CHECKING
from zoneinfo import ZoneInfo, available_timezones

if TYPE_CHECKING:
    from solvers.railway.case import Case


@cache
def known_zones() -> frozenset[str]:
    """The names in the tz database. Listing them reads many files, so it is done once."""
    return frozenset(available_timezones())


def is_zone(name: str) -> bool:
    """Whether the tz database has a zone of just that name."""
    return bool(name) and name in known_zones()


def local_lead_min(case: Case, station: str) -> int:
    """How far a station's clocks are ahead of the timetable's at noon. 0 where that is unknown."""
    zones = case.station[station].time_zone, case.settings.time_zone
    if not all(map(is_zone, zones)):
        return 0
    noon = datetime.combine(case.settings.service_day or date.today(), time(12), ZoneInfo(zones[1]))
    there = noon.astimezone(ZoneInfo(zones[0]))
    return round((there.replace(tzinfo=None) - noon.replace(tzinfo=None)).total_seconds() / 60)


def local_time_words(case: Case, station: str) -> str:
    """Such as "local time −1 h", or nothing where the timetable's clock is the local one."""
    lead_min = local_lead_min(case, station)
    return f"local time {'+' if lead_min > 0 else '−'}{abs(lead_min) / 60:g} h" if lead_min else ""
