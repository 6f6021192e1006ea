"""Fuzzy numbers: triangles and their weighted values, trapezoids, and outlines of any shape."""

from dataclasses import dataclass
from math import isclose, isfinite

import numpy as np
from numpy.typing import NDArray

__all__ = ["Outline", "Trapezoid", "Triangle"]


@dataclass(frozen=True, slots=True)
class Triangle:
    """A number known only roughly: at least `low`, most likely `mode`, at most `high`."""

    low: float
    mode: float
    high: float

    def __post_init__(self) -> None:
        if not (isfinite(self.low) and isfinite(self.high) and self.low <= self.mode <= self.high):
            raise ValueError(
                f"low {self.low:g}, mode {self.mode:g} and high {self.high:g} are not finite "
                "numbers in rising order"
            )

    @property
    def is_crisp(self) -> bool:
        """Whether the number is known exactly."""
        return self.low == self.high

    def widened(self, factor: float) -> "Triangle":
        """Scale the range about its midpoint, keeping the mode inside (Meng and Cui, eq. 14)."""
        if factor == 1:
            return self
        middle = (self.low + self.high) / 2
        reach = factor * (self.high - self.low) / 2
        low, high = middle - reach, middle + reach
        return Triangle(low, min(max(self.mode, low), high), high)

    def weighted(self, w_high: float, w_low: float) -> float:
        """The weighted mean of Meng and Cui's section 4.2, or 0 if that is negative.

        Weights that sum past 1 extrapolate, as the paper's own do.
        """
        rise, fall = self.high - self.mode, self.mode - self.low
        return max(0.0, self.mode + w_high * rise - w_low * fall)

    def membership(self, value: float) -> float:
        """How plausible `value` is: 1 at the mode, falling to 0 at `low` and `high`."""
        if isclose(value, self.mode):
            return 1.0
        if not self.low < value < self.high:
            return 0.0
        end = self.low if value < self.mode else self.high
        return (value - end) / (self.mode - end)


@dataclass(frozen=True, slots=True)
class Trapezoid:
    """A range that is possible from `least` to `most`, and fully right from `low` to `high`."""

    least: int
    low: int
    high: int
    most: int

    def membership(self, value: float) -> float:
        if self.low <= value <= self.high:
            return 1.0
        if not self.least < value < self.most:
            return 0.0
        end, top = (self.least, self.low) if value < self.low else (self.most, self.high)
        return (value - end) / (top - end)


LEVELS = np.linspace(0, 1, 6)
"""The memberships at which an `Outline` is cut."""
MEMBERSHIPS = np.append(LEVELS, LEVELS[-2::-1])
# The trapezoid rule over the levels, shared between each cut's two ends.
YAGER_WEIGHTS = np.array([1, *[2] * (len(MEMBERSHIPS) - 2), 1]) / (2 * len(MEMBERSHIPS) - 2)
_GRID = np.linspace(0, 1, 65)


@dataclass(frozen=True, slots=True)
class Outline:
    """A fuzzy number of any shape, by the ends of its alpha-cuts.

    The `points` rise from the lowest value through the mode to the highest, with `MEMBERSHIPS`.
    """

    points: tuple[float, ...]

    @classmethod
    def of(cls, t: Triangle) -> "Outline":
        rising, falling = t.low + LEVELS * (t.mode - t.low), t.mode + LEVELS * (t.high - t.mode)
        return cls((*rising.tolist(), *falling[1:].tolist()))

    def __add__(self, other: "Outline") -> "Outline":
        return Outline(tuple(a + b for a, b in zip(self.points, other.points, strict=True)))

    @property
    def low(self) -> float:
        return self.points[0]

    @property
    def mode(self) -> float:
        return self.points[len(LEVELS) - 1]

    @property
    def high(self) -> float:
        return self.points[-1]

    @property
    def yager(self) -> float:
        """Yager's index, the mean of the cuts' midpoints (Stadalius and Bagdonas, eq. 16)."""
        return float(YAGER_WEIGHTS @ self.points)

    def exceeds(self, other: "Outline") -> float:
        """How far this is the greater, from 0 to 1, with a half for equals (their eq. 17)."""
        (mine, weights), (_, their_weights) = self._as_density(), other._as_density()
        if other.low == other.high:
            return float(weights @ (np.sign(mine - other.low) + 1) / 2)
        edges = other.low + _GRID * (other.high - other.low)
        return float(weights @ np.interp(mine, edges, np.append(0, np.cumsum(their_weights))))

    def _as_density(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        values = self.low + (_GRID[1:] + _GRID[:-1]) / 2 * (self.high - self.low)
        weights = np.interp(values, self.points, MEMBERSHIPS) + 1e-12
        return values, weights / weights.sum()
