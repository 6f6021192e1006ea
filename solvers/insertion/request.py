"""Whether an extra train can be asked for, and which track is open to it."""

from collections.abc import Iterator

import numpy as np

from solvers.railway import Case, Closure, ExtraTrain, InputError, Problem, Scenario
from solvers.railway.fit import require_fit
from solvers.railway.times import DAY_MIN, LATEST_MIN, format_clock
from solvers.railway.validation import unknown_id
from solvers.track.state import NetworkState
from solvers.track.track import Floats, Mask, Track
from solvers.track.traffic import traffic_of


def waypoints(track: Track, train: ExtraTrain) -> list[int]:
    return [track.station_number[name] for name in (train.origin, *train.vias, train.destination)]


def running_minutes(track: Track, train_type: str) -> Floats:
    """Each arc's running time, kept finite so that a route over it is still found, and refused."""
    return np.minimum(track.minutes(train_type), LATEST_MIN)


def usable_arcs(track: Track, train_type: str) -> Mask:
    """The arcs that a type may use when nothing is closed."""
    return track.allowed(train_type) & track.passable(track.usual_capacity > 0)


def open_arcs(track: Track, scenario: Scenario, train_type: str, *, ever: bool) -> Mask:
    """The arcs that a type may use and that are open all day, or with `ever` at some time."""
    closures = [c for c in shut(track.case, scenario) if not (ever and c.is_timed)]
    is_clear = NetworkState(track.case, scenario).arcs_clear_of(closures)
    return usable_arcs(track, train_type) & is_clear


def shut(case: Case, scenario: Scenario) -> list[Closure]:
    """The closures that leave no room for an extra train beside the planned ones."""
    return NetworkState(case, scenario).closures_beyond(traffic_of(case).planned_load)


def on_nearby_days(closure: Closure) -> list[Closure]:
    """A clock names no day, so a closure of under half a day is avoided a day either way too."""
    since, until = closure.span
    shifts = (-DAY_MIN, DAY_MIN) if until - since < DAY_MIN / 2 else ()
    times = ({"start": since + shift, "until": until + shift} for shift in shifts)
    return [closure, *(closure.model_copy(update=moved) for moved in times)]


def require_train(case: Case, scenario: Scenario, train: ExtraTrain) -> None:
    """Raise `InputError` if the train cannot be asked for."""
    require_fit(case, scenario)
    if faults := list(_faults(case, train)):
        raise InputError(Problem(cause, remedy) for cause, remedy in faults)


def _faults(case: Case, train: ExtraTrain) -> Iterator[tuple[str, str]]:
    for name in (train.origin, *train.vias, train.destination):
        if name not in case.station:
            yield unknown_id(name, "stations", list(case.station))
    if train.type not in case.train_type:
        yield (
            f'There is no train type "{train.type}".',
            f"Use one of: {', '.join(case.train_type)}.",
        )
    if train.origin == train.destination and train.origin in case.station:
        name = case.station[train.origin].label
        cause = f"The train would start and end at the same station, {name}."
        yield cause, "Choose another origin or destination."
    if train.latest is not None and train.latest < train.earliest:
        start, end = format_clock(train.earliest), format_clock(train.latest)
        cause = f"The window is empty: it ends at {end}, before it starts at {start}."
        yield cause, "Give a later end; write 00:30 of the next day as 24:30."
    elif train.latest is not None and train.latest - train.earliest > 2 * DAY_MIN:
        yield (
            "The window is longer than two days.",
            "The timetable repeats daily; give a shorter one.",
        )
