"""Tiny incidents on a line, and their exact least cost. It shares no code with the solver.

Every choice of what each train runs is tried, with every way of handing the sets on. Each is timed
as early as it can be. Where that breaks a rule, every order that would mend it is tried in turn.
No delay makes a plan cheaper, so the earliest times of the best orders are the best times.

It knows only what `tiny_incident` makes: trains from one end of the line to the other, one closed
segment, and a timetable that keeps the headway and fits the tracks by itself.
"""

from collections import defaultdict
from itertools import combinations, pairwise, permutations, product
from math import inf
from random import Random
from typing import NamedTuple

from solvers.railway import (
    Call,
    Case,
    Closure,
    CostRule,
    Scenario,
    Segment,
    Settings,
    Station,
    Train,
    TrainType,
)

CLEARING_MIN, MOST_LOST_MIN = 1, 3


def tiny_incident(seed):
    """A case of 4 or 5 stations and 2 to 4 trains, and a closure that stops at least one."""
    random = Random(seed)
    line, train_count = _line(random), random.randint(2, 4)
    while True:
        case = Case(**line, **_trains(random, line, train_count))
        if _is_sound(case):
            break
    train = random.choice(case.trains)
    position = random.randrange(len(train.route))
    due = case.calls[train.id][position].departs
    start, until = due - random.randint(0, 15), due + random.choice([3, 8, 15, 30, 60, 90])
    closure = Closure(segment=train.route[position], start=start, until=until)
    return case, Scenario(closures=[closure])


def cheapest(case, scenario):
    """The least cost of any sound plan, for all trains."""
    return best_plan(case, scenario).cost


def _line(random):
    names = "ABCDE"[: random.randint(4, 5)]
    stations = [
        Station(id=name, depot=True, can_turn=True, tracks=random.choice([None, None, 2]))
        if name in (names[0], names[-1])
        else Station(
            id=name, can_turn=random.random() < 0.7, tracks=random.choice([None, 1, 2, 2, 3])
        )
        for name in names
    ]
    segments = [
        Segment(
            id=a + b,
            start=a,
            end=b,
            length_km=random.randint(3, 8),
            single_track=random.random() < 0.25,
        )
        for a, b in pairwise(names)
    ]
    stock = random.choice(["fleet", "fleet", "fleet", ""])
    kind = TrainType(id="local", speed_kmh=60, stock=stock, turn_min=random.randint(2, 8))
    # Cancelling alone is dearer than running the longest line, which has 32 km.
    prices = {
        ("running", "km"): 2,
        ("social", "minute"): random.choice([3, 10, 25]),
        ("social", "stop"): random.choice([0, 20, 80]),
        ("cancel", "train"): random.choice([200, 600, 2000]),
        ("cancel", "km"): random.choice([0, 3, 10]),
    }
    return {
        "settings": Settings(name="Tiny", headway_min=random.randint(2, 3)),
        "stations": stations,
        "segments": segments,
        "train_types": [kind],
        "costs": [
            CostRule(id=f"{heading}-{per}", kind=heading, per=per, mode=price)
            for (heading, per), price in prices.items()
        ],
    }


def _trains(random, line, count):
    trains, timetable = [], []
    for number in range(1, count + 1):
        way = 1 if number % 2 else -1
        stations, segments = [s.id for s in line["stations"]][::way], line["segments"][::way]
        route, name = [segment.id for segment in segments], f"T{number}"
        trains.append(
            Train(id=name, type="local", origin=stations[0], destination=stations[-1], route=route)
        )
        time = 480 + random.randint(0, 12 * count)
        timetable.append(Call(train=name, station=stations[0], departs=time))
        for segment, station in zip(segments, stations[1:], strict=True):
            arrives = time + segment.length_km + random.randint(0, 1)
            if station == stations[-1]:
                timetable.append(Call(train=name, station=station, arrives=arrives))
                continue
            time = arrives + random.choice([0, 1, 1, 2])
            timetable.append(
                Call(
                    train=name, station=station, arrives=arrives, departs=time, stops=time > arrives
                )
            )
    return {"trains": trains, "timetable": timetable}


def _is_sound(case):
    timing = Timing(case, None, [whole(train) for train in case.trains], {})
    return timing.remedies(timing.planned) is None


class Stretch(NamedTuple):
    """What runs of a train, between two positions among its stations."""

    train: str
    first: int
    last: int


class Event(NamedTuple):
    train: str
    position: int
    kind: str
    """Either "arrives" or "departs"."""


class Gap(NamedTuple):
    """One event is at least some minutes after another."""

    before: Event
    after: Event
    minutes: float


class Best(NamedTuple):
    cost: float
    stretches: tuple = ()
    feeders: dict | None = None
    """For each stretch that starts on the way, the one whose set it takes."""
    times: dict | None = None


def whole(train):
    return Stretch(train.id, 0, len(train.route))


def start_of(stretch):
    return Event(stretch.train, stretch.first, "departs")


def end_of(stretch):
    return Event(stretch.train, stretch.last, "arrives")


