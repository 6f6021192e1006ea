"""The line on which each stretch lies, to be drawn straight."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from solvers.book.situations import Stretch
from solvers.railway import Case
from solvers.track.timetable import planned_runs


def through_lines(case: Case, stretches: Iterable[Stretch], most: int) -> dict[Stretch, list[str]]:
    """Each stretch's stations, continued both ways by the busiest track to `most` in all."""
    trains = Counter(arc >> 1 for run in planned_runs(case).values() for arc in run.arcs)
    neighbours = defaultdict(list)
    for number, _ in trains.most_common():
        segment = case.segments[number]
        neighbours[segment.start].append(segment.end)
        neighbours[segment.end].append(segment.start)

    def continued(stretch: Stretch) -> list[str]:
        line = list(stretch.stations)
        for end in (0, -1) * most:
            onward = [station for station in neighbours[line[end]] if station not in line]
            if onward and len(line) < most:
                line.insert(len(line) if end else 0, onward[0])
        return line

    return {stretch: continued(stretch) for stretch in stretches}
