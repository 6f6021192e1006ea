"""What one more train path through each bottleneck would save."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from threading import Event

import numpy as np

from solvers.milp import Budget
from solvers.railway import Case, Scenario
from solvers.repathing.model import Model
from solvers.repathing.plan import Plan
from solvers.repathing.reasons import final_load
from solvers.repathing.search import Search, tolerance, total_quantities
from solvers.track.loads import Load, describe_loads
from solvers.track.master import Choice
from solvers.track.track import Floats, Ints, count_matrix

# A sliver of extra room, which makes the duals price what more capacity gains and not what less
# would lose.
_SLIVER = 1e-4


@dataclass(frozen=True)
class Bottleneck:
    """Full places that exactly the same trains pass: a path through only some would be no use."""

    label: str
    places: tuple[Load, ...]
    saving: float
    """What one more train path would save, in real money."""
    trains_saved: int
    """How many fewer trains would be cancelled."""
    is_exact: bool
    """If not, time ran out, and the saving may be understated."""


def bottlenecks(
    case: Case,
    scenario: Scenario,
    plan: Plan,
    *,
    time_limit_s: float = 10.0,
    stop: Event | None = None,
) -> list[Bottleneck]:
    """Find the full places where one more path would help.

    Each saving is found by solving again with that path, for the same movable trains. The linear
    programme's duals only say where to look: with whole trains they can promise too much.

    Args:
        case: The railway and its trains.
        scenario: The one that the plan was made for.
        plan: A plan from `solve`.
        time_limit_s: For all the places together. A saving that is not proven is not `is_exact`.
        stop: Set it from another thread to end the search early.

    Returns:
        The places with what one more path would save, the most valuable first.

    Raises:
        InputError: The scenario names something that the case does not have.
    """
    budget, model = Budget(time_limit_s, stop), Model(case, scenario)
    if not model.flows:
        return []
    prices, load = model.prices(), final_load(model, plan)
    base = Search(model, model.spare + _SLIVER * (model.capacity > 0))
    start = _choice(base, plan)
    before = total_quantities(start)
    cost = float(before @ prices)
    stretches, routing = _stretches(model, plan, load), budget.share(0.5)
    _, lagrangian = base.generate_routes(base.pricing(prices, routing), routing)
    slack = cost - lagrangian.bound - _SLIVER * lagrangian.tolls.sum()

    found = []
    for slots in sorted(stretches, key=lambda slots: -lagrangian.tolls[slots].sum()):
        most = lagrangian.tolls[slots].sum() + slack
        if most <= 10 * tolerance(cost):
            break
        solution = (
            None if budget.is_spent else _widened(base, slots).run(prices, budget.share(0.3), start)
        )
        if solution and solution.is_proven and cost - solution.cost <= tolerance(cost):
            continue
        places = describe_loads(
            model.track, slots, model.capacity, model.traffic.planned_load, load
        )
        found.append(
            Bottleneck(
                label=_label(model, slots),
                places=places,
                saving=float((before - solution.quantities)[:-1] @ prices[:-1]) if solution else 0,
                trains_saved=_cancelled(start) - _cancelled(solution.choice) if solution else 0,
                is_exact=plan.status == "optimal" and bool(solution and solution.is_proven),
            )
        )
    return sorted(found, key=lambda b: (-b.trains_saved * bool(plan.penalty), -b.saving))


def _widened(base: Search, slots: Ints) -> Search:
    """A search with one more path through some slots, which knows the routes of another."""
    spare = base.model.spare.copy()
    spare[slots] += 1
    search = Search(base.model, spare)
    for index, route in base.master.columns:
        search.master.add(index, route)
    return search


def _choice(search: Search, plan: Plan) -> Choice:
    """The plan's movable trains, as the search holds them."""
    model = search.model
    flow_of = {row: index for index, flow in enumerate(model.flows) for row, _ in flow.rows}
    choice: Choice = Counter()
    for a in plan.assignments:
        index = flow_of.get(model.traffic.number[a.train])
        if index is not None and not a.pinned:
            arcs = model.track.arcs(model.case.train[a.train].origin, a.segments)
            choice[index, search.master.route(index, arcs)] += a.count
    return choice


def _cancelled(choice: Choice) -> int:
    return sum(count for (_, route), count in choice.items() if not route.arcs)


def _stretches(model: Model, plan: Plan, load: Floats) -> list[Ints]:
    """The full slots, grouped by the trains that use them, each group in running order."""
    track, is_full = model.track, (load >= model.capacity) & (model.capacity > 0)
    traffic, routes = model.traffic, []
    passes_full = traffic.using(is_full)
    for a in plan.assignments:
        train = model.case.train[a.train]
        if a.segments != train.route or passes_full[traffic.number[a.train]]:
            routes.append(track.slots(track.arcs(train.origin, a.segments)))
    users = count_matrix(routes, track.slot_count).tocsc()
    groups = defaultdict(list)
    for slot in dict.fromkeys(slot for slots in routes for slot in slots[is_full[slots]].tolist()):
        groups[users.indices[users.indptr[slot] : users.indptr[slot + 1]].tobytes()].append(slot)
    return [np.array(slots) for slots in groups.values()]


def _label(model: Model, slots: Ints) -> str:
    first, last = model.track.label(slots[0]), model.track.label(slots[-1])
    if len(slots) <= 2:
        return " and ".join(dict.fromkeys((first, last)))
    return f"{first} and {len(slots) - 1} more, up to {last}"
