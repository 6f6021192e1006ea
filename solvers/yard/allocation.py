"""Pricing a pair of orders by allocating wagons to departures (the paper's static allocation).

Given when each train is humped and assembled, this is a transportation problem. Each direction's
wagons form a stock that grows with every train humped, so it needs only a limit on what the
departures so far have taken. A change of hump order changes nothing but those limits.
"""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from math import inf

import numpy as np
from scipy import sparse

from solvers.milp import Budget, LiveModel
from solvers.yard.stage import EPSILON_MIN, Order, Score, Stage, Wagons

_PIECES = 4


@dataclass(frozen=True, slots=True)
class Schedule:
    hump: Order
    assembly: Order
    """The departures that are formed."""
    taken: Wagons
    """The wagons of each departure (row) for each direction (column)."""
    satisfaction: float
    saved_min: float
    score: Score


class Allocator:
    def __init__(self, stage: Stage) -> None:
        self.stage = stage
        self._pairs = [(j, d) for j, directions in enumerate(stage.takes) for d in directions]
        self._departure, self._direction = np.array(self._pairs, dtype=np.intp).reshape(-1, 2).T
        self._fewest = np.array([stage.fewest(j) for j in range(len(stage.sizes))], dtype=int)
        self._widths, self._ranks = self._pieces()
        self._programme = lru_cache(64)(self._new_programme)
        self._allocate = lru_cache(50_000)(self._solve)

    def schedule(self, hump: Order, assembly: Order) -> Schedule:
        """The best allocation for these orders, after dropping the trains that cannot be formed."""
        stage = self.stage
        ends = stage.hump_ends(hump)
        stock = np.vstack([stage.opening, stage.brought[list(hump)]]).cumsum(axis=0)
        while assembly:
            starts = stage.assembly_starts(assembly)
            first = min(starts, key=starts.__getitem__)
            if starts[first] < stage.rules.start - EPSILON_MIN:
                dropped = first
            else:
                times = np.array([starts.get(j, latest) for j, latest in enumerate(stage.latest)])
                humped = np.searchsorted(ends, times + EPSILON_MIN)
                limits = stock[humped[self._departure], self._direction]
                sequence = self._departure[np.lexsort((times[self._departure], self._direction))]
                answer = self._allocate(sequence.tobytes(), limits.tobytes(), frozenset(assembly))
                if not isinstance(answer, int):
                    return Schedule(hump, assembly, *answer, stage.score(*answer[1:]))
                dropped = answer
            assembly = tuple(j for j in assembly if j != dropped)
        nothing = np.zeros((len(stage.departures), len(stage.directions)), dtype=np.int64)
        return Schedule(hump, (), nothing, 0.0, 0.0, stage.score(0, 0))

    def _solve(
        self, sequence: bytes, limits: bytes, formed: frozenset[int]
    ) -> tuple[Wagons, float, float] | int:
        """The wagons taken, their satisfaction and the minutes saved; or the train most short."""
        stage, count = self.stage, len(self._pairs)
        is_formed = np.zeros(len(stage.departures), dtype=bool)
        is_formed[list(formed)] = True
        rows = np.concatenate([np.frombuffer(limits, np.int64), np.zeros(2 * len(is_formed))])
        columns = np.append(np.full(count, inf), self._widths * is_formed[:, None])
        programme = self._programme(sequence)
        programme.set_upper(rows, columns)
        solved = programme.solve_relaxed(Budget(inf))
        assert solved, "Taking no wagons is always possible."

        taken = np.zeros((len(stage.departures), len(stage.directions)), dtype=np.int64)
        taken[self._departure, self._direction] = solved[0][:count].round()
        sizes = taken.sum(axis=1)
        lacking = (self._fewest - sizes) * is_formed
        if lacking.max() > 0:
            return int(lacking.argmax())
        counts = sizes.tolist()
        satisfaction = sum(stage.sizes[j].membership(counts[j]) for j in formed)
        return taken, satisfaction, float(sizes @ np.array(stage.saves))

    def _pieces(self) -> tuple[Wagons, Wagons]:
        """Each train's size in four pieces along its trapezoid: their widths, and their worth.

        In a transportation problem only the order of the worths matters. So they are ranks, which
        keeps "satisfaction first" free of huge weights.
        """
        stage, widths, worths = self.stage, [], []
        for j, size in enumerate(stage.sizes):
            corners = [0, *(max(stage.fewest(j), n) for n in (0, size.low, size.high, size.most))]
            corners = [min(n, size.most) for n in corners]
            widths.append([b - a for a, b in pairwise(corners)])
            slopes = 1 / max(1, size.low - size.least), 0, -1 / max(1, size.most - size.high)
            worths += [(inf, stage.saves[j]), *(stage.score(s, stage.saves[j]) for s in slopes)]
        ladder = sorted({*worths, (0.0, 0.0)})
        rank = {worth: place - ladder.index((0.0, 0.0)) for place, worth in enumerate(ladder)}
        return np.reshape(widths, (-1, _PIECES)), np.array([rank[worth] for worth in worths])

    def _new_programme(self, sequence: bytes) -> LiveModel:
        """The programme for one order of assembly within each direction."""
        count, trains = len(self._pairs), len(self.stage.departures)
        in_turn = zip(
            np.frombuffer(sequence, np.intp).tolist(), sorted(self._direction), strict=True
        )
        turn = {pair: place for place, pair in enumerate(in_turn)}
        places = np.array([turn[pair] for pair in self._pairs])
        so_far = (self._direction[:, None] == self._direction) & (places[:, None] >= places)
        own = np.arange(trains)[:, None] == self._departure
        size = np.hstack([own, -np.repeat(np.eye(trains), _PIECES, axis=1)])
        matrix = np.vstack([np.hstack([so_far, np.zeros((count, _PIECES * trains))]), size, -size])

        programme = LiveModel()
        costs = np.append(np.zeros(count), -self._ranks).astype(float)
        programme.add_columns(costs, sparse.csc_array((0, len(costs))))
        unset = np.zeros(len(matrix))
        programme.add_rows(unset, unset, sparse.csr_array(matrix))
        return programme
