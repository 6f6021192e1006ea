"""The Repath tab: close a segment, and see what each train should do, what it costs and why."""

from dashboard.workspaces.repath import layout, panels, tables
from dashboard.workspaces.workspace import Workspace

WORKSPACE = Workspace(
    "repath",
    "Repath",
    layout.areas,
    panels.PANELS,
    tables.TABLES,
    layout.register,
    tables.with_rows,
)
