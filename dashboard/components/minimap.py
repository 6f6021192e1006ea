"""A small, still map of a plan: as plain shapes, and as SVG."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape
from unicodedata import east_asian_width

import numpy as np

from dashboard.components.positions import positions
from dashboard.components.restrictions import Restricted
from dashboard.components.theme import FONT, Palette, outcome_colours
from solvers.railway import Case, Closure
from solvers.repathing import Outcome, Plan
from solvers.response import TimedPlan
from solvers.track import Floats, prominence, track_of

Spot = tuple[float, float]
HALT_RADII_EM: dict[Outcome, float] = {"held": 0.52, "turned": 0.34}
_ALWAYS_WHOLE = 12
_LONGEST_NAME = 24
_SIDES = (1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (1, 1), (-1, -1), (-1, 1)
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]+")


@dataclass(frozen=True)
class Drawing:
    """Shapes on a canvas whose y runs down. Lines are cut off at its edges."""

    size: Spot
    font_size: float
    track: list[tuple[Spot, Spot]]
    detours: list[tuple[Spot, Spot, float]]
    """Each with its width."""
    closed: list[tuple[Spot, Spot]]
    """A closed station is a line of no length."""
    names: list[tuple[Spot, Spot, str]]
    """A station, the top left of its name, and the name."""
    halts: list[tuple[Spot, Outcome]]
    """The stations where trains are held or turned short."""
    restricted: list[tuple[Spot, Spot]]
    """Segments with one track or a speed limit. A station with fewer tracks has no length."""

    @property
    def track_height(self) -> float:
        """How much of the canvas's height the track takes up."""
        return _height(self.track)

    @property
    def crosses(self) -> list[Spot]:
        """Where each closure is marked."""
        return [_middle(*line) for line in self.closed]


def legible(text: str) -> str:
    """The text with a space for any control characters, which XML cannot hold."""
    return _UNPRINTABLE.sub(" ", text)


def width_em(text: str) -> float:
    """About how wide the text is in a sans-serif font, erring on the wide side."""

    def width(letter: str) -> float:
        if east_asian_width(letter) in "WF" or letter in "MWmw→…@%":
            return 1.0
        return 0.32 if letter in " .,:;'’ijltfI" else 0.72 if letter.isupper() else 0.57

    return sum(map(width, text))


def band_em(a: Spot, b: Spot) -> float:
    """How wide a restriction is drawn. That of a station must show around its other marks."""
    return 1.6 if a == b else 0.6


def draw(
    case: Case,
    closures: Sequence[Closure],
    plan: Plan,
    framing: Iterable[Plan],
    size: Spot,
    font_size: float = 11,
    *,
    restrictions: Sequence[Restricted] = (),
) -> Drawing:
    """The part of the network that any of the plans in `framing` changes, so that maps compare."""
    track, number = track_of(case), track_of(case).station_number

    def ends(segment: str) -> tuple[int, int]:
        return number[case.segment[segment].start], number[case.segment[segment].end]

    closed = [ends(c.segment) if c.segment else (number[c.station or ""],) * 2 for c in closures]
    own, halts = _detours(case, plan), _halts(case, plan)
    cut = [ends(name) for entry in restrictions for name in entry.segments]
    cut += [(number[name], number[name]) for entry in restrictions for name in entry.stations]
    first = [station for pair in (*closed, *cut) for station in pair]
    involved = list(first)
    for other in framing:
        involved += [station for name in _detours(case, other) for station in ends(name)]
        involved += [number[station] for station, _ in _halts(case, other)]
    at = _fitted(positions(case), involved, size, 2.5 * font_size)
    inside = np.asarray(((at >= 0) & (at <= size)).all(axis=1))
    spot = [(x, y) for x, y in at.round(1).tolist()]

    def lines(pairs: Iterable[tuple[int, int]]) -> list[tuple[Spot, Spot]]:
        return [line for a, b in pairs if (line := _clipped(spot[a], spot[b], size))]

    marked = {*first, *(number[station] for station, _ in halts)}
    turned_at = {number[station] for station, outcome in halts if outcome == "turned"}
    on_detour = {station for name in own for station in ends(name)}
    score = prominence(track)
    ranked = sorted(
        np.flatnonzero(inside).tolist(),
        key=lambda s: (s not in turned_at, s not in marked, s not in on_detour, -score[s]),
    )
    most, shut = max([8, *own.values()]), lines(closed)
    detours = [
        (a, b, round(font_size * (0.1 + 0.36 * (n / most) ** 0.5), 1))
        for name, n in own.items()
        for a, b in lines([ends(name)])
    ]
    stops = [(spot[s], outcome) for name, outcome in halts if inside[s := number[name]]]
    stations = [(spot[s], case.stations[s].label, s in marked) for s in ranked[:80]]
    bold = [*shut, *lines(cut), *((a, b) for a, b, _ in detours)]
    marks = [*(_middle(*line) for line in shut), *(at for at, _ in stops)]
    network = lines(map(ends, case.segment))
    names = _names(stations, size, font_size, marks, bold, network)
    return Drawing(size, font_size, network, detours, shut, names, stops, lines(cut))


