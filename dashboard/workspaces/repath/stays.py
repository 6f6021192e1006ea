"""The sets that stand in one station under a timed plan, and a track for each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import ceil, floor, inf

from solvers.railway import DAY_MIN, Case, Restriction, Scenario
from solvers.repathing import Outcome
from solvers.rescheduling import CLEAR_MIN, TOUCH_MIN, roster_of
from solvers.response import TimedPlan
from solvers.track import Run, accepted_runs, planned_runs, track_of


@dataclass(frozen=True, slots=True, kw_only=True)
class Stay:
    """A set on a station track."""

    train: str
    arrives: float
    departs: float
    comes_from: str | None = None
    """The station before. None if the train starts here."""
    forms: str | None = None
    """The train that the set leaves as, if that is another."""
    outcome: Outcome = "planned"
    """What the plan does with the train that the set comes in as."""

    @property
    def clears(self) -> float:
        """When its track is free again."""
        return self.departs + CLEAR_MIN


def stays_at(
    case: Case, scenario: Scenario, plan: TimedPlan, station: str, span: tuple[float, float]
) -> list[Stay]:
    """The stays that touch a span of time, by their arrival."""
    calls = [*_changed(plan, station), *_unchanged(case, scenario, plan, station, span)]
    calls.sort(key=lambda stay: stay.arrives)
    if case.station[station].depot:
        stays = [replace(call, forms=None) for call in calls]
    else:
        stays = _handed_over(calls)
    return [stay for stay in stays if stay.clears > span[0] and stay.arrives < span[1]]


def on_tracks(
    stays: Sequence[Stay], tracks: int | None, limits: Sequence[Restriction] = ()
) -> list[list[Stay]]:
    """The stays of each track, given in the order of arrival. Tracks are added only if need be.

    Trains from one side take the first free track and the others the last, which keeps the
    directions apart as far as it can. Under `limits`, the last tracks are those out of use.
    """
    found: list[list[Stay]] = [[] for _ in range(tracks or 0)]
    side = min((stay.comes_from for stay in stays if stay.comes_from), default=None)
    for stay in stays:
        free = [
            own for own in found if (own[-1].clears if own else -inf) <= stay.arrives + TOUCH_MIN
        ]
        during = (r for r in limits if r.span[0] < stay.clears and stay.arrives < r.span[1])
        in_use = found[: min((r.tracks for r in during if r.tracks), default=None)]
        if free := [own for own in free if any(own is other for other in in_use)] or free:
            free[0 if stay.comes_from == side else -1].append(stay)
        else:
            found.append([stay])
    return found


def _changed(plan: TimedPlan, station: str) -> Iterator[Stay]:
    for a in plan.changed:
        for part in a.parts:
            for index, call in enumerate(part.calls):
                if call.station != station:
                    continue
                is_last = index == len(part.calls) - 1
                yield Stay(
                    train=a.train,
                    arrives=call.arrives if index else call.departs,
                    departs=call.arrives if is_last else call.departs,
                    comes_from=part.calls[index - 1].station if index else None,
                    forms=part.forms if is_last else None,
                    outcome=a.outcome,
                )


def _unchanged(
    case: Case, scenario: Scenario, plan: TimedPlan, station: str, span: tuple[float, float]
) -> Iterator[Stay]:
    changed = {(a.train, a.day) for a in plan.changed}
    for run in accepted_runs(track_of(case), scenario.insertion.accepted):
        if (run.train, run.day) not in changed:
            yield from _calls_of(case, run, station)
    for run in planned_runs(case).values():
        first, last = (span[0] - run.arrives[-1]) / DAY_MIN, (span[1] - run.departs[0]) / DAY_MIN
        # A set may stand for hours between two trains, so the days next to the span count too.
        for day in range(floor(first), ceil(last) + 1):
            if (run.train, day) not in changed and case.train[run.train].runs_on(day):
                yield from _calls_of(case, run, station, day)


def _calls_of(case: Case, run: Run, station: str, day: int = 0) -> Iterator[Stay]:
    track = track_of(case)
    stations, number = track.stations(run.arcs), track.station_number[station]
    for index in (index for index, passed in enumerate(stations) if passed == number):
        is_last = index == len(run.arcs)
        arrives, departs = (float(t[index]) + day * DAY_MIN for t in (run.arrives, run.departs))
        yield Stay(
            train=run.train,
            arrives=arrives if index else departs,
            departs=arrives if is_last else departs,
            comes_from=case.stations[stations[index - 1]].id if index else None,
            forms=roster_of(case).forms.get(run.train) if is_last else None,
        )


def _handed_over(calls: Sequence[Stay]) -> list[Stay]:
    """A train that ends and the one that its set forms are one stay."""
    starting, stays = [call for call in calls if call.comes_from is None], []
    for call in (call for call in calls if call.comes_from):
        onward = (s for s in starting if s.train == call.forms and s.departs >= call.arrives)
        if formed := next(onward, None):
            starting.remove(formed)
        stays.append(replace(call, departs=formed.departs) if formed else call)
    return sorted([*stays, *starting], key=lambda stay: stay.arrives)
