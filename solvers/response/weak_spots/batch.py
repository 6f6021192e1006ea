"""Many independent trials: spread over workers, written down as they end, and easy to stop.

The scan and the contingency book are both such batches.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, wait
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from threading import Event
from typing import Generic

from solvers.railway import InputError, Problem
from solvers.response.weak_spots.workers import Finding, Trial, Workers, workers

_LOOK_UP_S = 0.2


class BatchJournal(ABC, Generic[Trial, Finding]):
    """A file with one line for each finished trial, from which a batch goes on."""

    path: Path

    @abstractmethod
    def encode(self, finding: Finding) -> str:
        """One line of text."""

    @abstractmethod
    def decode(self, line: bytes) -> tuple[Trial, Finding]:
        """The reverse. It raises `ValueError`, `TypeError` or `KeyError` for any other line."""

    def read(self) -> dict[Trial, Finding]:
        found = {}
        with suppress(OSError):
            for line in self.path.read_bytes().splitlines():
                # A line that a kill cut short is simply tried again.
                with suppress(ValueError, TypeError, KeyError):
                    trial, finding = self.decode(line)
                    found[trial] = finding
        return found

    def add(self, finding: Finding) -> None:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with self.path.open("a", encoding="utf-8") as file:
                file.write(f"\n{self.encode(finding)}")
        except OSError as error:
            cause = f"The progress cannot be kept: {error.strerror}."
            raise InputError(
                [Problem(cause, "Choose another folder.", str(self.path.parent))]
            ) from error


def run_batch(
    assess: Callable[[Trial], Finding],
    stages: Iterable[Callable[[], Iterable[Trial]]],
    found: dict[Trial, Finding],
    *,
    journal: BatchJournal[Trial, Finding] | None,
    processes: int | None,
    scheduler: str | None,
    stop: Event,
    progress: Callable[[], None],
) -> None:
    """Add to `found` the trials that it lacks. A stage lists its own once the last has ended."""
    with ExitStack() as running:

        @cache
        def pool() -> Workers[Trial, Finding]:
            started = running.enter_context(workers(assess, processes, scheduler))
            running.enter_context(_telling_losses(started.losses))
            return started

        for stage in stages:
            pending = {pool().submit(t): t for t in stage() if t not in found and not stop.is_set()}
            while pending and not stop.is_set():
                progress()
                if not (done := wait(pending, _LOOK_UP_S).done):
                    pool().require_alive()
                for future in done:
                    finding = found[pending.pop(future)] = future.result()
                    if journal:
                        journal.add(finding)


@contextmanager
def _telling_losses(losses: tuple[type[Exception], ...]) -> Iterator[None]:
    losses += BrokenExecutor, CancelledError, OSError
    try:
        yield
    except losses as error:
        cause = "The run lost its workers."
        raise InputError(
            [Problem(cause, "Start it again: it goes on where it stopped.")]
        ) from error
