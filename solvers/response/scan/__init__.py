"""Weak spots, found in advance: what closing each stretch of line in turn would cost."""

from solvers.response.scan.scanning import Scan, scan
from solvers.response.scan.spots import WeakSpot

__all__ = ["Scan", "WeakSpot", "scan"]
