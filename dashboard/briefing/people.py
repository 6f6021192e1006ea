"""How many people a plan affects, and by how long, as exactly as the case allows."""

from collections.abc import Iterator

from dashboard.briefing import timed
from dashboard.briefing.figures import counts_trainloads
from dashboard.briefing.table import Cell, Column, Table, table
from dashboard.wording import station_name, whole
from solvers.railway import Case, Scenario, clock
from solvers.repathing import Plan
from solvers.response import TimedPlan, effects_of
from solvers.travel import AFFECTED_MIN, Impact, impact
from solvers.words import counted

_MOST_ADVICE = 6


class People:
    """By journey where the case has journeys and a clock, else by trainload, else by train."""

    def __init__(self, case: Case, scenario: Scenario, plan: Plan) -> None:
        self._case, self._plan, self._effects = case, plan, effects_of(case, plan)
        self._impact: Impact | None = (
            impact(case, scenario, plan) if isinstance(plan, TimedPlan) else None
        )
        self._total = sum(a.count for a in plan.assignments)
        self._changed = self._total - plan.trains("planned")
        self._stranded = sum(row.passengers for row in self._effects.stranded)
        self._longest_min = max((a.added_min for a in plan.assignments if a.segments), default=0)

    def key_figures(self) -> Iterator[Cell]:
        """People first, then trains, then the return to normal."""
        if found := self._impact:
            yield Cell(_about(found.affected), f"Passengers delayed {AFFECTED_MIN:g} min or more")
            if round(found.affected):
                yield Cell(f"{whole(found.mean_min)} min", "Their average delay")
        else:
            if counts_trainloads(self._case, self._plan):
                yield Cell(whole(self._effects.passengers), "Passengers affected")
                yield Cell(whole(self._stranded), "Need other transport")
            if round(self._longest_min) > 0:
                yield Cell(f"{whole(self._longest_min)} min", "Longest delay to a train")
        yield Cell(f"{self._changed:,} of {self._total:,}", "Trains changed")
        if (time := timed.normal_at(self._plan)) is not None:
            yield Cell(clock(time), "Back to normal")

    def lines(self) -> Iterator[str]:
        if not self._changed:
            yield "Nobody: all trains run as planned."
            return
        yield from self._by_journey(self._impact) if self._impact else self._by_train()
        trains = f"{self._changed:,} of {counted(self._total, 'train')} cannot run as planned."
        longest = f" None is over {counted(self._longest_min, 'minute')} late."
        yield trains + (longest if round(self._longest_min) > 0 else "")

    def _by_journey(self, found: Impact) -> Iterator[str]:
        least = counted(AFFECTED_MIN, "minute")
        if not round(found.affected):
            yield f"No passenger is delayed by {least} or more."
            return
        words = (
            f"About {_about(found.affected)} passengers are delayed by {least} or more, "
            f"on average by {counted(found.mean_min, 'minute')}."
        )
        if round(over_an_hour := sum(people for low, _, people in found.bands if low >= 60)):
            words += f" Of them, {_about(over_an_hour)} lose an hour or more."
        yield words
        if round(found.stranded):
            yield (
                f"About {_about(found.stranded)} have no way to arrive within three hours of "
                "their time, and need other transport."
            )

    def _by_train(self) -> Iterator[str]:
        if not counts_trainloads(self._case, self._plan):
            yield "The number of people is not known, since the case has no passenger figures."
            return
        words = f"The trains that change carry {counted(self._effects.passengers, 'passenger')}."
        if round(self._stranded):
            words += f" Of them, {whole(self._stranded)} need other transport."
        yield words
        arriving = [
            (a.count * (self._case.train[a.train].passengers or 0), max(0, a.added_min))
            for a in self._plan.assignments
            if a.outcome in ("diverted", "held")
        ]
        if people := sum(count for count, _ in arriving):
            mean = counted(sum(count * late for count, late in arriving) / people, "minute")
            yield f"Those whose train gets through arrive {mean} late on average."

    def delays(self) -> Table:
        """How many lose how much. It has no rows without journeys."""
        bands = [band for band in (self._impact.bands if self._impact else ()) if round(band[2])]
        most = max((band.passengers for band in bands), default=0)
        rows = (
            (
                f"{low} min or more" if high == low else f"{low} to {high} min",
                Cell(_about(people), bar=people / most),
            )
            for low, high, people in bands
        )
        return table((Column("Delay", 1), Column("Passengers", 3.5)), rows)

    def advice(self) -> Table:
        """What is announced where most are affected."""
        advice = self._impact.advice[:_MOST_ADVICE] if self._impact else ()
        return table(
            (
                Column("Where most wait", 2.5),
                Column("Passengers", 1.6, is_number=True),
                Column("Advice to give", 7),
            ),
            (
                (
                    Cell(station_name(self._case, each.station), f"towards {each.towards}"),
                    _about(each.passengers),
                    each.words,
                )
                for each in advice
            ),
            "What passengers are told",
        )


def _about(people: float) -> str:
    """Journeys are a day's averages, so more than two or three figures would mislead."""
    return whole(round(people, -2 if people >= 1000 else -1 if people >= 100 else 0))
