"""The Repath tab: close a segment, and see what each train should do, what it costs and why."""

from dashboard.workspaces.repath import callbacks, layout, tables
from dashboard.workspaces.workspace import Workspace

WORKSPACE = Workspace("repath", "Repath", layout.panels, callbacks.register, tables.TABLES)
