"""Made-up rates for a railway whose passengers' minutes are counted."""

from collections.abc import Sequence

from solvers.railway import CostRule

PER_PASSENGER_MINUTE = 0.15, 0.25, 0.5
PER_KM = 4, 5, 6
_PER_MINUTE = 1, 2, 4
_PER_CANCELLATION = 50, 100, 200
_PER_LOST_TRAIN = 5_000, 10_000, 20_000
_PER_FAR_STOP = 1_000, 2_000, 4_000


def usual_costs(charges_km: bool = True, paying_by_km: Sequence[str] = ()) -> list[CostRule]:
    """Rules for passengers' minutes and for operating.

    The rates for a km, if they are charged, apply to the types named, or to all.
    """
    rules = [
        ("passengers", "A passenger's minute", "social", "passenger_minute", PER_PASSENGER_MINUTE),
        ("running", "Running", "running", "km", PER_KM),
        ("late", "Arriving late", "social", "minute", _PER_MINUTE),
        ("cancel", "Cancelling a train", "cancel", "train", _PER_CANCELLATION),
        ("cancel-km", "Cancelling, by distance", "cancel", "km", PER_KM),
    ]
    return [
        _rule(id_, name, kind, per, values, paying_by_km if per == "km" else ())
        for id_, name, kind, per, values in rules
        if charges_km or per != "km"
    ]


def through_costs(goods: Sequence[str], long_distance: Sequence[str]) -> list[CostRule]:
    """Rules for the types of train that are held rather than cut short.

    Wagons cannot change trains as people do. A long-distance train has passengers and work ahead of
    it that the timetable of one line does not show.
    """
    far = long_distance
    rules = [
        _rule("goods-stop", "Goods that miss a stop", "social", "stop", _PER_LOST_TRAIN, goods),
        _rule(
            "goods-cancel", "Goods that are not carried", "cancel", "train", _PER_LOST_TRAIN, goods
        ),
        _rule("far-stop", "A long-distance stop missed", "social", "stop", _PER_FAR_STOP, far),
        _rule("far-cancel", "A long-distance train lost", "cancel", "train", _PER_LOST_TRAIN, far),
    ]
    return [rule for rule in rules if rule.train_type]


def _rule(
    id_: str, name: str, kind: str, per: str, values: Sequence[float], types: Sequence[str]
) -> CostRule:
    return CostRule.model_validate(
        {"id": id_, "name": name, "kind": kind, "per": per, "train_type": types}
        | dict(zip(("low", "mode", "high"), values, strict=True))
    )