def best_plan(case, scenario):
    (closure,) = scenario.closures_in(case)
    late_price = _price(case, scenario.price, "minute")

    def priced(train, stretches):
        """What it pays with the line to itself, what it pays on time, and what it runs."""
        fixed, alone = (
            fixed_cost(case, scenario, train, stretches),
            Timing(case, closure, stretches),
        )
        return fixed + late_price * alone.late_min(alone.earliest()), fixed, stretches

    options = [[priced(t, runs) for runs in _choices(case, closure, t)] for t in case.trains]
    candidates = [(sum(option[0] for option in each), each) for each in product(*options)]
    best = Best(inf)
    for least, each in sorted(candidates):
        if least >= best.cost:
            break
        fixed = sum(option[1] for option in each)
        stretches = tuple(stretch for option in each for stretch in option[2])
        for feeders in _handovers(case, stretches):
            timing = Timing(case, closure, stretches, feeders)
            times = timing.least_late(below=(best.cost - fixed) / late_price)
            if times is not None:
                best = Best(fixed + late_price * timing.late_min(times), stretches, feeders, times)
    return best


def _choices(case, closure, train):
    calls, last = case.calls[train.id], len(train.route)
    entered = sum(call.departs < closure.start for call in calls[:-1])
    turns = [k for k in range(1, last) if case.station[calls[k].station].can_turn]
    firsts = [(Stretch(train.id, 0, k),) for k in turns if k >= entered]
    if not entered:
        firsts.append(())
    yield (whole(train),)
    for first in firsts:
        yield first
        for k in turns:
            if not first or k > first[0].last:
                yield (*first, Stretch(train.id, k, last))


def _handovers(case, stretches):
    """Every way of giving a set to each stretch that starts on the way. Counted ones all go on."""
    ways = []
    for station in case.stations[1:-1]:
        starting = [s for s in stretches if case.calls[s.train][s.first].station == station.id]
        ending = [s for s in stretches if case.calls[s.train][s.last].station == station.id]
        if case.train_types[0].stock and len(starting) != len(ending):
            return
        orders = permutations(ending, len(starting))
        ways.append([list(zip(starting, order, strict=True)) for order in orders])
    for each in product(*ways):
        yield dict(pair for pairs in each for pair in pairs)


def _price(case, price_of, per, cancel=False):
    return sum(price_of(r) for r in case.costs if r.per == per and (r.kind == "cancel") == cancel)


def fixed_cost(case, scenario, train, stretches):
    """What a train pays, apart from its lateness."""
    lengths = [case.segment[name].length_km for name in train.route]
    run_km = sum(sum(lengths[s.first : s.last]) for s in stretches)
    lost_km = sum(lengths) - run_km
    missed = 0.0
    for k, call in enumerate(case.calls[train.id]):
        serving = [s for s in stretches if s.first < k <= s.last]
        if k and call.stops and not serving:
            missed += 1
        elif k and call.stops and serving[0].first:
            missed += 0.5

    def charges(price_of):
        """For a train in parts: the usual charge, and the two that may replace it."""
        once, per_km = (_price(case, price_of, per, cancel=True) for per in ("train", "km"))
        usual = per_km * lost_km + _price(case, price_of, "stop") * missed
        return usual, usual + once, once + per_km * sum(lengths)

    in_use = charges(scenario.price)
    if not stretches:
        return in_use[-1]
    running = _price(case, scenario.price, "km") * run_km
    if stretches == (whole(train),):
        return running
    saved = _price(case, lambda rule: rule.mode, "km") * lost_km
    modal = charges(lambda rule: rule.mode)
    return running + next((in_use[k] for k in (0, 1) if modal[k] > saved), in_use[-1])


