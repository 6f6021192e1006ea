"""The Parallel routes tab: shift flows by damping, step by step, beside the exact answer."""

from dashboard.workspaces.parallel import callbacks, layout, tables
from dashboard.workspaces.workspace import Workspace

WORKSPACE = Workspace(
    "parallel", "Parallel routes", layout.panels, callbacks.register, tables.TABLES
)
