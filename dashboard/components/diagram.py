"""The time-distance diagram of one route."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from dashboard.components.charts import clock_axis, plain, themed
from dashboard.components.theme import Palette, faded
from solvers.railway import Closure
from solvers.railway.clock import clock
from solvers.track.timetable import Diagram, Run
from solvers.track.track import Arcs

_MARGIN_MIN = 40
_DRAWN_BEYOND_MIN = 140
_MOST_NAMES = 16
_MOST_LABELLED = 24

Point = tuple[float | None, float | None, str]


class TimeDistance:
    """Time runs to the right, and the route's stations from the top down."""

    def __init__(
        self, diagram: Diagram, arcs: Arcs, span: tuple[float, float], colours: Palette
    ) -> None:
        self._diagram, self._arcs, self.colours = diagram, arcs, colours
        self._track = diagram.track
        self._view = span[0] - _MARGIN_MIN, span[1] + _MARGIN_MIN
        self._drawn = self._view[0] - _DRAWN_BEYOND_MIN, self._view[1] + _DRAWN_BEYOND_MIN
        self.km: list[float] = np.append(0, np.cumsum(self._track.km[list(arcs)])).tolist()

    def line(self, name: str, points: Sequence[Point], **style: Any) -> go.Scatter:
        """Points are a time, a distance and words to hover; None breaks the line."""
        x, y, words = zip(*points, strict=True) if points else ((), (), ())
        across, down = (np.array(values, dtype=float) for values in (x, y))
        return go.Scatter(
            x=across, y=down, hovertext=words, hoverinfo="text", name=name, mode="lines", line=style
        )

    def areas(
        self, name: str, outlines: Iterable[Sequence[tuple[float, float]]], fill: str
    ) -> go.Scatter:
        corners = [point for outline in outlines for point in (*outline, outline[0], (None, None))]
        x, y = np.array(corners, dtype=float).reshape(-1, 2).T
        return go.Scatter(
            x=x, y=y, name=name, fill="toself", fillcolor=fill, mode="none", hoverinfo="skip"
        )

    def trains(self, apart: Iterable[Run] = ()) -> tuple[go.Scatter, dict[str, list[Point]]]:
        """The diagram's trains as one quiet line, and the points of those to be drawn apart."""
        moves: dict[int, list[tuple[float, float, float, float]]] = {}
        for index, arc in enumerate(self._arcs):
            passages = self._diagram.passages(arc >> 1, *self._drawn)
            for run, their_arc, enters, leaves in zip(*(p.tolist() for p in passages), strict=True):
                ends = self.km[index : index + 2][:: 1 if their_arc == arc else -1]
                moves.setdefault(run, []).append((enters, ends[0], leaves, ends[1]))
        special, quiet, own = set(apart), [], {}
        for index, legs in moves.items():
            run = self._diagram.runs[index]
            points = _joined(plain(run.train), sorted(legs))
            if run in special:
                own[run.train] = points
            else:
                quiet += points
        return self.line("Other trains", quiet, color=self.colours.fast_track, width=0.9), own

    def figure(
        self, closures: Iterable[Closure], *traces: go.Scatter, named: dict[str, list[Point]]
    ) -> go.Figure:
        """The whole diagram. The trains in `named` get their names."""
        case = self._track.case
        stations = [case.stations[s] for s in self._track.stations(self._arcs)]
        closed = self.areas("Closed", self._closed(closures), faded(self.colours.closed, 0.3))
        ticks: dict[float, str] = {}
        room = self.km[-1] / _MOST_NAMES
        for km, station in zip(self.km, stations, strict=True):
            if not ticks or km == self.km[-1] or min(km - max(ticks), self.km[-1] - km) >= room:
                ticks[km] = plain(station.label, 20)
        shown = [trace for trace in (closed, *traces) if len(trace.x)]
        spare = max(self.km[-1], 1) / 25
        return themed(
            self.colours,
            *shown,
            xaxis=clock_axis(*self._drawn) | {"range": self._view, "fixedrange": False},
            yaxis={"tickvals": list(ticks), "ticktext": list(ticks.values()), "zeroline": False}
            | {"range": [self.km[-1] + spare, -spare]},
            annotations=self._labels(named),
            dragmode="pan",
            hoverdistance=12,
        )

    def _labels(self, named: dict[str, list[Point]]) -> list[dict[str, Any]]:
        """Each name at the first point of its line that is in view and clear of the others."""
        (since, until), labels = self._view, []
        wide, high = (until - since) / 14, self.km[-1] / 16
        taken: list[tuple[float, float]] = []
        for name, points in list(named.items())[:_MOST_LABELLED]:
            for x, y, _ in points:
                if x is None or y is None or not since < x < until:
                    continue
                if all(abs(x - a) > wide or abs(y - b) > high for a, b in taken):
                    taken.append((x, y))
                    labels.append({"x": x, "y": y, "text": plain(name, 12)})
                    break
        return [label | {"showarrow": False, "font": {"size": 10}, "yshift": 7} for label in labels]

    def _closed(self, closures: Iterable[Closure]) -> Iterable[list[tuple[float, float]]]:
        case, thickness = self._track.case, self.km[-1] / 100
        segments = self._track.segment_ids(self._arcs)
        stations = [case.stations[s].id for s in self._track.stations(self._arcs)]
        for closure in closures:
            since, until = np.clip(closure.span, *self._drawn).tolist()
            bands = [
                self.km[i : i + 2] for i, name in enumerate(segments) if name == closure.segment
            ]
            bands += [
                [km - thickness, km + thickness]
                for km, name in zip(self.km, stations, strict=True)
                if name == closure.station
            ]
            for top, bottom in bands if since < until else ():
                yield [(since, top), (until, top), (until, bottom), (since, bottom)]


def _joined(name: str, legs: Sequence[tuple[float, float, float, float]]) -> list[Point]:
    """A train's moves as a line, which breaks where the train leaves the route."""
    points: list[Point] = []
    for enters, start, leaves, end in legs:
        if points and points[-1][1] != start:
            points.append((None, None, ""))
        points += [
            (enters, start, f"{name}, {clock(enters)}"),
            (leaves, end, f"{name}, {clock(leaves)}"),
        ]
    return [*points, (None, None, "")]