class Timing:
    """The times of some stretches, as events with least gaps between them."""

    def __init__(self, case, closure, stretches, feeders=None):
        self.case, self.stretches, self.feeders = case, stretches, feeders or {}
        self.kind = case.train_types[0]
        self.now = closure.start if closure else -inf
        self.planned, self.not_before, self.gaps = {}, {}, []
        self.moves = defaultdict(list)
        for stretch in stretches:
            self._add(stretch, closure)
        for stretch, feeder in self.feeders.items():
            self.gaps.append(Gap(end_of(feeder), start_of(stretch), self.kind.turn_min))
        self.stays = self._stays()

    def _add(self, stretch, closure):
        train, calls = stretch.train, self.case.calls[stretch.train]
        for k in range(stretch.first, stretch.last):
            enters, leaves = Event(train, k, "departs"), Event(train, k + 1, "arrives")
            segment, departs = self.case.train[train].route[k], calls[k].departs
            self.planned |= {enters: departs, leaves: calls[k + 1].arrives}
            self.moves[segment].append((calls[k].station, enters, leaves))
            if k > stretch.first:
                self.gaps.append(
                    Gap(Event(train, k, "arrives"), enters, departs - calls[k].arrives)
                )
            minutes = calls[k + 1].arrives - departs
            self.gaps.append(Gap(enters, leaves, minutes))
            if departs >= self.now:
                self.gaps.append(Gap(leaves, enters, -minutes - MOST_LOST_MIN))
                if closure and segment == closure.segment:
                    self.not_before[enters] = max(departs, closure.until)

    def _stays(self):
        """By station: the segment by which a set comes, and its stay's first and last event."""
        successors = {feeder: stretch for stretch, feeder in self.feeders.items()}
        stays = defaultdict(list)
        for stretch in self.stretches:
            train, calls = self.case.train[stretch.train], self.case.calls[stretch.train]
            if stretch not in self.feeders:
                start = start_of(stretch)
                stays[calls[stretch.first].station].append((None, start, start))
            for k in range(stretch.first + 1, stretch.last + 1):
                comes, goes = Event(train.id, k, "arrives"), Event(train.id, k, "departs")
                if k == stretch.last:
                    goes = start_of(successors[stretch]) if stretch in successors else comes
                stays[calls[k].station].append((train.route[k - 1], comes, goes))
        return stays

    def late_min(self, times):
        return sum(times[end_of(s)] - self.planned[end_of(s)] for s in self.stretches)

    def earliest(self, more=(), times=None):
        """The earliest times that keep all gaps. None if they go round, or change the past."""
        times, gaps = dict(times or self.planned | self.not_before), [*self.gaps, *more]
        for _ in range(len(times) + 1):
            is_settled = True
            for before, after, minutes in gaps:
                if times[after] < times[before] + minutes:
                    if self.planned[after] < self.now:
                        return None
                    times[after], is_settled = times[before] + minutes, False
            if is_settled:
                return times
        return None

    def least_late(self, below, more=(), times=None):
        """The sound times with the fewest minutes late, if those are below a limit."""
        times = self.earliest(more, times)
        if times is None or self.late_min(times) >= below:
            return None
        remedies = self.remedies(times)
        if remedies is None:
            return times
        best = None
        for gaps in remedies:
            found = self.least_late(below, (*more, *gaps), times)
            if found is not None:
                best, below = found, self.late_min(found)
        return best

    def remedies(self, times):
        """Every way to mend the earliest fault, each as some gaps. None if there is no fault."""
        faults = [*self._spacing(times), *self._crowding(times), *self._shortages(times)]
        return min(faults, key=lambda fault: fault[0])[1] if faults else None

    def _spacing(self, times):
        headway = self.case.settings.headway_min
        for segment, moves in self.moves.items():
            for pair in combinations(moves, 2):
                if pair[0][0] == pair[1][0]:
                    orders = [
                        [Gap(a[1], b[1], headway), Gap(a[2], b[2], headway)]
                        for a, b in permutations(pair)
                    ]
                elif self.case.segment[segment].is_single:
                    orders = [[Gap(a[2], b[1], 0)] for a, b in permutations(pair)]
                else:
                    continue
                if not any(
                    all(times[after] >= times[before] + least for before, after, least in gaps)
                    for gaps in orders
                ):
                    yield max(times[move[1]] for move in pair), orders

    def _crowding(self, times):
        """Of too many sets that are in a station at once, one must leave before another comes."""
        for name, stays in self.stays.items():
            station = self.case.station[name]
            if not (tracks := station.tracks):
                continue
            one_way = tracks if station.depot else max(1, tracks - 1)
            for came_by, comes, _ in stays:
                time = times[comes]
                there = [s for s in stays if times[s[1]] <= time < times[s[2]] + CLEARING_MIN]
                alike = [s for s in there if came_by and s[0] == came_by]
                for crowd, most in (alike, one_way), (there, tracks):
                    if len(crowd) > most:
                        pairs = permutations(crowd[: most + 1], 2)
                        yield time, [[Gap(a[2], b[1], CLEARING_MIN)] for a, b in pairs]

    def _shortages(self, times):
        """Of too many trains that have left a depot, one must wait for a set yet to come."""
        if not self.kind.stock:
            return
        for depot in self.case.stations[0].id, self.case.stations[-1].id:
            leaving, coming = self._at_depot(depot, self.stretches)
            owned = self._sets_owned(depot)
            for time in (times[event] for event in leaving):
                gone = [event for event in leaving if times[event] <= time]
                to_come = [event for event in coming if times[event] + self.kind.turn_min > time]
                if len(gone) > owned + len(coming) - len(to_come):
                    yield time, [[Gap(a, d, self.kind.turn_min)] for a, d in product(to_come, gone)]

    def _at_depot(self, depot, stretches):
        starts, ends = map(start_of, stretches), map(end_of, stretches)
        return [
            [e for e in events if self.case.calls[e.train][e.position].station == depot]
            for events in (starts, ends)
        ]

    def _sets_owned(self, depot):
        calls = self.case.calls.values()
        leave = [own[0].departs for own in calls if own[0].station == depot]
        ready = [own[-1].arrives + self.kind.turn_min for own in calls if own[-1].station == depot]
        return max(sum(t <= time for t in leave) - sum(t <= time for t in ready) for time in leave)
