"""The Extra train tab: fit one more train into the timetable at least risk."""

from dashboard.workspaces.extra import layout, panels, punctuality, queries
from dashboard.workspaces.workspace import Workspace

WORKSPACE = Workspace(
    "extra",
    "Extra train",
    layout.areas,
    panels.PANELS,
    queries.TABLES,
    punctuality.register,
    queries.with_rows,
)
