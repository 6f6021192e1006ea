"""From a drill to the task that it sets."""

from functools import lru_cache

from solvers.drills import unfolding
from solvers.drills.drill import Decisions, Drill
from solvers.drills.extra import ExtraTask
from solvers.drills.hump import HumpTask
from solvers.drills.marking import Debrief
from solvers.drills.trains.task import TrainsTask
from solvers.railway.fit import require_fit

Task = TrainsTask | HumpTask | ExtraTask
"""Each has a `board` and a `hint`, which never look at the best plan, and a `debrief`."""


@lru_cache(maxsize=32)
def task_of(drill: Drill, *, with_setback: bool) -> Task:
    """Raises `InputError` if the drill leaves nothing to decide."""
    scenario = drill.incident(with_setback=with_setback)
    require_fit(drill.case, scenario)
    if drill.kind == "trains":
        return TrainsTask(drill.case, scenario)
    return (HumpTask if drill.kind == "hump" else ExtraTask)(drill.case, scenario)


def is_midway(drill: Drill, decisions: Decisions, seconds: float) -> bool:
    """Whether half the trains are decided, or half the time is gone."""
    task = task_of(drill, with_setback=False)
    is_late = drill.time_limit_min is not None and 2 * seconds >= 60 * drill.time_limit_min
    return is_late or (isinstance(task, TrainsTask) and task.share_decided(decisions) >= 0.5)


def debrief(drill: Drill, decisions: Decisions) -> Debrief:
    """Mark a plan against the whole incident, a second failure included."""
    if drill.unfolds:
        return unfolding.debrief(drill, decisions)
    return task_of(drill, with_setback=bool(drill.setback)).debrief(decisions)
