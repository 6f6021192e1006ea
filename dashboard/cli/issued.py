"""Reading what `turnout repath --json` printed as the plan that was issued."""

import json
from math import inf

from pydantic import BaseModel, Field, ValidationError

from solvers.insertion import Timing
from solvers.railway import BusRun, Case, InputError, IssuedPlan, Problem
from solvers.repathing import Outcome
from solvers.rescheduling import issued_train
from solvers.response import Order, Part
from solvers.track import planned_runs


class _Call(BaseModel, allow_inf_nan=False):
    station: str
    arrives: float
    departs: float


class _Part(BaseModel):
    segments: tuple[str, ...] = Field(min_length=1)
    calls: tuple[_Call, ...] = Field(min_length=2)
    formed_by: str | None = None


class _Train(BaseModel):
    train: str
    outcome: Outcome
    day: int = 0
    segments: tuple[str, ...] = ()
    calls: tuple[_Call, ...] | None = None
    parts: tuple[_Part, ...] | None = None
    orders: tuple[Order, ...] = ()


class _Bus(BusRun, extra="ignore"):
    """Its passengers are counted anew."""


class _Plan(BaseModel):
    assignments: tuple[_Train, ...]
    extra_trains: tuple[_Train, ...] = ()
    buses: tuple[_Bus, ...] = ()
    now: float | None = Field(default=None, lt=inf)
    basis: str = ""


def read_issued(case: Case, content: bytes, name: str) -> IssuedPlan:
    """Only each train's outcome and parts are needed. Raises `InputError`."""
    remedy = "Give what turnout repath --json printed for a timed incident."
    try:
        plan = _Plan.model_validate(json.loads(content))
        changed = (t for t in (*plan.assignments, *plan.extra_trains) if _is_changed(case, t))
        trains = [issued_train(case, t.train, t.day, _parts(t), t.orders) for t in changed]
    except ValidationError as error:
        fault = error.errors()[0]
        where = ".".join(map(str, fault["loc"])) or "the file"
        raise InputError(
            [Problem(f"This is no plan: in {where}, {fault['msg'].lower()}.", remedy, name)]
        ) from error
    except (ValueError, RecursionError) as error:
        raise InputError(
            [Problem("This is not JSON, or it is cut short.", remedy, name)]
        ) from error
    except KeyError as error:
        cause = f"The plan names {error}, which the case does not have."
        raise InputError(
            [Problem(cause, "Use a plan that was made for this case.", name)]
        ) from error
    buses = [BusRun(**bus.model_dump()) for bus in plan.buses]
    return IssuedPlan(time=max(0, plan.now or 0), trains=trains, buses=buses, basis=plan.basis)


def _is_changed(case: Case, train: _Train) -> bool:
    has_no_times = train.train in case.train and train.train not in planned_runs(case)
    return not has_no_times and bool(train.parts or train.calls or train.outcome != "planned")


def _parts(train: _Train) -> list[Part]:
    parts = train.parts
    if parts is None and train.outcome != "cancelled":
        parts = (_Part(segments=train.segments, calls=train.calls),)
    return [
        Part(
            segments=part.segments,
            calls=tuple(Timing(call.station, call.arrives, call.departs) for call in part.calls),
            formed_by=part.formed_by,
        )
        for part in parts or ()
    ]
