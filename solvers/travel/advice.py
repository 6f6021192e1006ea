"""What to tell passengers, for each station and direction at which the affected wait."""

from collections.abc import Iterator, Mapping
from math import inf

import numpy as np

from solvers.railway import DAY_MIN, Case, clock
from solvers.rescheduling.passengers import DEPARTS, FROM, GOES_ON, TO
from solvers.track.passenger_loads import STRANDED_MIN
from solvers.track.timetable import planned_runs
from solvers.track.track import Floats, Ints, track_of
from solvers.travel.legs import BUS, NOTHING, Day, Legs
from solvers.travel.result import AFFECTED_MIN, Advice, Way
from solvers.words import listed

_LEAST_PASSENGERS = 0.5
_MOST_NAMES = 3
_LIKELY_SHARE = 0.9
"""Of the passengers, whose loss is no more than the longest that is announced."""
_SAID_AHEAD_MIN = 15
"""Advice that is needed no sooner than this says from when it holds."""


def advise(
    case: Case, usual: Mapping[int, Day], days: Mapping[int, Day], now: float
) -> tuple[Advice, ...]:
    """Most passengers first. If two days need advice at one place, the earlier day's is given."""
    found: dict[tuple[int, int], Advice] = {}
    for number in sorted(days):
        adviser = _Adviser(case, usual[number], days[number], number * DAY_MIN, now)
        for place, advice in adviser.advice():
            found.setdefault(place, advice)
    return tuple(sorted(found.values(), key=lambda advice: -advice.passengers))


