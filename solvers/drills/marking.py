"""The marks, and the words that all kinds of debrief share."""

from dataclasses import dataclass

from solvers.drills.drill import Decisions
from solvers.railway import Case, Pin

FULL_MARKS = 100
PASS_MARKS = 30
"""A plan that can be run gets at least this, and one that cannot gets less."""
SOLVING_S = 10.0
MOST_LESSONS = 5
UNWORKABLE = "Cannot be run"


@dataclass(frozen=True)
class Lesson:
    """One decision that the best plan makes better."""

    subject: str
    loss: str
    words: str


@dataclass(frozen=True, kw_only=True)
class Debrief:
    marks: int
    faults: tuple[str, ...]
    """Why the plan cannot be run."""
    own_result: str
    best_result: str
    is_proven: bool
    """Whether no plan can be better than `best`."""
    lessons: tuple[Lesson, ...]
    """The costliest first."""
    best: Decisions
    timings: tuple[Pin, ...] = ()
    """On the clock: the times that the trainee's plan was marked with."""

    @property
    def verdict(self) -> str:
        best = "the best possible plan" if self.is_proven else "the best plan that Turnout found"
        if self.faults:
            return "This plan cannot be run."
        if self.marks == FULL_MARKS:
            return f"Full marks: {'as' if self.is_proven else 'at least as'} good as {best}."
        return f"This plan can be run, but falls short of {best}."


def marks_for(excess: float, stake: float) -> int:
    """For a plan that can be run. One that loses `stake` more than the best is halfway down."""
    if excess <= 1e-9 * max(1.0, stake):
        return FULL_MARKS
    closeness = stake / (stake + excess)
    return min(FULL_MARKS - 1, round(PASS_MARKS + (FULL_MARKS - PASS_MARKS) * closeness))


def marks_if_unworkable(share_sound: float) -> int:
    return int((PASS_MARKS - 1) * share_sound)


def money(case: Case, amount: float, *, signed: bool = False) -> str:
    sign = "+" if signed else ""
    figure = f"{round(amount):{sign},}".replace("-", "−")
    return f"{figure} {case.settings.currency}".strip()
