"""Weak spots, found in advance: what closing each stretch of line in turn would cost."""

from solvers.response.weak_spots.scanning import Scan, scan
from solvers.response.weak_spots.spots import WeakSpot

__all__ = ["Scan", "WeakSpot", "scan"]
