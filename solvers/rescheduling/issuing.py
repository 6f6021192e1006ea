"""A plan's trains in the form in which a scenario keeps them once they are issued."""

from collections.abc import Iterable

from solvers.railway import Case
from solvers.railway.log import IssuedOrder, IssuedPart, IssuedTrain
from solvers.rescheduling.explain import reason_words
from solvers.rescheduling.plan import Order, Part, Reason, TimedAssignment

_ORDER_FIELDS = IssuedOrder.model_fields.keys() - {"why", "is_report"}


def issued_trains(case: Case, changed: Iterable[TimedAssignment]) -> tuple[IssuedTrain, ...]:
    return tuple(issued_train(case, a.train, a.day, a.parts, a.orders) for a in changed)


def issued_train(
    case: Case, train: str, day: int, parts: Iterable[Part], orders: Iterable[Order]
) -> IssuedTrain:
    given = tuple(issued_order(case, order) for order in orders)
    return IssuedTrain(train=train, day=day, parts=tuple(map(_issued_part, parts)), orders=given)


def order_of(train: str, issued: IssuedOrder) -> Order:
    own = {name: getattr(issued, name) for name in _ORDER_FIELDS}
    return Order(
        train=train,
        reason=Reason("late" if issued.is_report else "issued", words=issued.why),
        **own,
    )


def _issued_part(part: Part) -> IssuedPart:
    times = tuple((call.arrives, call.departs) for call in part.calls)
    return IssuedPart(
        origin=part.calls[0].station, segments=part.segments, times=times, formed_by=part.formed_by
    )


def issued_order(case: Case, order: Order) -> IssuedOrder:
    own = {name: getattr(order, name) for name in _ORDER_FIELDS}
    return IssuedOrder(
        why=reason_words(case, order.reason), is_report=order.reason.cause == "late", **own
    )
