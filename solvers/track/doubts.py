"""Warning of a plan that sends trains over a link which may not exist."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from solvers.railway import Case
from solvers.words import listed


def doubt_notes(case: Case, routes: Iterable[tuple[str, Sequence[str]]]) -> Iterator[str]:
    """Each route comes with its train. A link that the train is planned over is not counted."""
    doubtful = {segment.id for segment in case.segments if segment.doubt}
    users: dict[str, dict[str, None]] = defaultdict(dict)
    for train, route in routes if doubtful else ():
        planned = case.train[train].route if train in case.train else ()
        for segment in doubtful.intersection(route).difference(planned):
            users[segment][train] = None
    for segment, trains in sorted(users.items()):
        yield (
            f"The link {case.segment_label(segment)} may not exist, and the plan sends "
            f"{listed(list(trains))} over it. {case.segment[segment].doubt} "
            "Keep or remove it in the Data tab."
        )
