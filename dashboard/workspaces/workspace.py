"""What a tab of the dashboard consists of."""

from collections.abc import Callable
from dataclasses import dataclass

from dash import Dash
from dash.development.base_component import Component

from dashboard.desk import Office


@dataclass(frozen=True)
class Panels:
    """A workspace's parts of the screen: left of the map, below it, and right of it."""

    controls: list[Component]
    views: list[Component]
    results: list[Component]


@dataclass(frozen=True)
class Workspace:
    """While it is shown, the page writes each new scenario to the store `<id>-request`."""

    id: str
    title: str
    panels: Callable[[], Panels]
    register: Callable[[Dash, Office], None]