class _Adviser:
    """Advises one day's passengers. A direction is known by the next station along the track."""

    def __init__(self, case: Case, usual: Day, day: Day, midnight: float, now: float) -> None:
        self._case, self._usual, self._day = case, usual, day
        self._midnight, self._now = midnight, now - midnight
        self._runs = list(planned_runs(case).values())

    def advice(self) -> Iterator[tuple[tuple[int, int], Advice]]:
        day = self._day
        is_affected = (day.lost_min >= AFFECTED_MIN) & (day.groups.people > 0)
        waits = np.flatnonzero(is_affected[day.legs.group] & (day.legs.departs >= self._now))
        legs, count = day.legs.where(waits), len(self._case.stations)
        calls, call_of = np.unique(
            self._usual_trains(legs) * count + legs.station, return_inverse=True
        )
        ahead = [self._ahead(*divmod(call, count)) for call in calls.tolist()]
        heading = np.array([route[0] if route else -1 for route in ahead], dtype=np.intp)[call_of]
        heading = np.where(heading < 0, legs.to, heading)
        places = legs.station * count + heading
        for place in np.unique(places).tolist():
            here = places == place
            people, lost = day.groups.people[legs.group[here]], day.lost_min[legs.group[here]]
            if people.sum() < _LEAST_PASSENGERS:
                continue
            station, next_station = divmod(place, count)
            routes = [ahead[call] or [next_station] for call in np.unique(call_of[here])]
            towards = self._name(_last_in_common(routes))
            way, words = self._directions(waits[here], next_station)
            advice = Advice(
                station=self._case.stations[station].id,
                towards=towards,
                words=" ".join([*words, *_delay_words(lost, people)]),
                delay_min=float(np.average(lost, weights=people)),
                passengers=float(people.sum()),
                way=way,
            )
            yield (station, next_station), advice

    def _usual_trains(self, legs: Legs) -> Ints:
        """The train that the timetable offers for each wait, or else the one taken, or else -1."""
        router, goal = self._usual.router, self._day.groups.destination[legs.group]
        usual = router.first_ride(legs.station, self._day.groups.sets_out[legs.group], goal)
        taken = np.append(self._day.router.train_of, -1)[np.maximum(legs.first, -1)]
        return np.where(usual >= 0, router.train_of[usual], taken)

    def _ahead(self, train: int, station: int) -> list[int]:
        """The stations on a train's timetabled route beyond one of them."""
        route = track_of(self._case).stations(self._runs[train].arcs) if train >= 0 else []
        return route[route.index(station) + 1 :] if station in route else []

    def _directions(self, waits: Ints, next_station: int) -> tuple[Way, list[str]]:
        """The next way to where most are going, the bus if there is one, and who has no way."""
        day = self._day
        legs = day.legs.where(waits)
        is_stranded = (day.lost_min[legs.group] >= STRANDED_MIN) | (legs.first == NOTHING)
        last_bus = np.full(len(day.lost_min), -1)
        buses = np.flatnonzero(day.legs.first == BUS)
        last_bus[day.legs.group[buses]] = buses
        by_bus = (last_bus[legs.group] >= waits) & ~is_stranded
        by_rail = ~by_bus & ~is_stranded
        way: Way = "none"
        words: list[str] = []
        if by_bus.any():
            wait = self._next_for_most(waits[by_bus])
            way, words = "bus", [self._itinerary(wait), "Seats on the bus are limited."]
        if by_bus.any() and by_rail.any():
            words.append(self._itinerary(self._next_for_most(waits[by_rail]), "By train only, for"))
        elif by_rail.any():
            way, words = self._by_rail(waits[by_rail], next_station)
        if day.groups.people[legs.group[is_stranded]].sum() >= _LEAST_PASSENGERS or not words:
            words += self._no_way(waits[is_stranded], is_everyone=not words)
        return way, words

    def _by_rail(self, waits: Ints, next_station: int) -> tuple[Way, list[str]]:
        """Another way is advised only if most of them do best to set off by one."""
        day = self._day
        legs = day.legs.where(waits)
        trains, train_of = np.unique(day.router.train_of[legs.first], return_inverse=True)
        routes = (self._ahead(train, legs.station[0]) for train in trains)
        is_usual = np.array([route[:1] in ([], [next_station]) for route in routes])[train_of]
        keeps_way = np.average(is_usual, weights=day.groups.people[legs.group]) >= 0.5
        wait = self._next_for_most(waits[is_usual == keeps_way])
        words = [self._itinerary(wait, "For" if keeps_way else "Go another way. For")]
        if others := self._also_served(wait, waits):
            words.append(_sentence(f"It also calls at {listed(others)}"))
        return "train" if keeps_way else "another way", words + self._short_train(
            wait, next_station
        )

    def _also_served(self, wait: int, waits: Ints) -> list[str]:
        """The main other destinations of those who take the same train, if it goes there."""
        legs, destination = self._day.legs, self._day.groups.destination
        alike = waits[legs.first[waits] == legs.first[wait]]
        direct = alike[legs.to[alike] == destination[legs.group[alike]]]
        if wait not in direct:
            return []
        others = [goal for goal in self._goals(direct) if goal != legs.to[wait]]
        return [self._name(goal) for goal in others[:_MOST_NAMES]]

    def _goals(self, waits: Ints) -> list[int]:
        """Where they are going, with most passengers first."""
        groups, group = self._day.groups, self._day.legs.group[waits]
        people = np.bincount(groups.destination[group], groups.people[group])
        return sorted(np.flatnonzero(people).tolist(), key=lambda goal: -people[goal])

    def _next_for_most(self, waits: Ints) -> int:
        """The wait that ends first, of those for the destination to which most are going."""
        legs = self._day.legs
        own = waits[self._day.groups.destination[legs.group[waits]] == self._goals(waits)[0]]
        return int(own[np.lexsort((legs.since[own], legs.departs[own]))[0]])

    def _itinerary(self, wait: int, opening: str = "For") -> str:
        legs = self._day.legs
        onward = legs.where(np.arange(wait, legs.group.searchsorted(legs.group[wait], "right")))
        steps = [
            f"the {self._clock(departs)} {'replacement bus' if first == BUS else 'train'}"
            for departs, first in zip(onward.departs, onward.first, strict=True)
        ]
        changes = [f" to {self._name(to)}, then " for to in onward.to[:-1]]
        route = "".join(step + change for step, change in zip(steps, [*changes, ""], strict=True))
        goal, arrives = self._name(onward.to[-1]), self._clock(onward.arrives[-1])
        if onward.since[0] > self._now + _SAID_AHEAD_MIN > -inf:
            opening = f"From {self._clock(onward.since[0])}: {opening[0].lower()}{opening[1:]}"
        return f"{opening} {goal}, take {route}, arriving at {arrives}."

    def _short_train(self, wait: int, next_station: int) -> list[str]:
        """A warning of the first earlier train that way, if it ends short of its usual terminus."""
        legs, rides = self._day.legs, self._day.router.rides
        since = max(self._now, legs.since[wait])
        is_earlier = (rides[:, DEPARTS] >= since) & (rides[:, DEPARTS] < legs.departs[wait])
        earlier = np.flatnonzero(is_earlier & (rides[:, FROM] == legs.station[wait]))
        for ride in earlier[np.argsort(rides[earlier, DEPARTS])]:
            route = self._ahead(int(self._day.router.train_of[ride]), legs.station[wait])
            end = int(rides[ride + np.argmin(rides[ride:, GOES_ON]), TO])
            if route[:1] == [next_station] and end != route[-1]:
                departs = self._clock(rides[ride, DEPARTS])
                return [_sentence(f"The {departs} train goes only as far as {self._name(end)}")]
        return []

    def _no_way(self, waits: Ints, *, is_everyone: bool) -> list[str]:
        goals = listed([self._name(goal) for goal in self._goals(waits)])
        since = self._day.legs.since[waits].min()
        opening = "Journeys" if is_everyone else "Some journeys"
        if since > self._now + _SAID_AHEAD_MIN > -inf:
            opening = f"From {self._clock(since)}: {opening.lower()}"
        return [
            f"{opening} to {goals} cannot be made, or will be three hours late or more.",
            "Please use other transport for those."
            if not is_everyone
            else "Please use other transport.",
        ]

    def _name(self, station: int) -> str:
        return self._case.stations[station].label

    def _clock(self, time: float) -> str:
        """A departure is never announced as later than it is."""
        return clock(np.floor(time + self._midnight + 1e-3) % DAY_MIN)


def _sentence(words: str) -> str:
    """A name such as "Powell St." brings its own full stop."""
    return f"{words.removesuffix('.')}."


def _last_in_common(routes: list[list[int]]) -> int:
    """The last station up to which some routes, which all start alike, keep together."""
    last = routes[0][0]
    for stations in zip(*routes, strict=False):
        if len(set(stations)) > 1:
            break
        last = stations[0]
    return last


def _delay_words(lost_min: Floats, people: Floats) -> list[str]:
    """The likely delay of those who have a way, to the nearest five minutes."""
    order = np.argsort(lost_min)[: np.count_nonzero(lost_min < STRANDED_MIN)]
    if not len(order):
        return []
    lost, share = lost_min[order], people[order].cumsum() / people[order].sum()
    mean, most = (
        5 * int(minutes / 5 + 0.5)
        for minutes in (np.average(lost, weights=people[order]), lost[share >= _LIKELY_SHARE][0])
    )
    longest = f", or {most} on some journeys" if most > mean + 5 else ""
    return [f"Expect a delay of about {mean} minutes{longest}."]
