"""The Data tab: bring a railway in, and edit its tables."""

from dashboard.workspaces.data import callbacks, layout
from dashboard.workspaces.workspace import Workspace

WORKSPACE = Workspace("data", "Data", layout.panels, callbacks.register)
