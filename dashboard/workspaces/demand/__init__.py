"""The Demand tab: forecast the holiday rush, and plan trains for it."""

from dashboard.workspaces.demand import callbacks, layout, tables
from dashboard.workspaces.workspace import Workspace

WORKSPACE = Workspace("demand", "Demand", layout.panels, callbacks.register, tables.TABLES)
