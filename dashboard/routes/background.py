"""Scans and books run in the background, one at a time, and pages look at them as they go."""

import logging
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from threading import Event, Lock, Thread
from typing import Any, Generic, TypeVar

from solvers.railway import InputError, Problem

Found = TypeVar("Found")
Work = Callable[[Event, Callable[[Found], None]], Found]
"""It is given the event that stops it, and a function to tell what it has found so far."""

_RUNS_KEPT = 8


@dataclass
class BatchRun(Generic[Found]):
    journal: Path
    found: Found | None = None
    fault: str = ""
    stop: Event = field(default_factory=Event)
    thread: Thread | None = None
    left: tuple[int, int] | None = None
    """The size and time that the journal had when the work ended."""

    @property
    def is_running(self) -> bool:
        return bool(self.thread and self.thread.is_alive())

    def start(self, work: Work[Found]) -> None:
        self.stop, self.fault = Event(), ""
        self.thread = Thread(target=self.do, args=(work, self.stop), daemon=True)
        self.thread.start()

    def do(self, work: Work[Found], stop: Event) -> None:
        def keep(found: Found) -> None:
            self.found = found

        try:
            keep(work(stop, keep))
        except InputError as error:
            self.fault = str(error)
        except Exception:
            logging.getLogger(__name__).exception("A scan or a book failed")
            self.fault = "It could not go on. Start it again; what it found is kept."
        self.left = _size_and_time(self.journal)


class BatchRuns:
    """A server's latest runs, each known by the path of its journal."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._runs: dict[Path, BatchRun[Any]] = {}
        self._lock = Lock()

    def control(self, journal: Path, action: str, work: Work[Found]) -> BatchRun[Found]:
        """Any action but "start" and "stop" only looks, at a journal left over if need be."""
        with self._lock:
            runs = self._runs
            own = runs[journal] = runs.pop(journal, BatchRun(journal))
            if not own.is_running and own.left != _size_and_time(journal):
                own.found = None  # A backup has been restored.
            for old in [key for key, other in runs.items() if not other.is_running][:-_RUNS_KEPT]:
                del runs[old]
            if action == "start" and not own.is_running:
                if any(other.is_running for other in runs.values()):
                    cause = "Another scan or book is using this server’s cores."
                    raise InputError([Problem(cause, "Try again when it has finished.")])
                own.start(work)
        if action == "stop":
            own.stop.set()
        if not (own.found or own.is_running) and journal.exists():
            own.stop.set()
            own.do(work, own.stop)
        return own


def _size_and_time(journal: Path) -> tuple[int, int] | None:
    try:
        facts = journal.stat()
    except OSError:
        return None
    return facts.st_size, facts.st_mtime_ns
