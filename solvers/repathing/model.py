"""One repathing problem: which trains may move, and what capacity is left for them."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solvers.milp import Budget
from solvers.railway import Case, Pin, Scenario
from solvers.railway.fit import require_fit
from solvers.track.link_graph import LinkGraph
from solvers.track.master import RouteColumn
from solvers.track.router import Charges, Routers
from solvers.track.state import NetworkState
from solvers.track.tariff import tariff_of
from solvers.track.track import Arcs, Floats, Mask
from solvers.track.traffic import Journey, traffic_of

# On track that costs nothing, this makes the shorter route win.
_TIE_BREAK_PER_KM = 1e-10


@dataclass(frozen=True, eq=False)
class Flow:
    """Interchangeable trains that may be moved."""

    journey: Journey
    rows: tuple[tuple[int, int], ...]
    """The rows of `case.trains` that it draws on, each with a number of trains."""
    count: int
    cancelled: RouteColumn
    planned: RouteColumn | None


class Alone(NamedTuple):
    """What a type of train pays, and the cheapest routes found for it, with no tolls."""

    charges: Charges
    cheapest: dict[Journey, RouteColumn | None]


class Model:
    """The data of Meng and Cui's model (eqs. 5 to 8) for one case and scenario."""

    def __init__(self, case: Case, scenario: Scenario) -> None:
        require_fit(case, scenario)
        self.case, self.scenario = case, scenario
        self.traffic = traffic = traffic_of(case)
        self.track, self.tariff = traffic.track, tariff_of(case)
        self.capacity = NetworkState(case, scenario).capacity()
        self.notes = scenario.untimed_notes(case)
        self._alone: dict[tuple[str, bytes, bytes], Alone] = {}

        self.pinned: list[tuple[int, int, RouteColumn]] = []
        """The pins that hold: a row of `case.trains`, a number of trains, and their route."""
        unpinned, room = traffic.counts.copy(), self.capacity.copy()
        for pin in scenario.pins:
            self._place(pin, unpinned, room)

        movable = traffic.affected(self.capacity) | scenario.move_any
        movable |= traffic.using(traffic.load(unpinned * ~movable) > room)
        self.staying: Floats = unpinned * ~movable
        """How many trains of each row keep their route, whatever it costs."""
        self.spare: Floats = room - traffic.load(self.staying)
        self.flows = self._gather(unpinned * movable)

    def _place(self, pin: Pin, unpinned: Floats, room: Floats) -> None:
        """Give a pinned train its share of `room`, or note why it cannot have it."""
        row = self.traffic.number[pin.train]
        train, journey = self.case.trains[row], self.traffic.journey(row)
        count = pin.count or train.count
        route = self.route(journey, self.track.arcs(train.origin, pin.segments))
        load = count * np.bincount(route.slots, minlength=len(room))

        faults = [
            f"{self.track.label(slot)} {'has no room' if self.capacity[slot] else 'is closed'}"
            for slot in route.slots[load[route.slots] > room[route.slots]]
        ]
        if pin.action:
            faults.insert(0, "trains are held or turned only where a closure and they have times")
        if route.arcs != journey.planned:
            barred_from = self.case.train_type[train.type].barred_from
            faults += [
                f"{self.case.segment_label(name)} {why}"
                for name in pin.segments
                if (why := barred_from(self.case.segment[name]))
            ]
        if faults:
            self.notes.append(f"The pin on {train.id} is set aside: {faults[0]}.")
        elif count:
            room -= load
            unpinned[row] -= count
            self.pinned.append((row, count, route))

    def _gather(self, counts: Floats) -> list[Flow]:
        by_journey = defaultdict(list)
        for row in np.flatnonzero(counts).tolist():
            by_journey[self.traffic.journey(row)].append((row, int(counts[row])))
        return [
            Flow(
                journey,
                tuple(rows),
                count=sum(count for _, count in rows),
                cancelled=self.route(journey, ()),
                planned=self.route(journey, journey.planned) if journey.planned else None,
            )
            for journey, rows in by_journey.items()
        ]

    def route(self, journey: Journey, arcs: Arcs) -> RouteColumn:
        tariff = self.tariff
        quantities = tariff.running(journey, arcs) if arcs else tariff.cancelling(journey)
        return RouteColumn(arcs, quantities, self.track.slots(arcs))

    @cached_property
    def settled(self) -> Floats:
        """The quantities of the trains that stay or are pinned."""
        pinned = sum(count * route.quantities for _, count, route in self.pinned)
        return np.asarray(self.staying @ self.tariff.planned + pinned)

    def prices(self) -> Floats:
        """The prices under the scenario's weights."""
        return self.tariff.prices(self.scenario.price, self._last_resort)

    @cached_property
    def _last_resort(self) -> float:
        """The price of a cancellation that no rule prices. It holds for all lower `w_high`."""
        if not any(flow.cancelled.quantities[-1] for flow in self.flows):
            return 0.0
        w_high = self.scenario.w_high
        dearest = self.tariff.prices(lambda rule: self.scenario.triangle(rule).weighted(w_high, 0))
        journeys = ((flow.journey, flow.count) for flow in self.flows)
        return self.tariff.last_resort(journeys, dearest)

    @cached_property
    def links(self) -> LinkGraph:
        journeys = [flow.journey for flow in self.flows]
        journeys += [self.traffic.journey(row) for row, _, _ in self.pinned]
        keep = {s for j in journeys for s in j.stations}
        return LinkGraph(self.track, keep)

    @cached_property
    def routers(self) -> Routers:
        return Routers(self.links)

    def _charges(self, train_type: str, prices: Floats, usable: Mask) -> Charges:
        """What a type of train pays when it may use only some arcs."""
        tariff = self.tariff
        per_arc = np.maximum(
            tariff.arc_costs(train_type, prices), _TIE_BREAK_PER_KM * self.track.km
        )
        return Charges(
            per_link=self.links.total(np.where(usable, per_arc, np.inf)),
            per_minute=tariff.minute_price(train_type, prices),
            per_stop=tariff.stop_price(train_type, prices),
        )

    def cheapest(
        self, journey: Journey, prices: Floats, usable: Mask, budget: Budget | None = None
    ) -> RouteColumn | None:
        """A train's cheapest route over some arcs, with no regard to other trains.

        Raises `TimeoutError` if that is not known yet, and the budget is spent.
        """
        charges, known = self.alone(journey.type, prices, usable)
        if journey not in known:
            if budget and budget.is_spent:
                raise TimeoutError
            [found] = self.routers.best([journey], charges, [np.inf])
            known[journey] = self.route(journey, found.arcs) if found and found.arcs else None
        return known[journey]

    def alone(self, train_type: str, prices: Floats, usable: Mask) -> Alone:
        """What is known of a type's trains with some arcs to themselves."""
        key = train_type, prices.tobytes(), np.packbits(usable).tobytes()
        if key not in self._alone:
            self._alone[key] = Alone(self._charges(train_type, prices, usable), {})
        return self._alone[key]
