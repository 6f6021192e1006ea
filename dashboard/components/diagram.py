"""The time-distance diagram of one route."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from dashboard.components.charts import clock_axis, named_axis, plain, themed, train_label
from dashboard.components.restrictions import KINDS, Kind, Restricted
from dashboard.components.theme import Palette, faded
from solvers.railway import Closure, clock
from solvers.track import Arcs, Diagram, Floats, Run

_MARGIN_MIN = 40
_DRAWN_BEYOND_MIN = 140
_MOST_NAMES = 19
_MOST_LABELLED = 24
_LETTERS_ACROSS = 88
"""How many letters of a train's name fit across the diagram on the smallest screen."""
_HATCHES: dict[Kind, str] = {"single": "/", "slow": ".", "narrow": "x"}

Point = tuple[float | None, float | None, str]
_Leg = tuple[float, float, float, float]
"""When and where a train enters a segment, and when and where it leaves."""


class TimeDistance:
    """Time runs to the right, and the route's stations from the top down."""

    def __init__(
        self,
        diagram: Diagram,
        arcs: Arcs,
        span: tuple[float, float],
        colours: Palette,
        *,
        margin_min: float = _MARGIN_MIN,
        is_evened: bool = False,
    ) -> None:
        """With `is_evened`, short segments are stretched and long ones shrunk, to make room."""
        self._diagram, self._arcs, self.colours = diagram, arcs, colours
        self._track = diagram.track
        self._view = span[0] - margin_min, span[1] + margin_min
        self._drawn = self._view[0] - _DRAWN_BEYOND_MIN, self._view[1] + _DRAWN_BEYOND_MIN
        lengths = self._track.km[list(arcs)]
        if is_evened:
            usual = float(np.median(lengths)) or 1.0
            lengths = np.clip(lengths, 0.85 * usual, 1.4 * usual)
        self.km: list[float] = np.append(0, np.cumsum(lengths)).tolist()
        self._seen_km = self.km[0], self.km[-1]
        self._named_first = [0, len(arcs)]

    def focus_on(self, positions: Sequence[int], most_stations: int) -> None:
        """Open on the part of the route that holds the first of some positions, and name them."""
        kept: list[int] = []
        for position in positions:
            if max([position, *kept]) - min([position, *kept]) < most_stations - 4:
                kept.append(position)
        middle = (min(kept) + max(kept) + 1) // 2 if kept else 0
        first = max(0, min(middle - most_stations // 2, len(self.km) - most_stations))
        last = min(first + most_stations, len(self.km)) - 1
        self._seen_km = self.km[first], self.km[last]
        self._named_first = [*positions, *self._named_first]

    def points(
        self,
        name: str,
        arcs: Arcs,
        enters: Sequence[float] | Floats,
        leaves: Sequence[float] | Floats,
    ) -> list[Point]:
        """The line of a train that enters and leaves some arcs, as far as they are on the route."""
        position = {arc >> 1: index for index, arc in enumerate(self._arcs)}
        legs = [
            self._leg(position[arc >> 1], arc, float(since), float(until))
            for arc, since, until in zip(arcs, enters, leaves, strict=False)
            if arc >> 1 in position
        ]
        return _joined(plain(name), legs) if legs else []

    def line(self, name: str, points: Sequence[Point], **style: Any) -> go.Scatter:
        """Points are a time, a distance and words to hover; None breaks the line."""
        x, y, words = zip(*points, strict=True) if points else ((), (), ())
        across, down = (np.array(values, dtype=float) for values in (x, y))
        return go.Scatter(x=across, y=down, hovertext=words, name=name, mode="lines", line=style)

    def areas(
        self, name: str, outlines: Iterable[Sequence[tuple[float, float]]], fill: str
    ) -> go.Scatter:
        corners = [point for outline in outlines for point in (*outline, outline[0], (None, None))]
        x, y = np.array(corners, dtype=float).reshape(-1, 2).T
        return go.Scatter(
            x=x, y=y, name=name, fill="toself", fillcolor=fill, mode="none", hoverinfo="skip"
        )

    def restrictions(self, restricted: Sequence[Restricted]) -> Iterator[go.Scatter]:
        """Hatched bands, with a pattern for each kind."""
        tint = self.colours.restricted
        for kind, name in KINDS.items():
            own = (entry for entry in restricted if entry.kind == kind)
            bands = [b for r in own for b in self._bands(r.fact.span, r.segments, r.stations)]
            hatch = {"shape": _HATCHES[kind], "size": 7, "solidity": 0.14}
            tints = {"fgcolor": faded(tint, 0.6), "bgcolor": faded(tint, 0.1)}
            yield self.areas(name, bands, faded(tint, 0.1)).update(fillpattern=hatch | tints)

    def place(self, arc: int, share: float) -> float | None:
        """The distance of a point some way along an arc, if that is on the route."""
        for position, own in enumerate(self._arcs):
            if own >> 1 == arc >> 1:
                _, start, _, end = self._leg(position, arc, 0, 0)
                return start + share * (end - start)
        return None

    def trains(self, apart: Iterable[Run] = ()) -> tuple[go.Scatter, dict[str, list[Point]]]:
        """The diagram's trains as one quiet line, and the points of those to be drawn apart."""
        moves: dict[int, list[_Leg]] = {}
        for index, arc in enumerate(self._arcs):
            passages = self._diagram.passages(arc >> 1, *self._drawn)
            for run, their_arc, enters, leaves in zip(*(p.tolist() for p in passages), strict=True):
                moves.setdefault(run, []).append(self._leg(index, their_arc, enters, leaves))
        special, quiet = set(apart), []
        own: dict[str, list[Point]] = {}
        for index, legs in moves.items():
            run = self._diagram.runs[index]
            points = _joined(plain(run.train), sorted(legs))
            if run in special:
                own.setdefault(run.train, []).extend(points)
            else:
                quiet += points
        return self.line("Other trains", quiet, color=self.colours.fast_track, width=0.9), own

    def figure(
        self, closures: Iterable[Closure], *traces: go.Scatter, named: dict[str, list[Point]]
    ) -> go.Figure:
        """The whole diagram. The trains in `named` get their names."""
        case = self._track.case
        stations = [case.stations[s] for s in self._track.stations(self._arcs)]
        bands = [b for c in closures for b in self._bands(c.span, [c.segment], [c.station])]
        closed = self.areas("Closed", bands, faded(self.colours.closed, 0.3))
        (top, bottom), ticks = self._seen_km, dict[float, str]()
        for index in (*self._named_first, *range(len(stations))):
            if all(abs(self.km[index] - km) >= (bottom - top) / _MOST_NAMES for km in ticks):
                ticks[self.km[index]] = plain(stations[index].label, 28)
        shown = [trace for trace in (closed, *traces) if len(trace.x)]
        spare = max(bottom - top, 1) / 25
        return themed(
            self.colours,
            *shown,
            xaxis=clock_axis(*self._drawn, window=self._view[1] - self._view[0])
            | {"range": self._view, "fixedrange": False},
            yaxis=named_axis(ticks.values(), ticks)
            | {"range": [bottom + spare, top - spare], "fixedrange": bottom - top == self.km[-1]},
            annotations=self.labels(list(named.items())[:_MOST_LABELLED]),
            dragmode="pan",
            hoverdistance=12,
        )

    def labels(
        self, named: Iterable[tuple[str, Sequence[Point]]], most_tries: int | None = None
    ) -> list[dict[str, Any]]:
        """Each name at the first point of its line that is in view and clear of the others."""
        (since, until), (top, bottom) = self._view, self._seen_km
        letter_min, high = (until - since) / _LETTERS_ACROSS, (bottom - top) / 20
        labels, taken = [], list[tuple[float, float, float]]()
        for name, points in named:
            text = train_label(name)
            reach = letter_min * (len(text) + 1) / 2
            seen = [
                (x, y)
                for x, y, _ in points
                if x is not None and y is not None
                if since + reach < x < until - reach and top <= y <= bottom
            ]
            for x, y in seen[:most_tries]:
                if all(abs(x - a) > reach + r or abs(y - b) > high for a, b, r in taken):
                    taken.append((x, y, reach))
                    labels.append({"x": x, "y": y, "text": plain(text)})
                    break
        style = {"showarrow": False, "font": {"size": 10}, "borderpad": 0}
        return [label | style | {"bgcolor": faded(self.colours.panel, 0.85)} for label in labels]

    def _leg(self, position: int, arc: int, enters: float, leaves: float) -> _Leg:
        start, end = self.km[position : position + 2][:: 1 if arc == self._arcs[position] else -1]
        return enters, start, leaves, end

    def _bands(
        self,
        span: tuple[float, float],
        segments: Collection[str | None],
        stations: Collection[str | None],
    ) -> Iterator[list[tuple[float, float]]]:
        """The outlines that cover some places for a span of time."""
        case, thickness = self._track.case, self.km[-1] / 100
        since, until = np.clip(span, *self._drawn).tolist()
        names = self._track.segment_ids(self._arcs)
        bands = [self.km[i : i + 2] for i, name in enumerate(names) if name in segments]
        bands += [
            [km - thickness, km + thickness]
            for km, station in zip(self.km, self._track.stations(self._arcs), strict=True)
            if case.stations[station].id in stations
        ]
        for top, bottom in bands if since < until else ():
            yield [(since, top), (until, top), (until, bottom), (since, bottom)]


def _joined(name: str, legs: Sequence[_Leg]) -> list[Point]:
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
