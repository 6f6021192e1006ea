"""Reading shapes.txt, and cutting each shape that can be trusted into the hops of its trips."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from operator import itemgetter

import numpy as np
from scipy.spatial.distance import cdist

from solvers.files.earth import in_space
from solvers.files.gtfs.places import Place
from solvers.files.gtfs.polylines import Floats, Polyline
from solvers.files.gtfs.runs import Run
from solvers.files.gtfs.tables import Tables
from solvers.files.gtfs.trips import Trip
from solvers.railway import InputError

ShapedHop = tuple[str, Place, Place]
"""The id of a shape, and two stations at which a train on it calls in turn."""

_COLUMNS = ("shape_id", "shape_pt_sequence", "shape_pt_lat", "shape_pt_lon")
_FARTHEST_STOP_KM = 0.5
# A straight line on a flat map is a little bent on the globe.
_STRAIGHT_KM, _STRAIGHT_SHARE = 0.015, 0.003
_LONGEST_SINGLE_EDGE_KM = 5
_BACKWARD_KM = 0.05
_MOST_BEND = 6

_NO_SHAPE = "The trip's shape is not in shapes.txt, so its way is worked out from its calls."
_STRAIGHT = "The shape is only straight lines between stops, and is not used."
_FAR = "The shape is not used where it lies far from its trips' stops, or meets them out of order."
_REVERSED = "The shape runs against its trips, and is read backwards."
_BAD_POINT = "The point has no valid position or sequence number, and is skipped."

_Rows = list[tuple[int, Sequence[str]]]


def read_shapes(tables: Tables, runs: Mapping[Trip, Run]) -> dict[ShapedHop, Polyline]:
    """The line of each hop for which a shape is credible. Notes tell of the other shapes."""
    patterns: dict[str, dict[tuple[Place, ...], None]] = defaultdict(dict)
    for trip, run in runs.items():
        if trip.shape:
            patterns[trip.shape][tuple([visit.place for visit in run])] = None
    if not patterns:
        return {}
    try:
        rows = _rows_by_shape(tables)
    except InputError as error:
        # The trains can be had without this file.
        tables.notes.extend(error.problems[:1])
        return {}
    lacking = [trip.row for trip in runs if trip.shape and trip.shape not in rows]
    tables.note_rows("trips", lacking, _NO_SHAPE, "Check shape_id.")

    cutter = _ShapeCutter()
    for shape in sorted(patterns.keys() & rows.keys()):
        cutter.cut(shape, rows[shape], list(patterns[shape]))
    for cause, numbers in cutter.faults.items():
        tables.note_rows("shapes", numbers, cause, "Check the track there on the map.")
    return cutter.lines


def _rows_by_shape(tables: Tables) -> dict[str, _Rows]:
    """The cells as text, since the file may be the feed's largest and of no use at all."""
    rows: dict[str, _Rows] = defaultdict(list)
    if layout := tables.layout("shapes"):
        cells_of = itemgetter(*(layout.positions[column] for column in _COLUMNS))
        blanks = [""] * len(layout.headings)
        for number, line in layout.sheet.lines():
            if number >= layout.body_row:
                cells = cells_of(line if len(line) >= len(blanks) else [*line, *blanks])
                rows[cells[0]].append((number, cells))
    return rows


class _ShapeCutter:
    def __init__(self) -> None:
        self.lines: dict[ShapedHop, Polyline] = {}
        self.faults: dict[str, set[int]] = defaultdict(set)
        """The rows of shapes.txt to which each cause applies."""

    def cut(self, shape: str, rows: _Rows, patterns: Sequence[Sequence[Place]]) -> None:
        numbers = [number for number, _ in rows]
        if len(rows) <= max(map(len, patterns)) or len(points := list(self._points(rows))) < 2:
            self.faults[_STRAIGHT].update(numbers)
            return
        line = Polyline([point for _, point in sorted(points, key=itemgetter(0))])
        lines, is_bent = {}, False
        for calls in patterns:
            parts = _parts(line, calls)
            if len(parts) < len(calls) - 1:
                backward = _parts(line.reversed(), calls)
                if len(backward) > len(parts):
                    parts = backward
                    self.faults[_REVERSED].update(numbers)
            if len(parts) < sum(bool(a.point and b.point) for a, b in pairwise(calls)):
                self.faults[_FAR].update(numbers)
            is_bent = is_bent or any(_is_bent(part, calls) for part in parts.values())
            for (a, b), part in parts.items():
                if part.km <= _LONGEST_SINGLE_EDGE_KM or len(_own_points(part, calls)):
                    lines[shape, a, b] = part
        if is_bent:
            self.lines |= lines
        elif self.faults[_FAR].isdisjoint(numbers):
            self.faults[_STRAIGHT].update(numbers)

    def _points(self, rows: _Rows) -> Iterator[tuple[float, tuple[float, float, float]]]:
        for number, (_, *cells) in rows:
            try:
                sequence, lat, lon = (float(cell.replace(",", ".")) for cell in cells)
            except ValueError:
                sequence = lat = lon = 0
            if sequence >= 0 and abs(lat) <= 90 and abs(lon) <= 180 and (lat or lon):
                yield sequence, in_space(lat, lon)
            else:
                self.faults[_BAD_POINT].add(number)


def _parts(line: Polyline, calls: Sequence[Place]) -> dict[tuple[Place, Place], Polyline]:
    """The part of the line for each hop whose two stops it meets in turn."""
    parts = {}
    for (a, start), (b, end) in pairwise(zip(calls, _stops_along(line, calls), strict=True)):
        if start is None or end is None:
            continue
        straight_km = a.km_to(b) or 0
        if straight_km / 2 < end - start <= _MOST_BEND * max(straight_km, 1):
            parts[a, b] = line.part(start, end)
    return parts


def _stops_along(line: Polyline, calls: Sequence[Place]) -> list[float | None]:
    """How far along the line each stop is, or None if it is not near.

    A line may pass a stop twice, so the stops are placed in order, with the least total distance.
    """
    found: list[float | None] = [None] * len(calls)
    placed = {at: place.point for at, place in enumerate(calls) if place.point}
    if not placed:
        return found
    off_km, along_km = line.project(list(placed.values()))
    # A stop that is far off counts the same wherever it is put, and so cannot mislead the others.
    totals = np.minimum(off_km, _FARTHEST_STOP_KM)
    for row in range(1, len(totals)):
        before = np.minimum.accumulate(totals[row - 1])
        is_backward = along_km[row] < along_km[row - 1] - _BACKWARD_KM
        totals[row] += np.where(is_backward, np.append(np.inf, before[:-1]), before)
    edge = totals.shape[1] - 1
    for row, at in reversed(list(enumerate(placed))):
        edge = int(totals[row, : edge + 1].argmin())
        if off_km[row, edge] <= _FARTHEST_STOP_KM:
            found[at] = float(along_km[row, edge])
    return found


def _own_points(part: Polyline, calls: Sequence[Place]) -> Floats:
    """Its inner points, other than those that only repeat the position of a stop."""
    stops = np.array([place.point for place in calls if place.point])
    inner = part.points[1:-1]
    return np.asarray(inner[cdist(inner, stops).min(axis=1) > _STRAIGHT_KM])


def _is_bent(part: Polyline, calls: Sequence[Place]) -> bool:
    off_km = Polyline(part.points[[0, -1]]).project(_own_points(part, calls)).off_km
    return bool((off_km > max(_STRAIGHT_KM, _STRAIGHT_SHARE * part.km)).any())
