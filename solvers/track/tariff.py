"""The price of a route under the cost rules. Every method prices its routes here.

A route's *quantities* say how much it has of what each cost rule charges: km, uses, minutes late,
stops missed. Its cost is their dot product with the *prices*, so a route priced once is priced for
every choice of weights. One more entry, the last, counts cancellations that no rule prices.

A rule that charges passengers' minutes gets a stand-in for them, in its own entry alone.
"""

from collections.abc import Callable, Iterable
from functools import cached_property, lru_cache
from math import ceil, log10

import numpy as np

from solvers.railway import Case, CostRule
from solvers.track.link_graph import shortest_routes
from solvers.track.passenger_loads import MISSED_STOP_MIN, STRANDED_MIN, mean_loads
from solvers.track.track import CASES_KEPT, Arcs, Floats, track_of
from solvers.track.traffic import Journey, traffic_of


class Tariff:
    """A case's cost rules as arrays."""

    def __init__(self, case: Case) -> None:
        self.track = track = track_of(case)
        self.rules = case.cost_rules
        self._pays = {
            kind.id: self._where(lambda rule, name=kind.id: rule.charges(name))
            for kind in case.train_types
        }
        self._is_cancel = self._where(lambda rule: rule.kind == "cancel")
        self._per = {
            unit: self._where(lambda rule, unit=unit: rule.per == unit)
            for unit in ("km", "train", "minute", "stop", "passenger_minute")
        }
        self._harm = self._per["passenger_minute"] * (1 - self._is_cancel)
        self._is_cancel *= 1 - self._per["passenger_minute"]
        self._late = self._per["minute"] * (1 - self._is_cancel) + self._harm
        self._missed = self._per["stop"] * (1 - self._is_cancel) + MISSED_STOP_MIN * self._harm
        if self._harm.any():
            # A type pays such a rule once for each passenger on board.
            for name, load in mean_loads(case).items():
                self._pays[name] *= np.where(self._harm, load, 1)

        self._per_arc = np.zeros((track.arc_count, len(self.rules) + 1))
        for column, rule in enumerate(self.rules):
            if rule.follows_track:
                matches = (
                    np.repeat([rule.matches(s) for s in case.segments], 2)
                    if rule.segment
                    else track.lines_where(rule.matches)
                )
                self._per_arc[:, column] = matches * (track.km if rule.per == "km" else 1)

    @cached_property
    def planned(self) -> Floats:
        """The quantities of each train's planned route (Meng and Cui, eqs. 1 to 3)."""
        case = self.track.case
        pays = np.reshape([self._pays[train.type] for train in case.trains], (-1, len(self._late)))
        return np.asarray((traffic_of(case).arc_use @ self._per_arc) * pays)

    def prices(self, price: Callable[[CostRule], float], last_resort: float = 0.0) -> Floats:
        """Each rule's `price`, and then that of a cancellation which no rule prices."""
        return np.array([*map(price, self.rules), last_resort])

    def _where(self, test: Callable[..., bool]) -> Floats:
        rules: Iterable[CostRule] = self.rules
        return np.array([*map(test, rules), False], dtype=float)

    def running(self, journey: Journey, arcs: Arcs) -> Floats:
        """The quantities of one train on a route."""
        pays = self._pays[journey.type]
        along = np.fromiter(arcs, np.intp)
        quantities: Floats = self._per_arc.take(along, axis=0).sum(axis=0)
        if arcs != journey.planned:
            if journey.planned_min is not None and pays @ self._late:
                late_min = journey.minutes(self.track)[along].sum() - journey.planned_min
                quantities += max(0.0, late_min) * self._late
            if journey.stops:
                quantities += len(journey.missed_stops(self.track.stations(arcs))) * self._missed
        return quantities * pays

    def along(self, train_type: str, arcs: Arcs) -> Floats:
        """The quantities of running on some arcs, and of nothing else."""
        return np.asarray(self._per_arc[list(arcs)].sum(axis=0) * self._pays[train_type])

    def a_minute_late(self, train_type: str) -> Floats:
        return np.asarray(self._late * self._pays[train_type])

    def a_stop_missed(self, train_type: str) -> Floats:
        return np.asarray(self._missed * self._pays[train_type])

    def a_km_lost(self, train_type: str) -> Floats:
        return np.asarray(self._per["km"] * self._is_cancel * self._pays[train_type])

    def cancelling(self, journey: Journey) -> Floats:
        """The quantities of cancelling one train: once, and by the size of the journey lost."""
        pays = self._pays[journey.type] * self._is_cancel
        quantities = pays * (
            self._per["train"]
            + self._per["km"] * (self._distance_km(journey) if pays @ self._per["km"] else 0.0)
            + self._per["minute"] * (journey.planned_min or 0.0)
            + self._per["stop"] * len(journey.stops)
        )
        if pays.any():
            lost_min = STRANDED_MIN + (journey.planned_min or 0.0)
            lost_min += MISSED_STOP_MIN * len(journey.stops)
            quantities += lost_min * self._harm * self._pays[journey.type]
        else:
            quantities[-1] = 1
        return quantities

    def _distance_km(self, journey: Journey) -> float:
        track = self.track
        length = np.where(track.runnable, track.km, np.inf)
        routes = (
            [journey.planned]
            if journey.planned
            else shortest_routes(track, journey.origin, journey.destination, length, 1)
        )
        return float(sum(track.km[list(arcs)].sum() for arcs in routes))

    def arc_costs(self, train_type: str, prices: Floats) -> Floats:
        """What a train pays for running on each arc."""
        return self._per_arc @ (prices * self._pays[train_type])

    def minute_price(self, train_type: str, prices: Floats) -> float:
        """What a train pays for each minute late."""
        return float(self.a_minute_late(train_type) @ prices)

    def stop_price(self, train_type: str, prices: Floats) -> float:
        """What a train pays for each stop missed."""
        return float(self.a_stop_missed(train_type) @ prices)

    def last_resort(self, journeys: Iterable[tuple[Journey, int]], prices: Floats) -> float:
        """A round price above any saving that cancelling one of these trains could bring.

        A best route uses no arc twice between two stops, which limits what it can cost.
        """
        dearest = 1.0
        for journey, count in journeys:
            cost = self.arc_costs(journey.type, prices).sum()
            cost += self.minute_price(journey.type, prices) * journey.minutes(self.track).sum()
            cost += self.stop_price(journey.type, prices)
            cost = cost * (len(journey.stops) + 1) + self.cancelling(journey) @ prices
            dearest += count * cost
        return 10.0 ** ceil(log10(2 * dearest))


@lru_cache(maxsize=CASES_KEPT)
def tariff_of(case: Case) -> Tariff:
    return Tariff(case)
