"""Issuing a plan."""

from solvers.railway import Case, IssuedPlan, Scenario
from solvers.railway.log import Amendment, LogEntry
from solvers.railway.times import clock
from solvers.rescheduling.issuing import issued_order, issued_trains
from solvers.rescheduling.plan import TimedPlan
from solvers.response.unfolding.facts import fact_words, facts_of
from solvers.response.unfolding.sheet import order_sheet


def issue(case: Case, scenario: Scenario, plan: TimedPlan) -> Scenario:
    """Record that a plan's orders have gone out.

    Move the result's `now` on and change its facts, and `respond` keeps all that has happened.

    Args:
        case: The railway and its trains.
        scenario: The one that the plan was made for.
        plan: The plan of a report from `respond`.

    Returns:
        The scenario with the plan as `issued`, and one more entry in its log.
    """
    now, sheet = max(0.0, plan.now), order_sheet(case, scenario, plan)
    fresh = [line for line in sheet if not line.is_issued]
    entry = LogEntry(
        time=now,
        known=tuple(fact_words(case, fact) for fact in facts_of(case, scenario)),
        new=tuple(str(line) for line in fresh if line.status == "new"),
        changed=tuple(str(line) for line in fresh if line.status == "changed"),
        withdrawn=tuple(str(line) for line in fresh if line.status == "withdrawn"),
        outlook=_outlook(plan),
    )
    # The issued plan says all that an option's pins did.
    pins = tuple(pin for pin in scenario.pins if not pin.adopted)
    amendments = tuple(
        Amendment(
            train=line.order.train,
            order=issued_order(case, line.order),
            status=line.status,
            was=line.was,
        )
        for line in (sheet if scenario.issued else ())
        if line.status in ("new", "changed", "withdrawn")
        and not (line.is_issued and line.key in scenario.log.ticked)
    )
    entries = *scenario.log.entries, entry
    log = scenario.log.model_copy(update={"entries": entries, "amendments": amendments})
    after = scenario.model_copy(update={"now": now, "pins": pins, "log": log})
    issued = IssuedPlan(
        time=now,
        trains=issued_trains(case, plan.changed),
        buses=tuple(bus.run for bus in plan.buses),
        basis=after.basis_in(case),
    )
    return after.model_copy(update={"issued": issued})


def _outlook(plan: TimedPlan) -> str:
    lost = (
        None if plan.passenger_min is None else f"{plan.passenger_min:,.0f} passenger minutes lost."
    )
    normal = None if plan.normal_at is None else f"Back to normal at {clock(plan.normal_at)}."
    return " ".join(filter(None, (lost, normal)))
