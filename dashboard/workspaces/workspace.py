"""What a tab of the dashboard consists of."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field

from dash import Dash
from dash.development.base_component import Component

from dashboard.components.panels import Answer
from dashboard.state import AppContext
from solvers.files.writing import Table

Tables = Mapping[str, Callable[..., Table]]
"""Results that can be exported, by title. Each function takes what a panel takes."""


@dataclass(frozen=True)
class Areas:
    """A workspace's parts of the screen: left of the map, below it, right of it, and over all."""

    controls: list[Component]
    views: list[Component]
    results: list[Component]
    overlay: list[Component] = field(default_factory=list)
    deferred: Mapping[str, Component] = field(default_factory=dict)
    """What is slow to load, by the id of the element that gets it after the first answer."""

    def parts(self) -> list[Component]:
        return [*self.controls, *self.views, *self.results, *self.overlay, *self.deferred.values()]


@dataclass(frozen=True)
class Workspace:
    id: str
    title: str
    areas: Callable[[], Areas]
    panels: Sequence[Callable[..., Answer]]
    """The first is the tab's answer. The others are asked once that is on screen."""
    tables: Tables = field(default_factory=dict)
    register: Callable[[Dash, AppContext], None] | None = None
    """Adds routes that store or download, and what Dash components report to the page."""
    tables_with_rows: Callable[..., Collection[str]] | None = None
    """The titles of the `tables` that Export is to offer, if not all. It takes what a panel takes,
    and must start no long search."""
