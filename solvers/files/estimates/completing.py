"""Filling in all that a timed plan needs, for a case that is little more than a timetable."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from statistics import median
from typing import Any, TypeVar

import numpy as np

from solvers.files.estimates.costs import through_costs, usual_costs
from solvers.files.estimates.passages import NO_SEGMENT, StationPassages
from solvers.files.estimates.passengers import NO_JOURNEYS, estimate_journeys, is_local, usual_load
from solvers.files.estimates.spacing import Spacing, with_single_track
from solvers.files.estimates.speeds import brisk_speed
from solvers.files.estimates.stations import with_tracks
from solvers.railway import Call, Case, CostRule, Segment, Train, TrainType
from solvers.railway.fields import Record
from solvers.track.timetable import Run, planned_runs
from solvers.track.track import Track, track_of

R = TypeVar("R", bound=Record)

_MODE = "rail"
_TURN_MIN = 8
_LEAST_BALANCE = 0.8
"""Sets are counted if at least this share of the trains end where as many start."""


def with_estimates(case: Case) -> Case:
    """The case with its blanks estimated from its timetable, and named so in its settings."""
    runs, track = planned_runs(case), track_of(case)
    if not runs:
        return case
    passages, filler = _passages(case, track, runs), _Filler()
    spacing = Spacing(passages)
    # A timetable seldom gives an express's passing times, and it is the one that overtakes.
    overtaking = Spacing(replace(passages, is_given=np.ones_like(passages.is_given)))
    laid = overtaking.with_tracks(_with_speeds(case.segments, passages))
    laid = with_single_track(laid, passages)
    segments = filler.fill("segments", case.segments, laid, "speed_kmh", "tracks")
    stations = with_tracks(case.stations, segments, passages)
    stations = filler.fill("stations", case.stations, stations, "tracks", "can_turn", "depot")
    routed = [_routed(train, track, runs.get(train.id)) for train in case.trains]
    loaded = [_loaded(train, runs.get(train.id)) for train in routed]
    trains = filler.fill("trains", routed, loaded, "passengers")
    types = list(_with_stock(case))
    types = filler.fill("train_types", case.train_types, types, "stock", "turn_min")
    headway = case.settings.model_copy(update={"headway_min": spacing.headway_min([_MODE])})
    [settings] = filler.fill("settings", [case.settings], [headway], "headway_min")

    loads = {t.id: t.passengers for t in trains if t.passengers and t.id in runs}
    calls = {name: list(_stops(case, track, runs[name])) for name in loads}
    journeys = case.journeys or estimate_journeys(calls, loads)
    made = {"costs": not case.costs, "journeys": journeys and not case.journeys}
    estimated = (*settings.estimated, *filler.filled, *filter(made.get, made))
    return replace(
        case,
        settings=settings.model_copy(update={"estimated": tuple(dict.fromkeys(estimated))}),
        stations=stations,
        segments=segments,
        train_types=types,
        trains=trains,
        costs=case.costs or _costs(trains, runs),
        journeys=journeys,
        notes=case.notes if journeys or not loads else [*case.notes, NO_JOURNEYS],
    )


class _Filler:
    """Takes an estimate only for a cell that was left blank, and keeps a list of such columns."""

    def __init__(self) -> None:
        self.filled: list[str] = []

    def fill(self, table: str, given: Sequence[R], guesses: Sequence[R], *columns: str) -> list[R]:
        rows = []
        for row, guess in zip(given, guesses, strict=True):
            blank = (column for column in columns if column not in _given_columns(row))
            new = {c: getattr(guess, c) for c in blank if getattr(guess, c) != getattr(row, c)}
            self.filled += [f"{table}.{column}" for column in new]
            rows.append(row.model_copy(update=new))
        return rows


def _given_columns(row: Record) -> set[str]:
    """Whether a segment is single track also tells its tracks."""
    given = row.model_fields_set
    return given | {"tracks"} if "single_track" in given else given


def _passages(case: Case, track: Track, runs: Mapping[str, Run]) -> StationPassages:
    columns: dict[str, list[Any]] = defaultdict(list)
    for name, run in runs.items():
        stations = track.stations(run.arcs)
        timed = (c for c in case.calls[name] if c.arrives is not None or c.departs is not None)
        given = {track.station_number[call.station] for call in timed}
        columns["station"] += stations
        columns["segment"] += [NO_SEGMENT, *(arc >> 1 for arc in run.arcs)]
        columns["arrives"] += run.arrives.tolist()
        columns["departs"] += run.departs.tolist()
        columns["stops"] += [at in run.stops for at in range(len(stations))]
        columns["is_given"] += [station in given for station in stations]
    return StationPassages(**{name: np.array(values) for name, values in columns.items()})


def _with_speeds(segments: Sequence[Segment], passages: StationPassages) -> list[Segment]:
    speeds = defaultdict(list)
    minutes = passages.arrives - np.roll(passages.departs, 1)
    for at, running_min in zip(passages.segment.tolist(), minutes.tolist(), strict=True):
        if at != NO_SEGMENT and running_min > 0 and segments[at].length_km:
            speeds[at].append((60 * segments[at].length_km / running_min, 1))
    return [
        segment.model_copy(update={"speed_kmh": brisk_speed(speeds[at])}) if speeds[at] else segment
        for at, segment in enumerate(segments)
    ]


def _routed(train: Train, track: Track, run: Run | None) -> Train:
    return train.model_copy(update={"route": track.segment_ids(run.arcs)}) if run else train


def _loaded(train: Train, run: Run | None) -> Train:
    if not run:
        return train
    load = usual_load(_MODE, float(run.departs[0]), float(run.arrives[-1]))
    return train.model_copy(update={"passengers": load})


def _with_stock(case: Case) -> Iterator[TrainType]:
    """Local trains that come back share one fleet. A timetable of one direction tells of none."""
    runs = planned_runs(case).values()
    starts = Counter(case.train[run.train].origin for run in runs)
    ends = Counter(case.train[run.train].destination for run in runs)
    is_fleet = (
        (starts & ends).total() >= _LEAST_BALANCE * len(runs)
        and is_local(float(np.median([run.arrives[-1] - run.departs[0] for run in runs])))
        and not any(kind.stock for kind in case.train_types)
    )
    for kind in case.train_types:
        yield kind.model_copy(update={"stock": _MODE, "turn_min": _TURN_MIN}) if is_fleet else kind


def _costs(trains: Sequence[Train], runs: Mapping[str, Run]) -> list[CostRule]:
    """Each type is judged by its median train."""
    loads, minutes = defaultdict(list), defaultdict(list)
    for train in trains:
        if run := runs.get(train.id):
            loads[train.type].append(train.passengers or 0)
            minutes[train.type].append(float(run.arrives[-1] - run.departs[0]))
    goods = [kind for kind in loads if not median(loads[kind])]
    far = [kind for kind in loads if kind not in goods and not is_local(median(minutes[kind]))]
    return [*usual_costs(), *through_costs(goods, far)]


def _stops(case: Case, track: Track, run: Run) -> Iterator[Call]:
    stations = track.stations(run.arcs)
    for at in sorted(run.stops):
        station, arrives, departs = case.stations[stations[at]], run.arrives[at], run.departs[at]
        yield Call.model_construct(
            train=run.train, station=station.id, arrives=arrives, departs=departs
        )
