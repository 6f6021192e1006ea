"""Tables and JSON on standard output, and files."""

import json
import os
from collections.abc import Collection, Iterable, Sequence
from dataclasses import fields, is_dataclass
from math import isinf
from pathlib import Path
from typing import Any
from unicodedata import category, east_asian_width

from solvers.files.writing import overwrite
from solvers.railway import InputError, Problem

_MOST_INDENTED = 500_000


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]], numbers: set[int]) -> None:
    """Print aligned columns, after an empty line. Those in `numbers` are set to the right."""
    lines = [headings, *rows]
    widths = [max(map(_width, column)) for column in zip(*lines, strict=True)]
    print()
    for line in lines:
        cells = (
            _padded(cell, width, to_the_right=column in numbers)
            for column, (cell, width) in enumerate(zip(line, widths, strict=True))
        )
        print("  ".join(cells).rstrip())


def print_json(result: dict[str, Any]) -> None:
    """Print strict JSON, in which an unlimited capacity is null. It may hold dataclasses."""
    text = json.dumps(plain := _plain(result), allow_nan=False)
    # Indenting is many times slower, and nobody reads a national plan by eye.
    print(text if len(text) > _MOST_INDENTED else json.dumps(plain, indent=2))


def require_place(out: Path, suffixes: Collection[str], rule: str) -> None:
    """Refuse a file's name before the work that it is to hold. `rule` says what it may be."""
    first, *_, last = suffixes
    try:
        if out.is_dir():
            fault = "That is a folder.", f"Name a file in it that ends in {first}."
        elif out.suffix.lower() not in suffixes:
            fault = rule, f"End its name in {first} or {last}."
        elif not out.parent.is_dir():
            fault = f'There is no folder "{out.parent}".', "Make it, or choose another place."
        elif not os.access(out if out.exists() else out.parent, os.W_OK):
            fault = "You may not write there.", "Choose another place."
        else:
            return
    except OSError as error:
        raise _unwritable(out, error) from error
    raise InputError([Problem(*fault, str(out))])


def write_file(out: Path, content: bytes) -> None:
    """Whole or not at all, even at Ctrl+C or on a full disk."""
    try:
        overwrite(out, content)
    except OSError as error:
        raise _unwritable(out, error) from error


def _padded(cell: str, width: int, *, to_the_right: bool) -> str:
    padding = " " * (width - _width(cell))
    return padding + cell if to_the_right else cell + padding


def _width(text: str) -> int:
    """In a terminal's columns: two for a Chinese character, and none for a combining mark."""
    spacing = (letter for letter in text if category(letter) not in ("Mn", "Me", "Cf"))
    return sum(2 if east_asian_width(letter) in ("W", "F") else 1 for letter in spacing)


def _unwritable(out: Path, error: OSError) -> InputError:
    cause = f"It cannot be written: {error.strerror}."
    return InputError([Problem(cause, "Choose another place.", str(out))])


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        value = {field.name: getattr(value, field.name) for field in fields(value)}
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        # Most of a large plan is its routes' ids.
        return [item if type(item) is str else _plain(item) for item in value]
    return None if isinstance(value, float) and isinf(value) else value
