"""What a tab of the dashboard consists of."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from dash import Dash
from dash.development.base_component import Component

from dashboard.state import AppContext, Json, PageState
from solvers.files.writing import Table


@dataclass(frozen=True)
class Panels:
    """A workspace's parts of the screen: left of the map, below it, right of it, and over all."""

    controls: list[Component]
    views: list[Component]
    results: list[Component]
    overlay: list[Component] = field(default_factory=list)


@dataclass(frozen=True)
class Workspace:
    """While it is shown, the page writes each new scenario to the store `<id>-request`,
    unless the tab's own script takes it (`answerWith` in `assets/js/desk.js`)."""

    id: str
    title: str
    panels: Callable[[], Panels]
    register: Callable[[Dash, AppContext], None]
    tables: Mapping[str, Callable[[PageState, Json], Table]] = field(default_factory=dict)
    """Its results that can be exported, by title. Each also gets the page's whole request."""
