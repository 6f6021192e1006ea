"""The Yard tab: a wagon plan that holds when trains run late."""

from dashboard.workspaces.workspace import Workspace
from dashboard.workspaces.yard import layout, panels, queries

WORKSPACE = Workspace(
    "yard",
    "Yard",
    layout.areas,
    [panels.plan, panels.view],
    queries.TABLES,
    tables_with_rows=queries.with_rows,
)
