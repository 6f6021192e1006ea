"""Made-up rates for a railway whose passengers' minutes are counted."""

from collections.abc import Sequence

from solvers.railway import CostRule

PER_PASSENGER_MINUTE = 0.15, 0.25, 0.5
PER_KM = 4, 5, 6
_PER_MINUTE = 1, 2, 4
_PER_CANCELLATION = 50, 100, 200
_PER_UNDELIVERED_TRAIN = 5_000, 10_000, 20_000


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
        CostRule.model_validate(
            {"id": id_, "name": name, "kind": kind, "per": per}
            | dict(zip(("low", "mode", "high"), values, strict=True))
            | {"train_type": paying_by_km if per == "km" else ()}
        )
        for id_, name, kind, per, values in rules
        if charges_km or per != "km"
    ]


def goods_costs(train_types: Sequence[str]) -> list[CostRule]:
    """Wagons cannot change trains as people do, so a goods train is held rather than cut short."""
    low, mode, high = _PER_UNDELIVERED_TRAIN
    rules = [
        ("goods-stop", "Goods that miss a stop", "social", "stop"),
        ("goods-cancel", "Goods that are not carried", "cancel", "train"),
    ]
    return [
        CostRule.model_validate(
            {"id": id_, "name": name, "kind": kind, "per": per, "train_type": train_types}
            | {"low": low, "mode": mode, "high": high}
        )
        for id_, name, kind, per in rules
        if train_types
    ]
