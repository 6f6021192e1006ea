"""Calls of the page's own functions, from a button, a field, a chart or an answer.

An action is named "module.function" after a script in `assets/js` and one of its exports. Write
the name as a plain string where it is used: a test looks each one up.
"""

import json
from dataclasses import is_dataclass
from typing import Any

from dash import Dash, Input
from pydantic.alias_generators import to_camel

Action = tuple[object, ...]
"""The function's name, and its first arguments."""

_RUN = '(await import("/assets/js/frame/actions.js")).run'


def action(name: str, *arguments: object) -> Action:
    return name, *as_arguments(*arguments)


def as_arguments(*values: object) -> list[object]:
    """A dataclass reaches the page as an object, with its keys in camel case."""
    return [
        {to_camel(key): own for key, own in vars(value).items()} if is_dataclass(value) else value
        for value in values
    ]


def choose(name: str, *value: object) -> Action:
    """Set a field of a panel's request. A form's field supplies the value itself."""
    return action("frame/choices.choose", name, *value)


def choose_all(**values: object) -> Action:
    return action("frame/choices.chooseAll", values)


def setting(*path: str, resets: str | None = None) -> Action:
    """For a form's field: set a part of the scenario. `resets` names a neighbour to take back."""
    return action("frame/settings.set", path, resets)


def on_click(act: Action) -> dict[str, Any]:
    """The attribute that makes a click on an element act."""
    return {"data-act": json.dumps(act)}


def on_point(act: Action) -> dict[str, Action]:
    """The `customdata` that makes a click on a chart's point act."""
    return {"act": act}


def on_change(app: Dash, watched: Input, act: Action) -> None:
    """Act, with the value as last argument, whenever a Dash component's property gets one."""
    # Dash tells callbacks with no output apart by their inputs alone: give each input just one.
    code = f"async (value) => {{ if (value != null) {_RUN}({json.dumps(act)}, value); }}"
    app.clientside_callback(code, watched)
