"""The list boxes of an upload's preview."""

import json
from collections.abc import Iterable
from typing import Any

from dash import html

from dashboard.components.actions import Action


def list_box(
    label: str, options: Iterable[tuple[str, str]], chosen: str, act: Action
) -> html.Select:
    """A change acts, with the new value as last argument."""
    entries = [html.Option(text, value=value, selected=value == chosen) for value, text in options]
    attributes: dict[str, Any] = {"data-change": json.dumps(act), "aria-label": label}
    return html.Select(entries, className="" if chosen else "unset", **attributes)
