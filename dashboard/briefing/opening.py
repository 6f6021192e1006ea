"""The first page: a director's questions, in the order in which they are asked."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import inf

from dashboard.briefing import measures, timed
from dashboard.briefing.people import People
from dashboard.briefing.remarks import Remarks
from dashboard.briefing.table import Cell
from dashboard.wording import incident_lines, is_timed
from solvers.railway import Case, Scenario, clock
from solvers.repathing import Plan
from solvers.response import Options, action_words

_MOST_FACTS = 3


@dataclass(frozen=True, slots=True)
class Section:
    heading: str
    lines: list[str]
    lead: str = ""
    """In bold, before the lines."""


@dataclass(frozen=True, kw_only=True)
class Opening:
    """It names no amount of money."""

    as_at: str
    """Such as "As at 07:45". Empty without a clock."""
    key_figures: list[Cell]
    """Each has its meaning as the detail."""
    situation: list[Section]
    """What happened, and to whom."""
    response: list[Section]
    """What is done about it, and when it is over."""
    sign_off: list[Section]
    all_facts: list[str]
    """Empty unless there are too many for `situation`."""

    @property
    def sections(self) -> list[Section]:
        return [*self.situation, *self.response, *self.sign_off]


def opening(
    case: Case, scenario: Scenario, options: Options, remarks: Remarks, people: People
) -> Opening:
    """Raises `InputError` if the next update is already past."""
    best = options.recommended
    plan, progress = best.report.plan, measures.Progress(case, best.scenario, best.report.plan)
    facts, cause = _facts_and_cause(case, scenario)
    is_long, shown = len(facts) > _MOST_FACTS, _MOST_FACTS - 1
    told = [*facts[:shown], f"{len(facts) - shown:,} more are listed further on."]
    account = remarks.account.strip()
    if facts and not (account or any(closure.cause for closure in scenario.closures_in(case))):
        cause = "The cause has not been given."
    happened = [
        account,
        *(told if is_long else facts or ["All lines and stations are open."]),
        cause,
    ]
    update = remarks.next_update_after(scenario.clock)
    response = (
        Section(
            "What is being done" if is_timed(plan) else "What is recommended",
            list(measures.lines(case, best.report)),
            f"{action_words(plan)}.",
        ),
        Section("Done so far", progress.done()),
        Section("Still to do", progress.to_do()),
        Section("Back to normal", list(_return_to_normal(case, scenario, plan))),
    )
    return Opening(
        as_at="" if scenario.clock is None else f"As at {clock(scenario.clock)}",
        key_figures=list(people.key_figures()),
        situation=[
            Section("What happened", list(filter(None, happened))),
            Section("Who is affected", list(people.lines())),
        ],
        response=[section for section in response if section.lines or section.lead],
        sign_off=[
            Section("Next update", ["No time set" if update is None else clock(update)]),
            Section("Written by", [remarks.author.strip() or "No name given"]),
        ],
        all_facts=facts if is_long else [],
    )


def _facts_and_cause(case: Case, scenario: Scenario) -> tuple[list[str], str]:
    """A cause that all closures share is told once. Otherwise each stays with its closure."""
    closures = scenario.closures_in(case)
    causes = {closure.cause for closure in closures}
    if len(causes) != 1 or not (cause := causes.pop()):
        return incident_lines(case, scenario), ""
    bare = tuple(closure.model_copy(update={"cause": None}) for closure in closures)
    lines = incident_lines(case, scenario.model_copy(update={"closures": bare}))
    return lines, f"Cause: {cause.rstrip('.')}."


def _return_to_normal(case: Case, scenario: Scenario, plan: Plan) -> Iterator[str]:
    ends = [closure.span[1] for closure in scenario.closures_in(case)]
    ends += [restriction.span[1] for restriction in scenario.restrictions_in(case)]
    if not any(a.outcome != "planned" for a in plan.assignments):
        yield "The timetable can be kept throughout."
    elif inf in ends:
        yield "Not known: no time has been given for the reopening."
    elif not is_timed(plan):
        reopening = f"The railway should reopen by {clock(max(ends))}. " if ends else ""
        yield f"{reopening}The trains have no times, so the plan covers the whole period."
    else:
        yield from timed.recovery(plan)
        if ends and max(ends) > (scenario.clock or -inf):
            yield f"That depends on the railway being fully open at {clock(max(ends))}."