def svg(drawing: Drawing, colours: Palette) -> str:
    """An image by itself. It has no style sheet, which would leak into a page that it is put in."""
    (width, height), font = drawing.size, drawing.font_size

    def path(lines: Iterable[tuple[Spot, Spot]], colour: str, wide: float, more: str = "") -> str:
        steps = "".join(f"M{a[0]:.1f} {a[1]:.1f}L{b[0]:.1f} {b[1]:.1f}" for a, b in lines)
        return f'<path d="{steps}" stroke="{colour}" stroke-width="{wide:.1f}" {more}/>'

    def dot(at: Spot, radius: float, fill: str, edge: str) -> str:
        return f'<circle cx="{at[0]}" cy="{at[1]}" r="{radius:.1f}" fill="{fill}" stroke="{edge}"/>'

    parts = [path(drawing.track, colours.track, font / 12)]
    band = 'stroke-linecap="round" stroke-opacity="0.45"'
    parts += [
        path([(a, b)], colours.restricted, band_em(a, b) * font, band)
        for a, b in dict.fromkeys(drawing.restricted)
    ]
    parts += [
        path([(a, b)], colours.detour, wide, 'stroke-linecap="round"')
        for a, b, wide in drawing.detours
    ]
    parts.append(path(drawing.closed, colours.closed, font / 4, 'stroke-dasharray="5 3"'))
    parts += [dot(at, 0.22 * font, colours.panel, colours.muted) for at, _, _ in drawing.names]
    parts += [
        dot(at, HALT_RADII_EM[outcome] * font, outcome_colours(colours)[outcome], colours.panel)
        for at, outcome in drawing.halts
    ]
    for x, y in drawing.crosses:
        arm = font / 5
        cross = [((x - arm, y - rise), (x + arm, y + rise)) for rise in (arm, -arm)]
        parts += [dot((x, y), font / 2, colours.closed, colours.panel)]
        parts += [path(cross, colours.panel, font / 8)]
    names = "".join(
        f'<text x="{left:.1f}" y="{top + 0.95 * font:.1f}">{escape(name)}</text>'
        for _, (left, top), name in drawing.names
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" fill="none">'
        f'{"".join(parts)}<g font-family="{escape(FONT)}" font-size="{font}" fill="{colours.ink}" '
        f'stroke="{colours.panel}" stroke-width="{font / 4}" stroke-linejoin="round" '
        f'paint-order="stroke">{names}</g></svg>'
    )


def _halts(case: Case, plan: Plan) -> list[tuple[str, Outcome]]:
    """The larger marks first, so that a station can show both."""
    found: set[tuple[str, Outcome]] = set()
    for a in plan.changed if isinstance(plan, TimedPlan) else ():
        found.update((o.station, "held") for o in a.orders if o.action in ("hold", "stand"))
        if a.outcome == "turned":
            # A part that starts at the origin or ends at the destination is not turned there.
            train = case.train.get(a.train)
            termini = (train.origin, train.destination) if train else ()
            ends = (call.station for part in a.parts for call in (part.calls[0], part.calls[-1]))
            found.update((station, "turned") for station in ends if station not in termini)
    return sorted(found, key=lambda halt: (-HALT_RADII_EM[halt[1]], halt[0]))


def _clipped(a: Spot, b: Spot, size: Spot) -> tuple[Spot, Spot] | None:
    """The part of a line that is on the canvas (Liang and Barsky)."""
    enters, leaves = 0.0, 1.0
    for start, end, edge in zip(a, b, size, strict=True):
        if start != end:
            near, far = sorted((-start / (end - start), (edge - start) / (end - start)))
            enters, leaves = max(enters, near), min(leaves, far)
        elif not 0 <= start <= edge:
            return None

    def along(share: float) -> Spot:
        return a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])

    return (along(enters), along(leaves)) if enters < leaves else None


