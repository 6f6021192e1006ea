"""The paper's search over hump orders: ants, then crossover and mutation (sections 4.1 to 4.5)."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from operator import attrgetter
from random import Random

import numpy as np

from solvers.milp import Budget
from solvers.railway import InputError, Problem
from solvers.yard.allocation import Allocator, Schedule
from solvers.yard.local_search import Found, settle_assembly
from solvers.yard.stage import Order, Stage, Wagons

# In the heuristic: what each later departure counts for, and what idling the hump counts against.
_LATER = 0.5
_IDLING = 0.2
_LOOK_AHEAD = 4
_score = attrgetter("score")


@dataclass(frozen=True, kw_only=True)
class Colony:
    """The ants' parameters. The paper's own values are missing from its text."""

    ants: int = 12
    iterations: int = 450
    alpha: float = 1.0
    """The weight of pheromone."""
    beta: float = 3.0
    """The weight of the heuristic, which favours trains that the next departures need."""
    evaporation: float = 0.1
    greed: float = 0.1
    """The paper's q0: the chance of taking the most attractive train without drawing lots."""
    mutations: int = 20
    """The swaps tried in each iteration. The paper tries one."""
    patience: int = 4
    """The iterations without a better order after which the pheromone is wiped."""

    def __post_init__(self) -> None:
        ranges = {"ants": (2, 1000), "iterations": (1, 10**6), "alpha": (0, 10), "beta": (0, 10)}
        ranges |= {"patience": (1, 10**6), "mutations": (0, 1000)}
        problems = []
        for name, value in vars(self).items():
            least, most = ranges.get(name, (0, 1))
            if not least <= value <= most:
                cause = f"The ants' {name} cannot be {value:g}."
                problems.append(Problem(cause, f"Give {least} to {most:,}."))
        if problems:
            raise InputError(problems)

    @classmethod
    def from_numbers(cls, values: Mapping[str, float]) -> "Colony":
        """A colony from parameters that a user typed, by name."""
        usual = vars(cls())
        if unknown := sorted(values.keys() - usual.keys()):
            cause = f'The ants have no parameter "{unknown[0]}".'
            raise InputError([Problem(cause, f"Use one of: {', '.join(usual)}.")])
        return cls(**{name: type(usual[name])(value) for name, value in values.items()})


def run_colony(
    allocator: Allocator, start: Schedule, colony: Colony, rng: Random, budget: Budget, found: Found
) -> None:
    """Where the paper stops at stagnation, the colony here starts again on fresh pheromone."""
    count, everyone = len(start.hump), tuple(range(len(allocator.stage.departures)))
    # The last row is the way in, before any train.
    pheromone, stale = np.ones((count + 1, count)), 0
    ant, best = _Ant(allocator.stage, colony, rng), [start]

    def price(order: Order) -> Schedule:
        """The better of forming every train that can be, and forming those of the best so far."""
        assemblies = dict.fromkeys([everyone, *(schedule.assembly for schedule in best)])
        return max((allocator.schedule(order, each) for each in assemblies), key=_score)

    for _ in range(colony.iterations if count > 1 else 0):
        tours: list[Schedule] = []
        while len(tours) < colony.ants and not budget.is_spent:
            tours.append(price(ant.tour(pheromone)))
        if len(tours) < colony.ants:
            return
        first, second = sorted([*tours, *best], key=_score, reverse=True)[:2]
        cuts = sorted(rng.sample(range(count + 1), 2))
        fittest = max(*map(price, crossover(first.hump, second.hump, *cuts)), first, key=_score)
        for _ in range(colony.mutations):
            if budget.is_spent:
                break
            fittest = max(price(_mutated(fittest.hump, rng)), fittest, key=_score)
        stale = stale + 1 if best and fittest.score <= best[0].score else 0
        best = [fittest if stale else settle_assembly(allocator, fittest, budget)]
        found(best[0])

        # Section 4.4. The floor keeps every order within reach.
        pheromone = np.maximum(pheromone * (1 - colony.evaporation), 1 / count)
        for edge in pairwise((count, *best[0].hump)):
            pheromone[edge] += colony.evaporation
        if stale >= colony.patience:
            pheromone[:], stale, best = 1, 0, []


class _Ant:
    """Builds hump orders by the pseudo-random proportional rule (sections 4.2 and 4.3)."""

    def __init__(self, stage: Stage, colony: Colony, rng: Random) -> None:
        self._stage, self._colony, self._rng = stage, colony, rng
        self._ready, self._latest = np.array(stage.ready), np.array(stage.latest)
        self._offers = np.array([stage.brought[:, takes].sum(axis=1) for takes in stage.takes]).T
        """The wagons that each arrival has for each departure."""

    def tour(self, pheromone: np.ndarray) -> Order:
        stage, colony, minutes = self._stage, self._colony, self._stage.rules.hump.allowed
        left, order, free = list(range(len(stage.ready))), [len(stage.ready)], stage.rules.start
        stock, gone = stage.opening.copy(), 0
        while left:
            ends = np.maximum(self._ready[left], free) + minutes
            while gone < len(stage.latest) and stage.latest[gone] < ends.min():
                self._take(gone, stock)
                gone += 1
            appeal = self._appeal(left, ends, stock.copy(), gone)
            weights = pheromone[order[-1], left] ** colony.alpha * appeal**colony.beta + 1e-300
            if self._rng.random() < colony.greed:
                chosen = left[weights.argmax()]
            else:
                [chosen] = self._rng.choices(left, weights.tolist())
            left.remove(chosen)
            order.append(chosen)
            stock += stage.brought[chosen]
            free = stage.hump_start(max(free, stage.ready[chosen])) + minutes
        return tuple(order[1:])

    def _appeal(self, left: list[int], ends: np.ndarray, stock: Wagons, first: int) -> np.ndarray:
        """The heuristic: wagons that the next departures lack and get in time, less idling."""
        ahead = np.arange(first, min(first + _LOOK_AHEAD, len(self._latest)))
        lack = np.array([self._take(departure, stock) for departure in ahead.tolist()])
        in_time = ends[:, None] <= self._latest[ahead]
        useful = (
            np.minimum(self._offers[left][:, ahead], lack) * in_time @ _LATER ** (ahead - first)
        )
        idle = (ends - ends.min()) / max(self._stage.rules.hump.allowed, 1.0)
        return np.asarray((useful + 1) / (useful.max() + 1) / (1 + _IDLING * idle**2))

    def _take(self, departure: int, stock: Wagons) -> int:
        """Fill a departure from the stock, the fullest direction first. Gives what it lacks."""
        lack = self._stage.sizes[departure].low
        for direction in sorted(self._stage.takes[departure], key=lambda d: -stock[d]):
            taken = min(lack, int(stock[direction]))
            stock[direction] -= taken
            lack -= taken
        return lack


def crossover(first: Order, second: Order, cut: int, end: int) -> tuple[Order, Order]:
    """Swap the genes between two cuts. Repeats outside become the missing ones, in rising order."""

    def child(outer: Order, inner: Order) -> Order:
        middle = inner[cut:end]
        missing = iter(sorted(set(outer[cut:end]) - set(middle)))
        rest = [next(missing) if gene in middle else gene for gene in (*outer[:cut], *outer[end:])]
        return (*rest[:cut], *middle, *rest[cut:])

    return child(first, second), child(second, first)


def _mutated(order: Order, rng: Random) -> Order:
    genes, (a, b) = list(order), rng.sample(range(len(order)), 2)
    genes[a], genes[b] = genes[b], genes[a]
    return tuple(genes)
