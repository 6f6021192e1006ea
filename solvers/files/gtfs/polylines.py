"""Lines with bends, as arrays of points in space, in km."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]

_LEAST_SQUARED_KM = 1e-12


class Projection(NamedTuple):
    """For each of some points, in rows, and each edge of a line: the edge's nearest spot."""

    off_km: Floats
    """How far it is from the point."""
    along_km: Floats
    """How far it is from the start of the line."""


class Polyline:
    """A line through two or more points."""

    def __init__(self, points: ArrayLike) -> None:
        self.points: Floats = np.asarray(points, dtype=float)
        self._edges = np.diff(self.points, axis=0)
        self.edge_km: Floats = np.linalg.norm(self._edges, axis=1)
        self._along = np.concatenate([[0], np.cumsum(self.edge_km)])
        self.km = float(self._along[-1])

    def reversed(self) -> "Polyline":
        """The same line, from its end to its start."""
        return Polyline(self.points[::-1])

    def project(self, points: ArrayLike) -> Projection:
        """Where each edge comes nearest to each point."""
        offsets = np.asarray(points)[:, None] - self.points[:-1]
        squares = np.maximum(self.edge_km**2, _LEAST_SQUARED_KM)
        shares = np.clip(np.einsum("pek,ek->pe", offsets, self._edges) / squares, 0, 1)
        off_km = np.linalg.norm(offsets - shares[..., None] * self._edges, axis=2)
        return Projection(off_km, self._along[:-1] + shares * self.edge_km)

    def at(self, km: float) -> Floats:
        """The point that far along it, or else its nearer end."""
        return np.array([np.interp(km, self._along, axis) for axis in self.points.T])

    def part(self, start_km: float, end_km: float) -> "Polyline":
        """The stretch between two distances along it."""
        within = self.points[(start_km < self._along) & (self._along < end_km)]
        return Polyline(np.vstack([self.at(start_km), within, self.at(end_km)]))

    def bends(self, tolerance_km: float) -> Floats:
        """The points between its ends that Douglas and Peucker's simplification keeps."""
        kept, spans = [], [(0, len(self.points) - 1)]
        while spans:
            first, last = spans.pop()
            if last - first > 1:
                chord = Polyline(self.points[[first, last]])
                off_km = chord.project(self.points[first + 1 : last]).off_km[:, 0]
                if off_km.max() > tolerance_km:
                    farthest = first + 1 + int(off_km.argmax())
                    kept.append(farthest)
                    spans += [(first, farthest), (farthest, last)]
        return self.points[sorted(kept)]
