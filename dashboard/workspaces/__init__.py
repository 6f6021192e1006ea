"""The dashboard's tabs, in the order of the header."""

from dashboard.workspaces import data, repath

WORKSPACES = (repath.WORKSPACE, data.WORKSPACE)
