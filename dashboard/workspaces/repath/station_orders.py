"""Where a timed plan holds and turns its trains."""

from collections import Counter
from dataclasses import dataclass

from dashboard.components.map import element_id
from dashboard.components.marks import OrderMark
from solvers.railway import Case
from solvers.repathing import Plan
from solvers.response import Order, TimedAssignment, TimedPlan


@dataclass(frozen=True, slots=True)
class StationOrders:
    """The trains that are turned short or held at a station, and its orders of all kinds."""

    station: str
    turned: int
    held: int
    orders: int

    @property
    def words(self) -> str:
        """Such as "8 turned, 1 held". Empty if it only has other orders."""
        counts = (self.turned, "turned"), (self.held, "held")
        return ", ".join(f"{count} {verb}" for count, verb in counts if count)


def by_station(case: Case, plan: TimedPlan) -> list[StationOrders]:
    """The stations that have orders, those where most trains are turned or held first."""
    turned: Counter[str] = Counter()
    held: Counter[str] = Counter()
    for a in plan.changed:
        turned.update({o.station: a.count for o in a.orders if ends_short(case, a, o)})
        held.update({o.station: a.count for o in a.orders if o.action in ("hold", "stand")})
    orders = Counter(order.station for order in plan.orders)
    found = (StationOrders(name, turned[name], held[name], n) for name, n in orders.items())
    return sorted(found, key=lambda s: (-s.turned - s.held, -s.orders))


def ends_short(case: Case, a: TimedAssignment, order: Order) -> bool:
    """A train may also be told to end at its destination, and give its set to another there."""
    if order.action != "end" or a.outcome != "turned":
        return False
    return a.train not in case.train or order.station != case.train[a.train].destination


def map_marks(case: Case, plan: Plan) -> list[OrderMark]:
    """The stations for the map to mark, in the order in which their counts get room."""
    stations = by_station(case, plan) if isinstance(plan, TimedPlan) else []
    return [
        {
            "place": element_id("station", s.station),
            "mark": "turning" if s.turned else "holding",
            "words": s.words,
        }
        for s in stations
        if s.words
    ]
