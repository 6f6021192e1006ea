"""What a command says when its time has run out, in text and in JSON."""

from collections.abc import Iterable
from typing import Any


def time_notes(limit_s: float, timed_out: bool, consequence: str) -> list[str]:
    """The sentence on the time limit, or none if the work ended by itself."""
    ran_out = f"The time limit of {limit_s:g} s ran out, so {consequence}."
    return [f"{ran_out} Allow more with --time-limit."] if timed_out else []


def time_json(told: list[str], other_notes: Iterable[str] = ()) -> dict[str, Any]:
    """The keys that every solving command has. `told` is from `time_notes`."""
    return {"timed_out": bool(told), "notes": [*other_notes, *told]}
