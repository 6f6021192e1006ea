"""When the incident starts, when the plan is made, and what that leaves open to change."""

from collections.abc import Iterable
from math import inf

from solvers.railway import Scenario
from solvers.rescheduling.checker.trips import is_before


class IncidentClock:
    """The times from which the rules bind, given when each fact begins."""

    def __init__(self, scenario: Scenario, beginnings: Iterable[float]) -> None:
        issued = scenario.issued
        self.start = min(beginnings, default=-inf)
        usual = issued.time if issued else self.start
        self.now = usual if scenario.now is None else scenario.now
        self.open_from = self.now if issued else min(self.start, self.now)
        """What happened before is given. With nothing issued, the past must be sound as well."""
        self.moments = {time for time in (self.start, self.now) if time >= self.open_from}
        """The times at which news finds the trains wherever they are."""

    def is_given(self, time: float) -> bool:
        """Whether something at that time is beyond the reach of the rules."""
        return is_before(time, self.open_from)

    def is_caught(self, since: float, until: float) -> bool:
        """Whether what a train began at one time was given, or overtaken by news before its end."""
        return self.is_given(since) or any(is_during(time, since, until) for time in self.moments)


def is_during(moment: float, since: float, until: float) -> bool:
    """Whether something has begun by that moment, and is not yet over."""
    return is_before(since, moment) and not is_before(until, moment)
