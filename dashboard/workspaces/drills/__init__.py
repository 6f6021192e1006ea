"""The Drills tab: trainees answer an incident by hand, and are marked against the best plan."""

from dashboard.workspaces.drills import layout, panels, routes
from dashboard.workspaces.workspace import Workspace

WORKSPACE = Workspace("drills", "Drills", layout.areas, panels.PANELS, register=routes.register)
