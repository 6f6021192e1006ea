"""The Yard tab: a wagon plan that holds when trains run late."""

from dashboard.workspaces.workspace import Workspace
from dashboard.workspaces.yard import callbacks, layout, queries

WORKSPACE = Workspace("yard", "Yard", layout.panels, callbacks.register, queries.TABLES)
