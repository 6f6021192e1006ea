"""The dashboard's tabs, in the order of the header."""

from dashboard.workspaces import data, parallel, repath

WORKSPACES = (repath.WORKSPACE, parallel.WORKSPACE, data.WORKSPACE)
