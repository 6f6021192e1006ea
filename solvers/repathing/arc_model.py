"""The exact model with a variable for each move of each flow. It closes what gap routes leave."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count as counter

import numpy as np
import pulp
from scipy import sparse

from solvers.milp import Budget, solve_pulp
from solvers.repathing.layers import Layers
from solvers.repathing.model import Model
from solvers.track.master import RouteColumn, tightest_slots
from solvers.track.router import Charges
from solvers.track.track import Arcs, Floats, Ints, count_matrix

# Building and presolving a larger model would itself overrun an ordinary time limit.
_MOST_VARIABLES = 60_000


@dataclass(frozen=True)
class _Group:
    """The variables of some trains of one flow."""

    flow: int
    layers: Layers
    running: pulp.LpVariable
    moves: dict[int, pulp.LpVariable]
    ready_made: dict[RouteColumn, pulp.LpVariable]


class ArcModel:
    """Integer flows through each journey's layered graph, within the spare capacity."""

    def __init__(self, model: Model, spare: Floats, prices: Floats) -> None:
        self._model, self._spare, self._prices = model, spare, prices
        self._problem = pulp.LpProblem("repathing")
        self._names, self._size = counter(), 0
        self._groups: list[_Group] = []
        self._costs: list[tuple[pulp.LpVariable, float]] = []
        self._users: list[pulp.LpVariable] = []
        self._use: list[sparse.csr_array] = []

    @property
    def is_too_large(self) -> bool:
        return self._size > _MOST_VARIABLES

    def add_flow(
        self, index: int, layers: Layers, charges: Charges, moves: Ints, budget: Budget
    ) -> None:
        """Let a flow's trains use some moves, keep their planned route, or be cancelled."""
        flow = self._model.flows[index]
        allowance = charges.allowance(flow.journey)
        # One train's early arrival must not make up for another's late one.
        for size in [flow.count] if allowance is None else [1] * flow.count:
            self._size += len(moves) + 1
            if self.is_too_large or budget.is_spent:
                return
            group = self._add_group(index, size, layers, layers.weights(charges), moves)
            self._conserve_trains(group, size)
            if allowance is not None:
                self._charge_lateness(group, charges.per_minute, allowance)

    def solve(self, budget: Budget, cutoff: float) -> tuple[list[tuple[int, Arcs]], float]:
        """Each train's flow and arcs (none if no plan beats `cutoff`), and a bound."""
        self._limit_capacity()
        self._problem.setObjective(pulp.LpAffineExpression(self._costs))
        outcome = solve_pulp(self._problem, budget, cutoff)
        if outcome.values is None:
            return [], outcome.bound
        return [(g.flow, arcs) for g in self._groups for arcs in _routes(g)], outcome.bound

    def _variable(self, cost: float, most: float | None, kind: str = "Integer") -> pulp.LpVariable:
        variable = self._problem.add_variable(f"x{next(self._names)}", 0, most, kind)
        self._costs.append((variable, cost))
        return variable

    def _add_group(
        self, index: int, size: int, layers: Layers, weights: Floats, moves: Ints
    ) -> _Group:
        flow, track = self._model.flows[index], self._model.track
        routes = [flow.cancelled, flow.planned] if flow.planned else [flow.cancelled]
        group = _Group(
            index,
            layers,
            running=self._variable(0.0, size),
            moves={move: self._variable(weights[move], size) for move in moves.tolist()},
            ready_made={r: self._variable(r.cost(self._prices), size) for r in routes},
        )
        self._users += [group.running, *group.ready_made.values(), *group.moves.values()]
        slots = [[track.arc_count + flow.journey.origin], *(r.slots.tolist() for r in routes)]
        # A move leaves out the station that it starts at, which the move before has counted.
        slots += [track.slots(layers.arcs([move]))[1:] for move in moves.tolist()]
        self._use.append(count_matrix(slots, track.slot_count))
        self._groups.append(group)
        return group

    def _conserve_trains(self, group: _Group, size: int) -> None:
        layers = group.layers
        self._problem += group.running + pulp.lpSum(group.ready_made.values()) == size
        balance: dict[int, dict[pulp.LpVariable, int]] = defaultdict(lambda: defaultdict(int))
        balance[layers.source][group.running] += 1
        balance[layers.target][group.running] -= 1
        for move, variable in group.moves.items():
            balance[layers.tail[move]][variable] -= 1
            balance[layers.head[move]][variable] += 1
        for terms in balance.values():
            self._problem += pulp.LpAffineExpression(terms) == 0

    def _charge_lateness(self, group: _Group, per_minute: float, allowance: float) -> None:
        late_min = self._variable(per_minute, None, "Continuous")
        terms = [(variable, group.layers.minutes[move]) for move, variable in group.moves.items()]
        self._problem += pulp.LpAffineExpression(terms) - allowance * group.running <= late_min

    def _limit_capacity(self) -> None:
        """Segments and stations (eqs. 6 and 7)."""
        use = sparse.vstack(self._use, format="csc")
        limited = np.isfinite(self._spare) & (np.diff(use.indptr) > 0)
        for slot in tightest_slots(use, self._spare, limited):
            entries = slice(use.indptr[slot], use.indptr[slot + 1])
            users = map(self._users.__getitem__, use.indices[entries])
            terms = zip(users, use.data[entries], strict=True)
            self._problem += pulp.LpAffineExpression(list(terms)) <= self._spare[slot]


def _routes(group: _Group) -> Iterator[Arcs]:
    """Split a group's solved flow into one route for each train."""
    layers = group.layers
    for route, variable in group.ready_made.items():
        yield from [route.arcs] * round(variable.varValue)
    onward: dict[int, list[int]] = defaultdict(list)
    for move, variable in group.moves.items():
        onward[layers.tail[move]] += [move] * round(variable.varValue)
    for _ in range(round(group.running.varValue)):
        moves, state = [], layers.source
        while state != layers.target:
            moves.append(onward[state].pop())
            state = layers.head[moves[-1]]
        yield layers.arcs(moves)
