"""Damping from the paper's three principles. It gives no formulas, so these are Turnout's.

Lower damping attracts trains, and each factor is 1 where its principle has no objection.
"""

DEFAULT_DETACH_MIN = 240.0

# At 200 km, a detour is damped in proportion to its rate; on shorter trips more, on longer less.
_SHORTEST_TRIP_KM = 100.0
_NEUTRAL_TRIP_KM = 200.0
_MISSED_DEADLINE = 2.0
_PER_RANK = 0.5


def detour_rate(length_km: float, shortest_km: float) -> float:
    """The share by which a route is longer than the shortest (eq. 9)."""
    return max(0.0, length_km / shortest_km - 1) if shortest_km else 0.0


def detour_factor(rate: float, shortest_km: float) -> float:
    """First principle: short trips avoid detours more than long ones."""
    return 1 + rate * (_SHORTEST_TRIP_KM + _NEUTRAL_TRIP_KM) / (_SHORTEST_TRIP_KM + shortest_km)


def deadline_factor(added_min: float, max_delay_min: float | None) -> float:
    """First principle: a route that misses the deadline counts double, and more for each hour."""
    if max_delay_min is None or added_min <= max_delay_min + 1e-9:
        return 1.0
    return _MISSED_DEADLINE + (added_min - max_delay_min) / 60


def tonnage_factor(detach_min: float, trip_min: float) -> float:
    """Second principle: the time lost in detaching wagons, as a share of the usual trip."""
    return 1 + detach_min / max(trip_min, 1.0)


def priority_factor(rank: int) -> float:
    """Third principle: `rank` is the number of more important priorities among the train types."""
    return 1 + _PER_RANK * rank