def _detours(case: Case, plan: Plan) -> Counter[str]:
    trains: Counter[str] = Counter()
    for a in plan.assignments:
        if a.outcome == "diverted":
            trains.update(dict.fromkeys(set(a.segments) - set(case.train[a.train].route), a.count))
    return trains


def _height(lines: Sequence[tuple[Spot, Spot]]) -> float:
    heights = [y for line in lines for _, y in line]
    return max(heights, default=0) - min(heights, default=0)


def _middle(a: Spot, b: Spot) -> Spot:
    return (a[0] + b[0]) / 2, (a[1] + b[1]) / 2


def _fitted(points: Floats, involved: Sequence[int], size: Spot, margin: float) -> Floats:
    """All stations on the canvas, which those involved fill, with some surroundings."""
    is_whole = not involved or len(points) <= _ALWAYS_WHOLE
    focus = points if is_whole else points[list(involved)]
    low, high = focus.min(axis=0), focus.max(axis=0)
    least = 0 if is_whole else np.ptp(points, axis=0).max() * 2 / np.sqrt(len(points))
    reach = np.maximum(high - low, np.minimum(least, np.ptp(points, axis=0))).clip(1e-9)
    scale = np.min((np.array(size) - 2 * margin) / reach)
    # Room to spare goes to the side where the network goes on, not to blank paper.
    half = (np.array(size) / 2 - margin) / scale
    bounds = points.min(axis=0) + half, points.max(axis=0) - half
    centre = np.clip((low + high) / 2, np.minimum(*bounds), np.maximum(*bounds))
    return np.asarray((points - centre) * scale + np.array(size) / 2)


def _points_along(lines: Sequence[tuple[Spot, Spot]]) -> Floats:
    """A row of rising x and a row of y, so that those under a name are found by bisection."""
    ends = np.reshape(lines, (-1, 2, 2))
    points = np.linspace(ends[:, 0], ends[:, 1], 30).reshape(-1, 2)
    return np.ascontiguousarray(points[points[:, 0].argsort()].T)


def _names(
    stations: Iterable[tuple[Spot, str, bool]],
    size: Spot,
    font: float,
    marks: Sequence[Spot],
    bold: Sequence[tuple[Spot, Spot]],
    faint: Sequence[tuple[Spot, Spot]],
) -> list[tuple[Spot, Spot, str]]:
    """Each name where it covers no other, no mark and no bold line, until the map has enough.

    Only a name that is flagged as essential may cover a line, if it has no better place.
    """
    boxes = [(x - font / 2, y - font / 2, x + font / 2, y + font / 2) for x, y in marks]
    inks = [_points_along(bold), _points_along(faint)]

    def is_free(left: float, top: float, right: float, bottom: float) -> bool:
        return (left >= 0 and top >= 0 and right <= size[0] and bottom <= size[1]) and not any(
            left < c and a < right and top < d and b < bottom for a, b, c, d in boxes
        )

    def covered(box: tuple[float, ...]) -> list[int]:
        strips = (ys[slice(*np.searchsorted(xs, box[::2]))] for xs, ys in inks)
        return [int(((box[1] < ys) & (ys < box[3])).sum()) for ys in strips]

    # Beside a line that runs across the canvas, too many names could not be told apart.
    most = size[0] * min(size[1], _height(faint) + 5 * font) / (55 * font**2)
    placed: list[tuple[Spot, Spot, str]] = []
    for (x, y), whole_name, is_essential in stations:
        name = legible(whole_name[:_LONGEST_NAME]) + (
            "…" if len(whole_name) > _LONGEST_NAME else ""
        )
        wide, high, gap = font * width_em(name), 1.2 * font, 0.55 * font
        lefts = {1: x + gap, -1: x - gap - wide, 0: x - wide / 2}
        tops = {1: y + gap, -1: y - gap - high, 0: y - high / 2}
        around = [(lefts[i], tops[j], lefts[i] + wide, tops[j] + high) for i, j in _SIDES]
        best = min((box for box in around if is_free(*box)), key=covered, default=None)
        if best and (is_essential or (not covered(best)[0] and is_free(x, y, x, y))):
            boxes += [(best[0] - 3, best[1], best[2] + 3, best[3]), (x - 2, y - 2, x + 2, y + 2)]
            placed.append(((x, y), best[:2], name))
        if len(placed) >= most:
            break
    return placed
