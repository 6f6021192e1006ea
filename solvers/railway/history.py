"""A railway's record of incidents that are over."""

from typing import Self

from pydantic import NaiveDatetime, model_validator

from solvers.railway.fields import Amount, Record, RowError


class PastIncident(Record):
    """An incident that is over. These tell [how long the next will last](durations.md)."""

    cause: str = ""
    """What happened, such as a signal failure. Blank is unknown."""
    duration_min: Amount | None = None
    """How long it lasted. Blank is from start to end."""
    start: NaiveDatetime | None = None
    """When it began, by the local clock."""
    end: NaiveDatetime | None = None
    """When it was over."""

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if (self.minutes or 0) < 0:
            cause = f"The incident ends at {self.end}, before it starts at {self.start}."
            raise RowError("end", cause, "Correct the dates, or give duration_min.")
        return self

    @property
    def minutes(self) -> float | None:
        """How long it lasted, if that is known."""
        if self.duration_min is None and self.start and self.end:
            return (self.end - self.start).total_seconds() / 60
        return self.duration_min
