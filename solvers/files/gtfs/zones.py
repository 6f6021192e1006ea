"""The feed's time zones, and the days on which their clocks change."""

from collections import Counter
from collections.abc import Iterable
from datetime import date, datetime, time, tzinfo
from zoneinfo import ZoneInfo

from solvers.files.gtfs.places import Place
from solvers.files.gtfs.runs import Run, shifted
from solvers.files.gtfs.tables import Tables
from solvers.files.problem_log import quoted
from solvers.railway.times import DAY_MIN, to_the_second
from solvers.railway.zones import is_zone
from solvers.words import counted, listed


def zone_named(name: str) -> tzinfo | None:
    """None for a blank or unknown name."""
    return ZoneInfo(name) if is_zone(name) else None


def station_zones(tables: Tables, runs: Iterable[Run], feed_zone: str) -> dict[Place, str]:
    """The zone of each station whose own clock is not the timetable's, with a note on them."""
    usual = "", feed_zone
    own = list(
        dict.fromkeys(v.place for run in runs for v in run if v.place.time_zone not in usual)
    )
    if unknown := [place for place in own if not zone_named(place.time_zone)]:
        cause = f"There is no time zone {quoted(unknown[0].time_zone)}. Such names are ignored."
        rows = [place.row for place in unknown]
        tables.note_rows("stops", rows, cause, "Give one such as Europe/Paris.")
    zones = {place: place.time_zone for place in own if place not in unknown}
    if zones:
        counts = sorted(Counter(zones.values()).items())
        others = listed([f"{zone} at {counted(count, 'station')}" for zone, count in counts])
        cause = (
            f"All times are in {feed_zone or 'the zone of the agency'}, but clocks show {others}."
        )
        remedy = "Give the times of closures in the timetable's zone too."
        tables.note_rows("stops", [place.row for place in zones], cause, remedy)
    return zones


class WallClock:
    """Turns a service day's times into those that clocks show.

    GTFS counts from 12 hours before noon, so the two differ where the clocks change in between.
    """

    def __init__(self, zone: tzinfo | None, day: date) -> None:
        self._zone = zone
        self._noon = datetime.combine(day, time(12), zone)

    def is_steady_until(self, minutes: float) -> bool:
        """Whether the clocks show the feed's own times, from the day's start until then."""
        return not (self._ahead_min(0) or self._ahead_min(minutes))

    def shown(self, run: Run) -> Run:
        """A run by the clocks. If they go back under way, it stays on the one by which it left."""
        first, last = self._ahead_min(run[0].departs), self._ahead_min(run[-1].arrives)
        if last <= first:
            return shifted(run, first)

        def shown(minutes: float) -> float:
            return to_the_second(minutes + self._ahead_min(minutes))

        return [v._replace(arrives=shown(v.arrives), departs=shown(v.departs)) for v in run]

    def _ahead_min(self, minutes: float) -> float:
        """How far the clocks are ahead of the feed's count, at one of its times."""
        if self._zone is None:
            return 0
        then = self._noon.timestamp() + 60 * (minutes - DAY_MIN / 2)
        # Times in one zone are subtracted as its clocks show them.
        since_noon = datetime.fromtimestamp(round(then), self._zone) - self._noon
        return round(since_noon.total_seconds() / 60 + DAY_MIN / 2 - minutes)
