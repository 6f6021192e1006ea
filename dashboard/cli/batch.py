"""What `turnout scan` and `turnout book` share: their workers, and how progress is told."""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypedDict

from platformdirs import user_cache_path

from solvers.words import counted

_STEPS_LOGGED = 10


class Workers(TypedDict):
    """Where a batch runs, where its progress is kept, and how long each of its trials may take."""

    processes: int | None
    scheduler: str | None
    folder: Path
    time_limit_s: float


def read_workers(arguments: Namespace, default_time_limit_s: float) -> Workers:
    limit = arguments.time_limit
    return Workers(
        processes=arguments.processes,
        scheduler=arguments.scheduler,
        folder=arguments.progress_dir or user_cache_path("turnout", appauthor=False),
        time_limit_s=default_time_limit_s if limit is None else limit,
    )


def read_weights(arguments: Namespace) -> dict[str, float]:
    return {name: getattr(arguments, name) for name in ("w_high", "w_low", "expand")}


@contextmanager
def progress_line(noun: str, verb: str) -> Iterator[Callable[[int, int], None]]:
    """Gives a function that is told how many are done, and of how many."""
    told = set()

    def tell(done: int, trials: int) -> None:
        is_live = sys.stderr.isatty()
        step = done if is_live else _STEPS_LOGGED * done // trials
        if step not in told:
            told.add(step)
            words = f"{done:,} of {counted(trials, noun)} {verb}"
            print(words, end="\r" if is_live else "\n", file=sys.stderr, flush=True)

    try:
        yield tell
    except KeyboardInterrupt:
        print("\nStopped. The same command goes on from here.", file=sys.stderr)
        raise
