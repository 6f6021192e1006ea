"""The Extra train tab: fit one more train into the timetable at least risk."""

from dashboard.workspaces.extra import callbacks, layout, queries
from dashboard.workspaces.workspace import Workspace

WORKSPACE = Workspace("extra", "Extra train", layout.panels, callbacks.register, queries.TABLES)
