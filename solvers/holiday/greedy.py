"""A sound plan in a moment, for when the integer model has no time to find one."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from math import ceil

from solvers.holiday.candidates import CandidateRun, Candidates, Cap, Ends, Stops
from solvers.holiday.model import TOLERANCE, Allocation, Riding, legs_of

Diagram = Sequence[CandidateRun]
"""What one train set runs: a run, and its way back if sets must return."""


def greedy_allocation(candidates: Candidates, most_unserved: float = 0) -> Allocation | None:
    """Run the minimum service, and then add trains for the busiest pairs while there is room.

    It gives None if this way finds no room for the minimum service, though another might.
    """
    plan = _GrowingPlan(candidates)
    for ends, least in candidates.minimums.items():
        while (short := least - plan.trains_between[ends]) > 0:
            if not plan.add_trains(ends, candidates.between[ends], short):
                return None
    largest = max(kind.seats or 1 for kind in candidates.types)
    for ends in sorted(plan.waiting, key=plan.waiting.__getitem__, reverse=True):
        runs = [run for stops in candidates.lines_for[ends] for run in candidates.lines[stops]]
        while (wanted := min(plan.waiting[ends], plan.unserved - most_unserved)) > TOLERANCE:
            if not plan.add_trains(ends, runs, ceil(wanted / largest / 2)):
                break
    return Allocation(plan.trains, Counter(), dict(plan.riding), round(plan.unserved, 6))


class _GrowingPlan:
    def __init__(self, candidates: Candidates) -> None:
        self._candidates = candidates
        self.trains: Counter[CandidateRun] = Counter()
        self.trains_between: Counter[Ends] = Counter()
        self.riding: Riding = defaultdict(float)
        self.waiting = dict(candidates.passengers)
        self._free_seats: dict[Stops, dict[int, float]] = defaultdict(lambda: defaultdict(float))
        """On each leg of each line."""
        self._room = {cap: cap.capacity for cap in candidates.caps}
        self._caps_on: dict[CandidateRun, list[Cap]] = defaultdict(list)
        for cap in candidates.caps:
            for run in cap.runs:
                self._caps_on[run].append(cap)

    @property
    def unserved(self) -> float:
        return sum(left for left in self.waiting.values() if left > TOLERANCE)

    def add_trains(self, ends: Ends, runs: Iterable[CandidateRun], most: int) -> bool:
        """Add up to `most` of the run that carries the pair most cheaply. False if none fits."""

        def cost_a_passenger(diagram: Diagram) -> float:
            carried = min(diagram[0].seats, max(1, self.waiting[ends]))
            return sum(run.loaded_cost for run in diagram) / carried

        for diagram in sorted(self._diagrams(runs), key=cost_a_passenger):
            uses = Counter(cap for run in diagram for cap in self._caps_on[run])
            if count := min([most, *(self._room[cap] // times for cap, times in uses.items())]):
                for run in diagram:
                    self._run(run, count, ends)
                return True
        return False

    def _diagrams(self, runs: Iterable[CandidateRun]) -> Iterator[Diagram]:
        for run in runs:
            if self._candidates.changes.return_sets:
                ways_back = self._candidates.between.get(run.ends[::-1], ())
                yield from ((run, back) for back in ways_back if back.type == run.type)
            else:
                yield (run,)

    def _run(self, run: CandidateRun, count: int, boarding_first: Ends) -> None:
        self.trains[run] += count
        self.trains_between[run.ends] += count
        for cap in self._caps_on[run]:
            self._room[cap] -= count
        free = self._free_seats[run.stops]
        for leg in legs_of(run.stops, run.ends):
            free[leg] += count * run.seats
        for ends in sorted(self._candidates.riders(run.stops), key=boarding_first.__ne__):
            legs = legs_of(run.stops, ends)
            if (riders := min(self.waiting[ends], *(free[leg] for leg in legs))) > 0:
                self.riding[run.stops, ends] += riders
                self.waiting[ends] -= riders
                for leg in legs:
                    free[leg] -= riders
