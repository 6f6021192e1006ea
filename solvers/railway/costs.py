"""Cost rules: what is charged, for what, and how surely it is known."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from solvers.fuzzy import Triangle
from solvers.railway.fields import Amount, Id, Record, RefersTo, RowError
from solvers.railway.network import Segment

Kind = Literal["running", "transfer", "social", "cancel"]


class CostRule(Record):
    """One charge. All rules that match a train add up."""

    id: Id
    """Unique among the rules."""
    name: str = ""
    """Shown in place of the id."""
    kind: Kind
    """The heading under which it is reported. Only cancelled trains pay `cancel`, and only that."""
    per: Literal["km", "train", "minute", "stop", "passenger_minute"]
    """Each km or use of the matching segments, minute late, stop missed, or passenger's minute."""
    train_type: Annotated[tuple[str, ...], RefersTo("train_types")] = ()
    """The train types that pay. Blank is all."""
    segment: Annotated[tuple[str, ...], RefersTo("segments")] = ()
    """The segments that match. Blank is all."""
    rail_type: tuple[str, ...] = ()
    """The rail types that match. Blank is all."""
    low: Amount | None = None
    """The least it could be. Blank is the mode."""
    mode: Amount
    """Its most likely value."""
    high: Amount | None = None
    """The most it could be. Blank is the mode."""

    @model_validator(mode="after")
    def _values_rise(self) -> Self:
        remedy = "Change them so that low ≤ mode ≤ high."
        for lesser, greater in (("low", "high"), ("low", "mode"), ("mode", "high")):
            a, b = getattr(self, lesser), getattr(self, greater)
            if a is not None and b is not None and a > b:
                cause = f"The {lesser} value ({a:,.12g}) is above the {greater} value ({b:,.12g})."
                raise RowError(lesser, cause, remedy)
        return self

    @property
    def label(self) -> str:
        """What people call the rule."""
        return self.name or self.id

    @property
    def triangle(self) -> Triangle:
        """The charge as a fuzzy number."""
        low = self.mode if self.low is None else self.low
        return Triangle(low, self.mode, self.mode if self.high is None else self.high)

    @property
    def follows_track(self) -> bool:
        """Whether the charge is a sum over the segments that a train runs on."""
        return self.kind != "cancel" and self.per in ("km", "train")

    def charges(self, train_type: str) -> bool:
        """Whether trains of that type pay."""
        return not self.train_type or train_type in self.train_type

    def matches(self, segment: Segment) -> bool:
        """Whether running on `segment` is charged."""
        return (not self.segment or segment.id in self.segment) and (
            not self.rail_type or segment.rail_type in self.rail_type
        )


# Round figures, not a railway's accounts. Cancelling grows with the journey and its stops, so
# that it is dearer than running however long the journey is.
DEFAULT_COSTS = tuple(
    CostRule.model_validate(
        dict(zip(("id", "name", "kind", "per", "low", "mode", "high"), row, strict=True))
    )
    for row in (
        ("running", "Running", "running", "km", 8, 10, 13),
        ("late", "Arriving late", "social", "minute", 15, 25, 45),
        ("missed-stop", "Missing a stop", "social", "stop", 600, 1000, 1800),
        ("cancel", "Cancelling a train", "cancel", "train", 7000, 10000, 15000),
        ("cancel-km", "Cancelling, by distance", "cancel", "km", 30, 40, 60),
        ("cancel-stop", "Cancelling, by stops", "cancel", "stop", 600, 1000, 1800),
    )
)
