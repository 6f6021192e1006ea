"""What a feed's operators have in common."""

from typing import NamedTuple

from solvers.files.gtfs.tables import Tables
from solvers.files.gtfs.zones import zone_named
from solvers.files.problem_log import quoted
from solvers.railway import InputError


class Agencies(NamedTuple):
    """Each value is blank where the feed does not give it."""

    name: str
    """Blank too if there are several."""
    time_zone: str


def read_agencies(tables: Tables) -> Agencies:
    """A faulty agency file is no reason to refuse a feed, so its faults become notes."""
    try:
        rows = list(tables.rows("agency"))
    except InputError as error:
        tables.note_refusal(error)
        return Agencies("", "")
    names = {row.values.get("agency_name", "") for row in rows}
    zones = {row.number: zone for row in rows if (zone := row.values.get("agency_timezone"))}
    zone = next(iter(zones.values()), "")
    if zone and not zone_named(zone):
        cause = f"There is no time zone {quoted(zone)}, so changes of the clocks are not known."
        tables.note_rows("agency", [min(zones)], cause, "Give one such as Europe/Paris.")
    others = [number for number, other in zones.items() if other != zone]
    cause = f"A feed has one time zone, so all times are taken to be in the first, {zone}."
    tables.note_rows("agency", others, cause, "Give all agencies the same agency_timezone.")
    return Agencies(names.pop() if len(names) == 1 else "", zone)
