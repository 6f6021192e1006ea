"""What is being done; with a clock, what has been done apart from what is still to do."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from dashboard.briefing.table import Cell, Column, Table, table
from dashboard.components.theme import LIGHT
from dashboard.wording import journey, station_name, whole
from solvers.railway import Case, Scenario, clock
from solvers.repathing import Plan, Report
from solvers.rescheduling import bus_words
from solvers.response import SheetLine, TimedPlan, order_sheet
from solvers.words import counted, listed

_TO_DO = {
    "divert": "divert {}",
    "end": "turn {} short",
    "cancel": "cancel {}",
    "hold": "hold {}",
}
_DONE = {
    "divert": "{} diverted",
    "end": "{} turned short",
    "cancel": "{} cancelled",
    "hold": "{} held",
}
_STATUS = {"issued": "Issued", "withdrawn": "Withdrawn", "new": "New", "changed": "Changed"}


def lines(case: Case, report: Report) -> Iterator[str]:
    """Where trains go, turn and wait, and what the buses do."""
    plan = report.plan
    ways = Counter[str]()
    for explained in report.explanations:
        if explained.assignment.outcome == "diverted":
            ways[explained.via] += explained.assignment.count
    if len(ways) == 1:
        yield f"Diverted trains run {next(iter(ways))}."
    elif ways:
        busiest = [f"{count:,} {way}" for way, count in ways.most_common(2)]
        yield f"Diverted trains take {len(ways)} routes, with {' and '.join(busiest)}."
    if isinstance(plan, TimedPlan):
        turned = {a.train for a in plan.changed if a.outcome == "turned"}
        ends = (o.station for o in plan.orders if o.action == "end" and o.train in turned)
        if places := [station_name(case, end) for end, _ in Counter(ends).most_common()]:
            yield f"Trains turn back at {listed(places)}."
        yield from bus_words(case, plan)


def bus_departures(case: Case, plan: Plan) -> Table:
    """A row for the buses that leave together."""
    together = defaultdict(list)
    for bus in plan.buses if isinstance(plan, TimedPlan) else ():
        together[clock(bus.run.departs), bus.run.origin, bus.run.destination].append(bus)
    numbers = (Column(heading, 1.3, is_number=True) for heading in ("Buses", "Passengers"))
    return table(
        (Column("Leaves", 1), Column("Journey", 5), Column("Arrives", 1), *numbers),
        (
            (
                time,
                journey(case, origin, destination),
                clock(own[0].run.arrives),
                whole(len(own)),
                whole(sum(bus.passengers for bus in own)),
            )
            for (time, origin, destination), own in together.items()
        ),
    )


class Progress:
    """A timed plan's orders as at the scenario's clock. Without a clock it has none."""

    def __init__(self, case: Case, scenario: Scenario, plan: Plan) -> None:
        self._case, self._scenario = case, scenario
        self._plan = plan if isinstance(plan, TimedPlan) and scenario.clock is not None else None
        sheet = order_sheet(case, scenario, self._plan) if self._plan else []
        self._done = [line for line in sheet if line.status == "done"]
        self._open = [line for line in sheet if line.status != "done"]

    def done(self) -> list[str]:
        if not (self._plan and self._plan.changed):
            return []
        steps = _steps(self._done, _DONE)
        if runs := sum(bus.run.departs < self._plan.now for bus in self._plan.buses):
            steps.append(f"{counted(runs, 'bus departure')} made")
        found = [f"{listed(steps, 5)}." if steps else "No order has been carried out yet."]
        if self._done and not self._scenario.issued:
            found.append("No plan was issued, so trains are taken to have been held until now.")
        return found

    def to_do(self) -> list[str]:
        if not (self._plan and self._plan.changed):
            return []
        standing = [line for line in self._open if line.status != "withdrawn"]
        steps = _steps(standing, _TO_DO)
        if runs := sum(bus.run.departs >= self._plan.now for bus in self._plan.buses):
            steps.append(f"make {counted(runs, 'bus departure')}")
        if steps:
            found = [f"{listed(steps, 5).capitalize()}."]
        else:
            found = [f"{counted(len(standing), 'order')} to carry out." if standing else "Nothing."]
        if unsent := sum(not line.is_issued for line in self._open):
            verb = "has" if unsent == 1 else "have"
            found.append(f"{counted(unsent, 'order')} {verb} yet to be issued.")
        return found

    def tables(self) -> Iterator[tuple[str, Table]]:
        """The orders under their headings."""
        for heading, own in ("Orders still to carry out", self._open), ("Orders done", self._done):
            if own:
                yield heading, _table(own)


def _steps(orders: Iterable[SheetLine], wording: dict[str, str]) -> list[str]:
    trains = {(line.order.action, line.order.train) for line in orders}
    counts = Counter[str](action for action, _ in trains)
    return [
        words.format(counted(counts[action], "train"))
        for action, words in wording.items()
        if counts[action]
    ]


def _table(orders: Sequence[SheetLine]) -> Table:
    def state(line: SheetLine) -> Cell:
        is_unsent = line.status != "done" and not line.is_issued
        words = _STATUS.get(line.status, "")
        return Cell(f"{words}, to issue" if is_unsent else words)

    return table(
        (Column("Time", 1), Column("Station", 2.5), Column("Order", 7), Column("State", 2.4)),
        (
            (Cell(clock(line.order.time), colour=LIGHT.ink), line.station, line.words, state(line))
            for line in orders
        ),
    )
