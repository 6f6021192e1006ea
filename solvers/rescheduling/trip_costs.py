"""What a trip costs under a pattern. Quantities and prices are laid out as in the `Tariff`."""

from functools import cache

import numpy as np

from solvers.railway import Scenario
from solvers.rescheduling.incident import Incident
from solvers.rescheduling.passengers import passengers_of
from solvers.rescheduling.pieces import Pattern, Trip, gap_of, is_diverted, outcome_of
from solvers.track.tariff import tariff_of
from solvers.track.track import Floats, Ints

_BEYOND_THE_GAP = 0.5
"""How much of a stop is missed if only the second part calls: those who board there are served."""


class TripCosts:
    def __init__(self, incident: Incident, scenario: Scenario) -> None:
        self._incident, self.tariff = incident, tariff_of(incident.case)
        rules = self.tariff.rules
        self.passengers = passengers_of(incident.case)
        is_measured = self.passengers is not None
        self.a_passenger_minute = np.array(
            [
                *(
                    is_measured and r.per == "passenger_minute" and r.kind != "cancel"
                    for r in rules
                ),
                0.0,
            ]
        )
        """The quantities of one minute lost. There are none unless journeys are followed."""
        self._modes = self._of_trains(self.tariff.prices(lambda rule: scenario.triangle(rule).mode))
        dearest = self.tariff.prices(lambda rule: scenario.triangle(rule).high)
        journeys = ((incident.journey(trip), 1) for trip in incident.affected)
        # Waiting has no bound in the routes' costs, so the last resort is put well above them.
        self.last_resort = 1000 * self.tariff.last_resort(journeys, dearest)
        self.prices = self.tariff.prices(scenario.price, self.last_resort)
        self.passenger_price = float(self.a_passenger_minute @ self.prices)
        self.added_cost, self.minute_price = cache(self._added_cost), cache(self._minute_price)

    def planned(self, trip: Trip) -> Floats:
        run = self._incident.run(trip)
        return self.tariff.along(run.type, run.arcs)

    def a_minute_late(self, trip: Trip) -> Floats:
        return self._of_trains(self.tariff.a_minute_late(self._incident.run(trip).type))

    def quantities(self, trip: Trip, pattern: Pattern) -> Floats:
        """All that one train is charged for, but lateness."""
        run = self._incident.run(trip)
        match outcome_of(pattern, len(run.arcs)):
            case "cancelled":
                return self._cancelling(trip)
            case "diverted":
                missed = len(self.missed_stops(trip, pattern)) * self.tariff.a_stop_missed(run.type)
                return self._of_trains(self.tariff.along(run.type, pattern[0].detour) + missed)
            case "turned":
                ends, resumes = np.array([gap_of(pattern, len(run.arcs))]).T
                return np.asarray(self.cutting(trip, ends, resumes)[0])
        return self.planned(trip)

    def cutting(self, trip: Trip, ends: Ints, resumes: Ints) -> Floats:
        """The quantities of a trip in parts, a row for each gap.

        It pays for its missed stops and the distance lost. So that cutting a train never saves
        money, it pays the fee of a cancellation too, or all of one, where those are not enough.
        """
        run, tariff = self._incident.run(trip), self.tariff
        per_arc = np.array([0 * self.prices, *(tariff.along(run.type, (arc,)) for arc in run.arcs)])
        running, km = per_arc.cumsum(axis=0), np.append(0, tariff.track.km[list(run.arcs)].cumsum())
        stops = np.isin(np.arange(len(km)), list(run.stops)).cumsum()
        missed = stops[resumes] - stops[ends] + _BEYOND_THE_GAP * (stops[-1] - stops[resumes])
        saved = running[resumes] - running[ends]
        charged = np.outer(missed, tariff.a_stop_missed(run.type))
        charged += np.outer(km[resumes] - km[ends], tariff.a_km_lost(run.type))
        cancelling = self._cancelling(trip)
        is_fee = np.array([*(rule.per == "train" for rule in tariff.rules), False])
        for instead in (charged + cancelling * is_fee, cancelling):
            is_a_saving = (charged - saved) @ self._modes <= 1e-6
            charged = np.where(is_a_saving[:, None], instead, charged)
        return self._of_trains(running[-1] - saved + charged)

    def missed_stops(self, trip: Trip, pattern: Pattern) -> tuple[int, ...]:
        """The stations at which a trip that runs was to call, and no longer does."""
        incident, run = self._incident, self._incident.run(trip)
        if is_diverted(pattern):
            return incident.journey(trip).missed_stops(incident.stations(pattern[0]))
        stations = incident.track.stations(run.arcs)
        left = (k for k in sorted(run.stops) if not any(p.first <= k <= p.last for p in pattern))
        return tuple(stations[k] for k in left) if pattern else ()

    def _cancelling(self, trip: Trip) -> Floats:
        return self._of_trains(self.tariff.cancelling(self._incident.journey(trip)))

    def _of_trains(self, quantities: Floats) -> Floats:
        """Without the tariff's stand-in for passengers' minutes, where those are measured."""
        return np.asarray(quantities * (1 - self.a_passenger_minute))

    def _added_cost(self, trip: Trip, pattern: Pattern) -> float:
        added = self.quantities(trip, pattern) - self.planned(trip)
        return self._incident.count(trip) * float(added @ self.prices)

    def _minute_price(self, trip: Trip) -> float:
        return self._incident.count(trip) * float(self.a_minute_late(trip) @ self.prices)
