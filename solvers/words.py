"""Numbers and lists in plain English."""

from collections.abc import Sequence


def counted(count: float, noun: str) -> str:
    """Such as "1 train" or "1,200 trains"."""
    return f"{count:,.0f} {noun}{'' if round(count) == 1 else 's'}"


def listed(names: Sequence[str], most: int = 3) -> str:
    """Such as "A, B and C", or "A, B, C and 3 more"."""
    if len(names) > most + 1:
        names = [*names[:most], f"{len(names) - most} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))
