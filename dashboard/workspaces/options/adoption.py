"""What taking an option changes in the scenario."""

from dashboard.state import Json, PageState
from solvers.railway import Pin
from solvers.response import Option, TimedPlan, decisions


def as_adopted(page: PageState, option: Option) -> Json:
    """The fields that make an option the plan. A timed one has the pins for that already."""
    scenario = option.scenario
    if not isinstance(option.report.plan, TimedPlan):
        scenario = scenario.model_copy(update={"pins": _period_pins(page, option)})
    return scenario.model_dump(
        mode="json", include={"closures", "pins", "move_any", "buses"}, exclude_none=True
    )


def _period_pins(page: PageState, option: Option) -> tuple[Pin, ...]:
    """The user's own pins stay the user's."""
    own = {pin.train for pin in page.scenario.pins if not pin.adopted}
    pins = option.scenario.pins
    if all(pin.train in own for pin in pins):
        decided = decisions(page.case, option.scenario, option.report.plan)
        pins = (*pins, *(pin for pin in decided if pin.train not in own))
    return tuple(pin.model_copy(update={"adopted": pin.train not in own}) for pin in pins)
