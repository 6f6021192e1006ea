"""A small, still map of a plan: as plain shapes, and as SVG."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape
from unicodedata import east_asian_width

import numpy as np

from dashboard.components.positions import positions
from dashboard.components.theme import FONT, Palette
from solvers.railway import Case, Closure
from solvers.repathing import Plan
from solvers.track.landmarks import prominence
from solvers.track.track import Floats, track_of

Spot = tuple[float, float]
_ALWAYS_WHOLE = 12


@dataclass(frozen=True)
class Drawing:
    """Shapes on a canvas whose y runs down. Track may reach beyond it, and is to be clipped."""

    size: Spot
    font_size: float
    track: list[tuple[Spot, Spot]]
    detours: list[tuple[Spot, Spot, float]]
    """Each with its width."""
    closed: list[tuple[Spot, Spot]]
    """A closed station is a line of no length."""
    names: list[tuple[Spot, Spot, str]]
    """A station, the top left of its name, and the name."""


def draw(
    case: Case,
    closures: Sequence[Closure],
    plan: Plan,
    framing: Iterable[Plan],
    size: Spot,
    font_size: float = 11,
) -> Drawing:
    """The part of the network that any of the plans in `framing` changes, so that maps compare."""
    track, number = track_of(case), track_of(case).station_number

    def ends(segment: str) -> tuple[int, int]:
        return number[case.segment[segment].start], number[case.segment[segment].end]

    closed = [ends(c.segment) if c.segment else (number[c.station or ""],) * 2 for c in closures]
    own = _detours(case, plan)
    first = [station for pair in closed for station in pair]
    involved = first + [
        s for other in framing for name in _detours(case, other) for s in ends(name)
    ]
    at = _fitted(positions(case), involved, size, 2.5 * font_size)
    inside = np.asarray(((at >= 0) & (at <= size)).all(axis=1))
    spot = [(x, y) for x, y in at.round(1).tolist()]

    on_detour = {station for name in own for station in ends(name)}
    score = prominence(track)
    ranked = sorted(
        np.flatnonzero(inside).tolist(),
        key=lambda s: (s not in first, s not in on_detour, -score[s]),
    )
    most = max([8, *own.values()])
    return Drawing(
        size,
        font_size,
        [(spot[a], spot[b]) for a, b in map(ends, case.segment) if inside[a] or inside[b]],
        [
            (spot[a], spot[b], 1.2 + 4 * (n / most) ** 0.5)
            for name, n in own.items()
            for a, b in [ends(name)]
        ],
        [(spot[a], spot[b]) for a, b in closed],
        _names(
            [(spot[s], case.stations[s].label) for s in ranked[:80]],
            size,
            font_size,
            [_middle(spot[a], spot[b]) for a, b in closed],
        ),
    )


def svg(drawing: Drawing, colours: Palette) -> str:
    (width, height), font = drawing.size, drawing.font_size

    def path(lines: Iterable[tuple[Spot, Spot]], style: str) -> str:
        steps = "".join(f"M{a[0]} {a[1]}L{b[0]} {b[1]}" for a, b in lines)
        return f'<path d="{steps}" {style}/>'

    parts = [path(drawing.track, f'stroke="{colours.track}"')]
    parts += [
        path([(a, b)], f'stroke="{colours.detour}" stroke-width="{w:.1f}" stroke-linecap="round"')
        for a, b, w in drawing.detours
    ]
    parts.append(
        path(drawing.closed, f'stroke="{colours.closed}" stroke-width="3" stroke-dasharray="5 3"')
    )
    for (x, y), (left, top), name in drawing.names:
        parts.append(
            f'<circle cx="{x}" cy="{y}" r="2.4" fill="{colours.panel}" stroke="{colours.muted}"/>'
        )
        parts.append(f'<text x="{left:.1f}" y="{top + 0.9 * font:.1f}">{escape(name)}</text>')
    for x, y in (_middle(*line) for line in drawing.closed):
        parts.append(
            f'<rect x="{x - 6}" y="{y - 6}" width="12" height="12" fill="{colours.closed}"/>'
        )
        cross = ((x - 3, y - 3), (x + 3, y + 3)), ((x - 3, y + 3), (x + 3, y - 3))
        parts.append(path(cross, f'stroke="{colours.panel}" stroke-width="1.5"'))
    halo = f"stroke:{colours.panel};stroke-width:3;paint-order:stroke"
    lettering = f"font:{font}px {FONT};fill:{colours.ink};{halo}"
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" fill="none">'
        f"<style>text{{{lettering}}}</style>{''.join(parts)}</svg>"
    )


def _detours(case: Case, plan: Plan) -> Counter[str]:
    trains: Counter[str] = Counter()
    for a in plan.assignments:
        if a.outcome == "diverted":
            trains.update(dict.fromkeys(set(a.segments) - set(case.train[a.train].route), a.count))
    return trains


def _middle(a: Spot, b: Spot) -> Spot:
    return (a[0] + b[0]) / 2, (a[1] + b[1]) / 2


def _fitted(points: Floats, involved: Sequence[int], size: Spot, margin: float) -> Floats:
    """All stations on the canvas, which those involved fill, with some surroundings."""
    is_whole = not involved or len(points) <= _ALWAYS_WHOLE
    focus = points if is_whole else points[list(involved)]
    low, high = focus.min(axis=0), focus.max(axis=0)
    least = 0 if is_whole else np.ptp(points, axis=0).max() * 2 / np.sqrt(len(points))
    reach = np.maximum(high - low, max(1e-9, least))
    scale = np.min((np.array(size) - 2 * margin) / reach)
    return np.asarray((points - (low + high) / 2) * scale + np.array(size) / 2)


def _names(
    stations: Iterable[tuple[Spot, str]], size: Spot, font: float, marks: Iterable[Spot]
) -> list[tuple[Spot, Spot, str]]:
    """Each name beside its station where it fits, until the map has as many as it can bear."""
    boxes = [(x - 7, y - 7, x + 7, y + 7) for x, y in marks]
    placed: list[tuple[Spot, Spot, str]] = []
    for (x, y), name in stations:
        name = name if len(name) <= 22 else f"{name[:21]}…"
        wide, high = (
            font * sum(1.05 if east_asian_width(c) in "WF" else 0.57 for c in name),
            1.2 * font,
        )
        for left, top in (
            (x + 5, y - high / 2),
            (x - 5 - wide, y - high / 2),
            (x - wide / 2, y - high - 3),
            (x - wide / 2, y + 3),
        ):
            is_inside = 0 <= left <= size[0] - wide and 0 <= top <= size[1] - high
            if is_inside and not any(
                left < c + 2 and a - 2 < left + wide and top < d and b < top + high
                for a, b, c, d in boxes
            ):
                boxes += [(left, top, left + wide, top + high), (x - 2, y - 2, x + 2, y + 2)]
                placed.append(((x, y), (left, top), name))
                break
        if len(placed) >= size[0] * size[1] / (45 * font**2):
            break
    return placed
