"""Planning every situation, as one batch."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from threading import Event
from time import perf_counter
from typing import TYPE_CHECKING

from solvers.book.journal import BookJournal
from solvers.book.pages import Page, PagePlanner
from solvers.book.situations import (
    Situation,
    Stretch,
    peak_hours,
    situations,
    stretches,
    without_incident,
)
from solvers.book.turning_places import TurningPlace, savings, splits, worst_closures
from solvers.railway import DAY_MIN, BusFleet, Case, InputError, Problem, Scenario, require_fit
from solvers.response import run_batch
from solvers.results import Result, Summary, frame
from solvers.track.timetable import planned_runs
from solvers.words import counted

if TYPE_CHECKING:
    from pandas import DataFrame

DEFAULT_TIME_LIMIT_S = 4
_SHORTEST_MIN, _LONGEST_MIN = 30, DAY_MIN // 2
_FIGURES = "passenger_min", "affected", "stranded", "added_cost", "normal_at", "faults"


@dataclass(frozen=True, kw_only=True, repr=False)
class Book(Result):
    """The pages planned so far, the worst first: by passengers' minutes, and then by cost."""

    pages: tuple[Page, ...]
    stretches: tuple[Stretch, ...]
    """In the order of the line."""
    turning_places: tuple[TurningPlace, ...]
    """The stations that were tried as one more, the greatest saving first."""
    peak_hours: tuple[int, ...]
    minutes: float
    """How long each incident is taken to last."""
    buses: BusFleet
    done: int
    trials: int
    """How many plans there are to make. It grows by those for turning places, once it is known."""
    seconds: float

    def to_frame(self) -> "DataFrame":
        """A row for each page, with its situation and its figures."""

        def row(page: Page) -> list[object]:
            s, stations = page.situation, page.situation.stretch.stations
            figures = (getattr(page, name) for name in _FIGURES)
            return [stations[0], stations[-1], s.loss, s.period, s.start, s.until, *figures]

        columns = ["from", "to", "loss", "period", "start", "until", *_FIGURES]
        return frame(map(row, self.pages), columns)

    def _summary(self) -> Summary:
        worst = self.pages[0] if self.pages else None
        stations = worst.situation.stretch.stations if worst else ()
        return {
            "status": f"{self.done:,} of {counted(self.trials, 'plan')} made",
            "failed the check": sum(bool(page.faults) for page in self.pages),
            "worst": " to ".join(stations[:1] + stations[-1:]) or None,
            "its passenger minutes": worst.passenger_min if worst else None,
            "seconds": self.seconds,
        }


def compile_book(
    case: Case,
    scenario: Scenario | None = None,
    *,
    minutes: float = 120,
    turning_places_among: int = 0,
    processes: int | None = None,
    scheduler: str | None = None,
    folder: Path | None = None,
    time_limit_s: float = DEFAULT_TIME_LIMIT_S,
    replan_if_starved: bool = True,
    stop: Event | None = None,
    progress: Callable[[Book], None] = lambda _: None,
) -> Book:
    """Plan each stretch between turning places closed and on one track, in and out of the peak.

    It starts processes, so a script that calls it needs `if __name__ == "__main__"`.

    Args:
        case: The railway and its timetable. Its own incident is left out.
        scenario: The prices, buses and crowd. Its incident and pins are left out.
        minutes: How long each incident lasts.
        turning_places_among: On so many of the worst stretches, try each station as one more.
        processes: How many to run on this machine. None is one for each core.
        scheduler: The address of a Dask scheduler to run on instead.
        folder: Where to keep the pages, so that a later call goes on from them.
        time_limit_s: For each plan's search. There is a sound plan even at 0.
        replan_if_starved: Go beyond that limit where a busy machine left a search under half of it.
        stop: Set it from another thread to return what has been planned.
        progress: Is given the book so far, from time to time.

    Returns:
        The pages, the worst first, each with what the checker found.

    Raises:
        InputError: The case has no timetable, the scenario does not fit it, `minutes` is out of
            range, the workers cannot be reached or are lost, or the folder cannot be written to.
    """
    started, base = perf_counter(), without_incident(scenario or Scenario())
    _require_plannable(case, minutes)
    require_fit(case, base)
    journal = BookJournal(folder, case, base, time_limit_s) if folder else None
    found = journal.read() if journal else {}
    line, peak = tuple(stretches(case)), peak_hours(case)
    wanted = list(situations(case, line, minutes))

    def ranked() -> list[Page]:
        known = (found[situation] for situation in wanted if situation in found)
        return sorted(known, key=lambda page: page.severity, reverse=True)

    def to_split() -> list[Page]:
        pages = ranked()
        return worst_closures(pages, turning_places_among) if len(pages) == len(wanted) else []

    def parts() -> list[Situation]:
        return [part for page in to_split() for pair in splits(page.situation) for part in pair]

    def so_far() -> Book:
        trials = [*wanted, *parts()]
        return Book(
            pages=tuple(ranked()),
            stretches=line,
            turning_places=savings(case, to_split(), found),
            peak_hours=peak,
            minutes=minutes,
            buses=base.buses,
            done=sum(trial in found for trial in trials),
            trials=len(trials),
            seconds=perf_counter() - started,
        )

    run_batch(
        PagePlanner(case, base, time_limit_s, replan_if_starved).plan,
        (lambda: wanted, parts),
        found,
        journal=journal,
        processes=processes,
        scheduler=scheduler,
        stop=stop or Event(),
        progress=lambda: progress(so_far()),
    )
    return so_far()


def _require_plannable(case: Case, minutes: float) -> None:
    if not planned_runs(case):
        cause = "A contingency book needs trains with times, and this case has none."
        raise InputError([Problem(cause, "Add a timetable table, or import a GTFS feed.")])
    if not _SHORTEST_MIN <= minutes <= _LONGEST_MIN:
        cause = f"A book cannot plan for incidents of {minutes:g} minutes."
        raise InputError([Problem(cause, f"Give {_SHORTEST_MIN} to {_LONGEST_MIN}.")])
