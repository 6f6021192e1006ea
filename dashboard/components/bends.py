"""A segment's shape, measured from its ends, so that it follows wherever the map puts those."""

from math import cos, radians

from solvers.railway import Case, Segment

_FURTHEST = 2.0
"""A shape that strays further, in lengths of the straight line, is drawn as that line."""


def bends(case: Case, segment: Segment) -> list[tuple[float, float]]:
    """For each bend: how far along the straight line it is, and how far to its right on screen.

    Both are shares of that line's length.
    """
    start, end = case.station[segment.start], case.station[segment.end]
    if start.lat is None or start.lon is None or end.lat is None or end.lon is None:
        return []
    lat, lon = start.lat, start.lon

    def on_screen(point: tuple[float, float]) -> complex:
        return complex((point[1] - lon) * cos(radians(lat)), lat - point[0])

    if not (chord := on_screen((end.lat, end.lon))):
        return []
    points = [on_screen(point) / chord for point in segment.bends]
    if any(abs(point - 0.5) > _FURTHEST for point in points):
        return []
    return [(round(point.real, 3), round(point.imag, 3)) for point in points]
