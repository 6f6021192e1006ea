"""Closing every stretch in turn, and then pairs among the worst."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, fields
from itertools import combinations
from pathlib import Path
from threading import Event
from time import perf_counter
from typing import TYPE_CHECKING

from solvers.railway import Case, Scenario
from solvers.repathing import solve
from solvers.response.weak_spots.batch import run_batch
from solvers.response.weak_spots.journal import Journal
from solvers.response.weak_spots.spots import Closed, ClosureTrial, WeakSpot, stretches
from solvers.results import Result, Summary, attribute_frame
from solvers.words import counted

if TYPE_CHECKING:
    from pandas import DataFrame

# Starting processes takes longer than so few trials.
_FEW_TRIALS = 20


@dataclass(frozen=True, kw_only=True, repr=False)
class Scan(Result):
    """The weak spots found so far, the worst first."""

    singles: tuple[WeakSpot, ...]
    pairs: tuple[WeakSpot, ...]
    stretches: Mapping[str, tuple[str, ...]]
    """For each segment that is tried, all those of its chain of plain stations."""
    trials: int
    """How many there are to make in all."""
    seconds: float

    @property
    def done(self) -> int:
        return len(self.singles) + len(self.pairs)

    def to_frame(self) -> "DataFrame":
        """A row for each of the `singles` and then the `pairs`, with the fields of a `WeakSpot`."""
        columns = [field.name for field in fields(WeakSpot)]
        return attribute_frame((*self.singles, *self.pairs), columns)

    def _summary(self) -> Summary:
        worst = max((*self.singles, *self.pairs), key=lambda spot: spot.severity, default=None)
        return {
            "status": f"{self.done:,} of {counted(self.trials, 'closure')} tried",
            "worst": " and ".join(worst.closed) if worst else None,
            "its added cost": worst.added_cost if worst else None,
            "its cancelled trains": worst.cancelled if worst else None,
            "seconds": self.seconds,
        }


def scan(
    case: Case,
    scenario: Scenario | None = None,
    *,
    pairs_among: int = 0,
    processes: int | None = None,
    scheduler: str | None = None,
    folder: Path | None = None,
    time_limit_s: float = 10,
    stop: Event | None = None,
    progress: Callable[[Scan], None] = lambda _: None,
) -> Scan:
    """Close each used stretch for the whole period, on top of the closures that last as long.

    It starts processes, so a script that calls it needs `if __name__ == "__main__"`.

    Args:
        case: The railway and its trains.
        scenario: The closures, prices and pins. None is the case's own closures.
        pairs_among: Also close every pair among so many of the worst.
        processes: How many to run on this machine. None is one for each core.
        scheduler: The address of a Dask scheduler to run on instead.
        folder: Where to keep the results, so that a later call goes on from them.
        time_limit_s: For each closure.
        stop: Set it from another thread to return what has been found.
        progress: Is given the scan so far, from time to time.

    Returns:
        What each closure does, the worst first.

    Raises:
        InputError: The scenario does not fit the case, the workers cannot be reached or are lost,
            or the folder cannot be written to.
    """
    started, scenario, stop = perf_counter(), lasting(case, scenario or Scenario()), stop or Event()
    usual = solve(case, scenario, time_limit_s=time_limit_s)
    trial = ClosureTrial(case, scenario, usual.cost - usual.penalty, time_limit_s)
    chains, journal = stretches(case, usual), Journal(folder, case, scenario) if folder else None
    found = journal.read() if journal else {}
    singles: list[Closed] = [(name,) for name in chains]
    paired = min(pairs_among, len(chains))

    def ranked(trials: Iterable[Closed]) -> tuple[WeakSpot, ...]:
        known = (found[closed] for closed in trials if closed in found)
        return tuple(sorted(known, key=lambda spot: spot.severity, reverse=True))

    def pairs() -> list[Closed]:
        worst = ranked(singles)
        names = sorted(spot.closed[0] for spot in worst[:paired])
        return list(combinations(names, 2)) if len(worst) == len(singles) else []

    def so_far() -> Scan:
        trials, seconds = len(singles) + paired * (paired - 1) // 2, perf_counter() - started
        return Scan(
            singles=ranked(singles),
            pairs=ranked(pairs()),
            stretches=chains,
            trials=trials,
            seconds=seconds,
        )

    run_batch(
        trial.assess,
        (lambda: singles, pairs),
        found,
        journal=journal,
        processes=1 if so_far().trials - so_far().done < _FEW_TRIALS else processes,
        scheduler=scheduler,
        stop=stop,
        progress=lambda: progress(so_far()),
    )
    return so_far()


def lasting(case: Case, scenario: Scenario) -> Scenario:
    """A scan has no clock, and would take a closure of an hour for one of the whole period."""
    closures = tuple(closure for closure in scenario.closures_in(case) if not closure.is_timed)
    return scenario.model_copy(update={"closures": closures})
