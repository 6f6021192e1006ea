"""The speed of a line or of a type of train, from the speeds that the timetable gives."""

from collections.abc import Iterable
from operator import itemgetter

_BRISK_SHARE = 0.75
_SLOWEST_KMH, _FASTEST_KMH = 10, 320


def brisk_speed(weighted_kmh: Iterable[tuple[float, float]]) -> int:
    """The upper quartile of timetabled speeds: what a good run makes, padding included."""
    ordered = sorted(weighted_kmh, key=itemgetter(0))
    rest = _BRISK_SHARE * sum(weight for _, weight in ordered)
    for kmh, weight in ordered:
        if (rest := rest - weight) <= 0:
            return round(min(max(kmh, _SLOWEST_KMH), _FASTEST_KMH))
    return _SLOWEST_KMH
