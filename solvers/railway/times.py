"""Times of day, held as minutes after midnight. They may pass 24:00."""

import re
from functools import lru_cache
from math import floor

DAY_MIN = 24 * 60
LATEST_MIN = 10_000 * 60 - 1

_CLOCK = re.compile(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d))?")


def parse_clock(text: str) -> float:
    """Minutes after midnight of `H:MM` or `H:MM:SS`."""
    match = _CLOCK.fullmatch(text.strip())
    if not match:
        raise ValueError(f'"{text}" is not a time of the form HH:MM')
    hours, minutes, seconds = match.groups("0")
    return int(hours) * 60 + int(minutes) + int(seconds) / 60


def is_overnight(start: float, end: float) -> bool:
    """Whether an end that is written as earlier means the next day. A small step back is a typo."""
    return start - end > DAY_MIN / 2


@lru_cache(maxsize=2**15)
def to_the_second(minutes: float) -> float:
    """Exactly the value that writing a time and reading it again gives."""
    whole_minutes, seconds = divmod(round(minutes * 60), 60)
    return whole_minutes + seconds / 60


def format_clock(minutes: float) -> str:
    """`HH:MM`, with seconds only where there are some."""
    whole_minutes, seconds = divmod(round(minutes * 60), 60)
    text = f"{whole_minutes // 60:02}:{whole_minutes % 60:02}"
    return f"{text}:{seconds:02}" if seconds else text


def clock(minutes: float) -> str:
    """A time to the minute, as a clock shows it, with "+1" on the next day."""
    days, rest = divmod(floor(minutes + 0.5), DAY_MIN)
    return f"{format_clock(rest)} {days:+}" if days else format_clock(rest)
