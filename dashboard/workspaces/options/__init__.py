"""The Options tab: really different answers side by side, for those who decide."""

from dashboard.workspaces.options import layout, panels, queries, routes
from dashboard.workspaces.workspace import Workspace

WORKSPACE = Workspace(
    "options",
    "Options",
    layout.areas,
    panels.PANELS,
    queries.TABLES,
    routes.register,
    queries.with_rows,
)
