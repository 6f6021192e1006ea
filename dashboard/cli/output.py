"""Tables and JSON on standard output."""

import json
from collections.abc import Iterable, Sequence
from math import isinf
from typing import Any


def print_table(headings: Sequence[str], rows: Iterable[Sequence[str]], numbers: set[int]) -> None:
    """Print aligned columns, after an empty line. Those in `numbers` are set to the right."""
    lines = [headings, *rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    print()
    for line in lines:
        cells = (
            cell.rjust(width) if column in numbers else cell.ljust(width)
            for column, (cell, width) in enumerate(zip(line, widths, strict=True))
        )
        print("  ".join(cells).rstrip())


def print_json(result: dict[str, Any]) -> None:
    """Print strict JSON, in which an unlimited capacity is null."""
    print(json.dumps(_finite(result), indent=2, allow_nan=False))


def _finite(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and isinf(value) else value
