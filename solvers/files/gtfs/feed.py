"""A feed, from which a case can be made for any of its days."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from math import ceil, floor, inf

from solvers.files.gtfs.agencies import read_agencies
from solvers.files.gtfs.assembly import CaseBuilder
from solvers.files.gtfs.continuations import Continuations
from solvers.files.gtfs.departures import DatedTrain, Timetable
from solvers.files.gtfs.network import infer_networks
from solvers.files.gtfs.places import read_places
from solvers.files.gtfs.runs import Run, read_runs
from solvers.files.gtfs.services import ServiceCalendar, busy_day
from solvers.files.gtfs.settling import settled_runs
from solvers.files.gtfs.tables import Tables
from solvers.files.gtfs.trips import Trip, read_trips
from solvers.files.gtfs.zones import station_zones, zone_named
from solvers.files.problem_log import refusal
from solvers.files.sheets.sheet import Sheet, UnreadableSheet
from solvers.railway import Case, Settings, without_cycle_collection
from solvers.railway.times import DAY_MIN, format_clock
from solvers.words import counted

Progress = Callable[[float, str], None]
"""Called with the share done, and what is being done. It cancels the import by raising."""


def no_progress(share: float, words: str) -> None:
    """Ignore a report of progress."""


class Feed:
    """A GTFS feed. Making one reads only its trips and calendars, and may raise `InputError`."""

    def __init__(self, sheets: Sequence[Sheet | UnreadableSheet], name: str) -> None:
        """Read the feed's trips and calendars, but not yet its timetable.

        Args:
            sheets: The feed's files, as `solvers.files.sheets.sources.sheets_at` gives them.
            name: What to call the feed, unless it has just one agency.

        Raises:
            InputError: A table cannot be read, or no train runs on any day.
        """
        tables = Tables(sheets)
        agencies = read_agencies(tables)
        self.name = agencies.name or name
        self.time_zone: str = agencies.time_zone
        """That of its times, such as Europe/Paris. Blank if the feed does not say."""
        self._sheets = sheets
        self._trips = read_trips(tables)
        if not self._trips:
            remedy = "Use a feed with trains, metros or trams, or check route_type in routes.txt."
            raise refusal(name, "The feed has no rail trips.", remedy)
        self._calendar = ServiceCalendar(tables)
        self._notes = tables.notes
        trains: Counter[str] = Counter()
        for trip in self._trips.values():
            trains[trip.service] += len(trip.starts) or 1
        self.days: Mapping[date, int] = self._calendar.trains_by_day(trains)
        """The number of trains on each day that has some, in order of date."""
        if not self.days:
            remedy = "Check that the calendar has the service_id values of trips.txt."
            raise refusal(name, "No train of the feed runs on any day.", remedy)
        self.busy_day: date = busy_day(self.days)
        """A typical day among the busy ones."""

    @without_cycle_collection()
    def to_case(
        self,
        day: date | None = None,
        start: float | None = None,
        end: float | None = None,
        progress: Progress = no_progress,
    ) -> Case:
        """Make a case of a day's trains that run at any time from `start` to `end`, kept whole.

        Trains of the days before and after that run then are included.

        Args:
            day: One of the feed's `days`. None is its `busy_day`.
            start: In minutes after midnight. None is the start of the day.
            end: Likewise. None is the end of the day, and one before `start` is on the next day.
            progress: Called with the share done and what is being done. It cancels the import by
                raising.

        Returns:
            The case. Its `notes` say what was left out or mended.

        Raises:
            InputError: The timetable cannot be read, or no train runs then.
        """
        day = day or self.busy_day
        self._require_service(day)
        if start is not None and end is not None and end < start:
            end += DAY_MIN
        tables = Tables(self._sheets)
        reading = _stage(progress, 0, 0.65, "Reading the timetable")
        reading(0)
        runs = read_runs(tables, self._trips, read_places(tables), reading)
        runs = settled_runs(tables, runs, self._calendar.ever_runs)
        trains = self._trains(tables, runs, day, start, end)
        departures = [train.departure for train in trains]
        zones = station_zones(tables, runs.values(), self.time_zone)
        laying = _stage(progress, 0.65, 0.2, "Laying the track")
        networks = infer_networks(tables, runs, laying)

        progress(0.85, "Estimating tracks, sets, passengers and costs")
        if start is None:
            start = 60 * floor(min(departures[0].run[0].departs, inf if end is None else end) / 60)
        if end is None:
            end = 60 * ceil(max(run[-1].arrives for _, run in departures) / 60)
        settings = Settings(
            name=f"{self.name}, {day}",
            note=f"From a GTFS feed, for {day:%A} {day}; the track is inferred from it, "
            "and lengths, speeds, capacities, tracks, sets, passengers and costs are estimates.",
            period_start=start,
            period_end=end,
            service_day=day,
            time_zone=self.time_zone,
        )
        notes = [*self._notes, *tables.notes]
        case = CaseBuilder(networks, trains, zones).case(
            settings, min(end - start, DAY_MIN) / 60, notes
        )
        progress(1, "Done")
        return case

    def runs(self, trip_id: str, day: date) -> bool:
        """Tell whether a rail trip runs on a day.

        Args:
            trip_id: Its id in the feed.
            day: The service day.

        Returns:
            False also if the feed has no such trip.
        """
        return trip_id in self._trips and self._calendar.runs(self._trips[trip_id].service, day)

    def _require_service(self, day: date) -> None:
        if day not in self.days:
            cause = f"No train runs on {day}. The feed covers {min(self.days)} to {max(self.days)}."
            trains = counted(self.days[self.busy_day], "train")
            raise refusal(self.name, cause, f"Choose a day such as {self.busy_day}, with {trains}.")

    def _trains(
        self,
        tables: Tables,
        runs: Mapping[Trip, Run],
        day: date,
        start: float | None,
        end: float | None,
    ) -> list[DatedTrain]:
        continuations = Continuations(tables, self._trips, runs)
        timetable = Timetable(runs, self._calendar, continuations, zone_named(self.time_zone))
        if trains := timetable.trains(day, start, end, tables):
            return trains
        if not (departures := timetable.on(day)):
            cause = f"No trip on {day} has two stations and a time."
            raise refusal(self.name, cause, "Check stop_times.txt, or choose another day.")
        first = format_clock(departures[0].run[0].departs)
        last = format_clock(max(run[-1].arrives for _, run in departures))
        cause = f"No train runs in that window. On {day} they run from {first} to {last}."
        raise refusal(self.name, cause, "Widen the window.")


def _stage(progress: Progress, first: float, width: float, words: str) -> Callable[[float], None]:
    """Reports the share done of one stage as a share of the whole."""
    return lambda share: progress(first + width * share, words)
