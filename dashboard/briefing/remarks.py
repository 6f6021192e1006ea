"""What only the writer of a briefing can say."""

from dataclasses import dataclass

from solvers.railway import DAY_MIN, InputError, Problem, clock, is_overnight

MOST_CHARACTERS = {"author": 120, "account": 600}


@dataclass(frozen=True, kw_only=True)
class Remarks:
    """What is left blank is shown as not given. Nothing is made up in its place."""

    author: str = ""
    account: str = ""
    """What happened, in the writer's own words."""
    next_update: float | None = None
    """In minutes after midnight."""

    def __post_init__(self) -> None:
        for name, most in MOST_CHARACTERS.items():
            if (length := len(getattr(self, name))) > most:
                cause = f"The briefing's {name} has {length:,} characters."
                raise InputError([Problem(cause, f"Shorten it to {most}.")])

    def next_update_after(self, now: float | None) -> float | None:
        """The next update, on the next day if it is written as long before `now`.

        Raises:
            InputError: It is already past.
        """
        if self.next_update is None or now is None:
            return self.next_update
        time = self.next_update + DAY_MIN * is_overnight(now, self.next_update)
        if time < now:
            cause = f"The next update, at {clock(time)}, is before the time now, {clock(now)}."
            raise InputError([Problem(cause, "Give a later time, or none.")])
        return time
