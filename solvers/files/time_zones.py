"""Time zones, by their names in the tz database."""

from datetime import tzinfo
from functools import cache
from zoneinfo import ZoneInfo

from solvers.files.problem_log import quoted, refusal
from solvers.railway.problems import suggestion
from solvers.railway.zones import known_zones


@cache
def zone_names() -> tuple[str, ...]:
    """Every zone's name, in order."""
    return tuple(sorted(known_zones() - {"localtime", "Factory"}))


def named_zone(name: str, source: str) -> tzinfo | None:
    """The zone, in any letter case. None for a blank name; `InputError` for an unknown one."""
    if not (wanted := "_".join(name.casefold().split())):
        return None
    for known in zone_names():
        if known.casefold() == wanted:
            return ZoneInfo(known)
    remedy = f"{suggestion(name, zone_names())}Give one such as Europe/Paris."
    raise refusal(source, f"There is no time zone {quoted(name)}.", remedy)
