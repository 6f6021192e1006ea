"""The kinds of value that a flag takes, each as a function that reads one or says why it cannot."""

from argparse import ArgumentTypeError
from collections.abc import Callable
from contextlib import suppress
from datetime import date
from math import inf, isfinite, nan

TERMS = ("very accurate", "accurate", "average", "inaccurate", "very inaccurate")


def number(least: float, most: float) -> Callable[[str], float]:
    def read(text: str) -> float:
        try:
            value = float(text)
        except ValueError:
            value = nan
        if not least <= value <= most:
            wanted = f"of {least:g} or more" if most == inf else f"from {least:g} to {most:,.0f}"
            raise ArgumentTypeError(f'"{text}" cannot be used. Give a number {wanted}.')
        return value

    return read


def whole(least: int, most: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not (value := number(least, most)(text)).is_integer():
            raise ArgumentTypeError(f'"{text}" has a fraction. Give a whole number.')
        return int(value)

    return read


count = whole(0, 10**9)
port = whole(0, 65535)
year = whole(1900, 2200)


def term(text: str) -> str:
    if (term := text.lower().replace("-", " ").replace("_", " ").strip()) not in TERMS:
        raise ArgumentTypeError(f'"{text}" is not a term. Use one of: {", ".join(TERMS)}.')
    return term


def headway(text: str) -> float | str:
    return text if text == "block" else number(0.1, 120)(text)


def day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(f'"{text}" is not a date. Write it like 2024-03-28.') from None


def time_of_day(text: str) -> float:
    from solvers.railway import parse_clock

    try:
        return parse_clock(text)
    except ValueError as error:
        raise ArgumentTypeError(f"{error}.") from None


def limit(text: str) -> tuple[str, int]:
    place, _, trains = text.rpartition("=")
    if not place:
        raise ArgumentTypeError(f'"{text}" is incomplete. Write the id, "=" and a number: A-B=4.')
    return place, count(trains)


def tracks_left(text: str) -> tuple[str, int]:
    name, _ = limit(text)
    return name, whole(1, 200)(text.rpartition("=")[2])


def speed_limit(text: str) -> tuple[str, float]:
    name, _ = named_number(text)
    return name, number(1, 1000)(text.rpartition("=")[2])


def train_at(text: str) -> tuple[str, str | None]:
    """A train, and after an @ a station. Without one, its origin is meant."""
    train, at, station = text.rpartition("@")
    if not station or (at and not train):
        raise ArgumentTypeError(f'"{text}" is incomplete. Write the train, "@" and a station.')
    return (train, station) if at else (station, None)


def delay(text: str) -> tuple[str, str | None, float]:
    place, _, minutes = text.rpartition("=")
    if not place:
        raise ArgumentTypeError(f'"{text}" is incomplete. Write it like 208@STATION=15.')
    return *train_at(place), number(0, 1440)(minutes)


def span(text: str) -> tuple[float, float]:
    from solvers.railway import DAY_MIN, is_overnight

    start, end = map(time_of_day, text.partition("-")[::2])
    return start, end + DAY_MIN * is_overnight(start, end)


def closed_span(text: str) -> tuple[float, float | None]:
    """A span whose end may be left open, as in 08:00-."""
    return (time_of_day(text[:-1]), None) if text.endswith("-") else span(text)


def named_number(text: str) -> tuple[str, float]:
    name, _, value = text.rpartition("=")
    with suppress(ValueError):
        if name and isfinite(float(value)):
            return name, float(value)
    raise ArgumentTypeError(f'"{text}" cannot be used. Write the name, "=" and a number: 2=1.5.')


def pin(text: str) -> tuple[str, tuple[str, ...]]:
    train, _, route = text.partition("=")
    if not (train and route):
        raise ArgumentTypeError(f'"{text}" is incomplete. Write it like "G101=A-B|B-C".')
    return train, tuple(route.split("|"))
