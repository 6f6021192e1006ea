"""The search's random choices. They are seeded, so the same incident gives the same plan."""

from collections.abc import Mapping, Sequence
from random import Random
from typing import TypeVar

T = TypeVar("T")

_NEAREST = 0.55


class RandomChoices(Random):
    def happens(self, probability: float) -> bool:
        return self.random() < probability

    def weighted(self, weights: Mapping[T, float]) -> T:
        return self.choices(list(weights), list(weights.values()))[0]

    def early(self, ordered: Sequence[T]) -> T:
        """The first more often than not, else most likely the second, and so on."""
        return next((each for each in ordered if self.happens(_NEAREST)), ordered[0])
