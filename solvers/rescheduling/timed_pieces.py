"""A duty's path, cut into the pieces of the trains that it runs."""

from collections.abc import Iterator
from dataclasses import dataclass

from solvers.rescheduling.duties import Course, Duty, Path, Step
from solvers.rescheduling.pieces import Piece
from solvers.rescheduling.rules import NOTICEABLE_MIN


@dataclass(frozen=True, slots=True)
class TimedPiece:
    piece: Piece
    start: int
    """The position in the duty's course at which it starts."""
    steps: list[Step]
    arrives: list[float]
    """At each of its stations, as is `departs`. The two are the same at its ends."""
    departs: list[float]
    late_min: float
    """At its last station."""

    def waited_min(self, k: int) -> float:
        """How much longer than it must the train stands at one of its stations."""
        step = self.steps[k]
        ready = max(step.not_before, self.arrives[k] + step.dwell_min) if k else step.not_before
        return self.departs[k] - ready

    def crawled_min(self, k: int) -> float:
        """How much longer than it must the train takes from that station to the next."""
        return self.arrives[k + 1] - self.departs[k] - self.steps[k].run_min

    @property
    def holds(self) -> list[int]:
        """The stations at which it waits long enough to need an order."""
        return [k for k in range(len(self.steps)) if self.waited_min(k) >= NOTICEABLE_MIN]


def timed_pieces(duty: Duty, course: Course, path: Path) -> Iterator[TimedPiece]:
    for piece, start, end, due in zip(
        duty.working, course.bounds, course.bounds[1:], course.due, strict=False
    ):
        departs = [*path.departs[start:end], path.arrives[end]]
        arrives = [departs[0], *path.arrives[start + 1 : end + 1]]
        late_min = max(0.0, arrives[-1] - due)
        yield TimedPiece(piece, start, course.steps[start:end], arrives, departs, late_min)
