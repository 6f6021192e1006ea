"""Fuzzy numbers: triangles, with the weights that turn one into a plain value, and trapezoids."""

from dataclasses import dataclass
from math import isclose, isfinite

__all__ = ["Trapezoid", "Triangle"]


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
