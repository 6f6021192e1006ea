"""The Demand tab: forecast the holiday rush, and plan trains for it."""

from dashboard.workspaces.demand import layout, panels, tables
from dashboard.workspaces.workspace import Workspace

WORKSPACE = Workspace(
    "demand",
    "Demand",
    layout.areas,
    panels.PANELS,
    tables.TABLES,
    tables_with_rows=tables.with_rows,
)
