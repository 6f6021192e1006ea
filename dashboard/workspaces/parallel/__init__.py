"""The Parallel routes tab: shift flows by damping, step by step, beside the exact answer."""

from dashboard.workspaces.parallel import layout, panels, tables
from dashboard.workspaces.workspace import Workspace

WORKSPACE = Workspace(
    "parallel",
    "Parallel routes",
    layout.areas,
    [panels.plan],
    tables.TABLES,
    tables_with_rows=tables.with_rows,
)
