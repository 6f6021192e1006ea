"""What `turnout scan` and `turnout book` share: where progress is kept, and how it is told."""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from platformdirs import user_cache_path

from solvers.words import counted

_STEPS_LOGGED = 10


def progress_folder(arguments: Namespace) -> Path:
    return arguments.progress_dir or user_cache_path("turnout", appauthor=False)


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
