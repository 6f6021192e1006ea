"""The dashboard's tabs, in the order of the header."""

from dashboard.workspaces import data, demand, drills, extra, options, parallel, repath, yard

WORKSPACES = tuple(
    tab.WORKSPACE for tab in (repath, parallel, extra, yard, demand, options, drills, data)
)
