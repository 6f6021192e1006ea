"""The buses of a plan as orders, and in sentences."""

from collections import defaultdict
from collections.abc import Iterable

from solvers.railway import BusRun, Case
from solvers.railway.times import clock
from solvers.rescheduling.plan import LoadedBus, Order, Reason, TimedPlan
from solvers.words import counted, listed


def bus_orders(runs: Iterable[BusRun]) -> list[Order]:
    """One for the buses that leave together. Their numbers stand in place of a train."""
    together: dict[tuple[float, str, str], list[int]] = defaultdict(list)
    for run in runs:
        together[run.departs, run.origin, run.destination].append(run.bus)
    return [
        Order(
            train=f"{'Buses' if buses[1:] else 'Bus'} {_numbers(sorted(buses))}",
            action="bus",
            station=origin,
            time=departs,
            towards=destination,
            reason=Reason("bus"),
        )
        for (departs, origin, destination), buses in sorted(together.items())
    ]


def _numbers(buses: list[int]) -> str:
    is_a_row = len(buses) > 2 and buses[-1] - buses[0] == len(buses) - 1
    return f"{buses[0]} to {buses[-1]}" if is_a_row else listed(list(map(str, buses)), len(buses))


def bus_links(plan: TimedPlan) -> list[list[LoadedBus]]:
    """The runs between each pair of stations that buses link, the busiest pair first."""
    links: dict[frozenset[str], list[LoadedBus]] = defaultdict(list)
    for loaded in plan.buses:
        links[frozenset((loaded.run.origin, loaded.run.destination))].append(loaded)
    return sorted(links.values(), key=lambda own: -sum(bus.passengers for bus in own))


def bus_words(case: Case, plan: TimedPlan) -> list[str]:
    """A sentence for each link."""
    return [_sentence(case, own) for own in bus_links(plan)]


def _sentence(case: Case, loaded: list[LoadedBus]) -> str:
    first, last, count = loaded[0].run, loaded[-1].run, len({bus.run.bus for bus in loaded})
    ends = " and ".join(case.station[end].label for end in (first.origin, first.destination))
    when = f"from {clock(first.departs)} to {clock(last.departs)}"
    return (
        f"{f'{count} buses link' if count > 1 else 'One bus links'} {ends}"
        f" in {first.arrives - first.departs:.0f} min, with {counted(len(loaded), 'run')}"
        f" {when if last.departs > first.departs else f'at {clock(first.departs)}'}"
        f" for {sum(bus.passengers for bus in loaded):,.0f} passengers."
    )
