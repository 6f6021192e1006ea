"""Distances between positions given as latitude and longitude."""

from collections.abc import Iterable
from math import asin, atan2, cos, degrees, dist, hypot, radians, sin

Position = tuple[float, float]
Point = tuple[float, float, float]

_RADIUS_KM = 6371


def in_space(lat: float, lon: float) -> Point:
    """In km from the earth's centre, so that near positions are near points."""
    ring = _RADIUS_KM * cos(radians(lat))
    return ring * cos(radians(lon)), ring * sin(radians(lon)), _RADIUS_KM * sin(radians(lat))


def on_earth(point: Iterable[float]) -> Position:
    """The position of a point in space."""
    x, y, z = point
    return degrees(atan2(z, hypot(x, y))), degrees(atan2(y, x))


def great_circle_km(here: Position, there: Position) -> float:
    chord_km = dist(in_space(*here), in_space(*there))
    return 2 * _RADIUS_KM * asin(min(1, chord_km / (2 * _RADIUS_KM)))
