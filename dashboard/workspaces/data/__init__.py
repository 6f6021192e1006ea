"""The Data tab: bring a railway in, and edit its tables."""

from dashboard.workspaces.data import layout, panels, routes
from dashboard.workspaces.workspace import Workspace

WORKSPACE = Workspace("data", "Data", layout.areas, panels.PANELS, register=routes.register)
