"""Lists within a cell. A backslash lets an item have a bar in it."""

import re
import sys
from collections.abc import Sequence

_ITEM = re.compile(r"(?:\\[\\|]|[^|])+")
_ESCAPED = re.compile(r"\\([\\|])")


def split_list(text: str) -> tuple[str, ...]:
    """The items of a cell, without blank ones."""
    if "\\" in text:
        items = [_ESCAPED.sub(r"\1", item) for item in _ITEM.findall(text)]
    else:
        items = text.split("|")
    return tuple(map(sys.intern, filter(None, map(str.strip, items))))


def join_list(items: Sequence[str]) -> str:
    """The cell that holds some items."""
    whole = "".join(items)
    if "\\" in whole or "|" in whole:
        items = [item.replace("\\", r"\\").replace("|", r"\|") for item in items]
    return "|".join(items)
