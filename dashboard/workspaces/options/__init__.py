"""The Options tab: really different answers side by side, for those who decide."""

from dashboard.workspaces.options import callbacks, layout, queries
from dashboard.workspaces.workspace import Workspace

WORKSPACE = Workspace("options", "Options", layout.panels, callbacks.register, queries.TABLES)
