"""Made-up rates for a railway whose passengers' minutes are counted."""

from collections.abc import Sequence

from solvers.railway import CostRule

PER_PASSENGER_MINUTE = 0.15, 0.25, 0.5
PER_KM = 4, 5, 6
_PER_MINUTE = 1, 2, 4
_PER_CANCELLATION = 50, 100, 200
_PER_UNDELIVERED_TRAIN = 5_000, 10_000, 20_000


def usual_costs(km_share: float = 1, paying_by_km: Sequence[str] = ()) -> list[CostRule]:
    """Rules for passengers' minutes and for operating.

    The rates for a km are that share of the usual ones. They apply to the types named, or to all.
    """
    per_km = tuple(rate * km_share for rate in PER_KM)
    rules = [
        ("passengers", "A passenger's minute", "social", "passenger_minute", PER_PASSENGER_MINUTE),
        ("running", "Running", "running", "km", per_km),
        ("late", "Arriving late", "social", "minute", _PER_MINUTE),
        ("cancel", "Cancelling a train", "cancel", "train", _PER_CANCELLATION),
        ("cancel-km", "Cancelling, by distance", "cancel", "km", per_km),
    ]
    return [
        CostRule.model_validate(
            {"id": id_, "name": name, "kind": kind, "per": per}
            | dict(zip(("low", "mode", "high"), values, strict=True))
            | {"train_type": paying_by_km if per == "km" else ()}
        )
        for id_, name, kind, per, values in rules
        if km_share or per != "km"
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
