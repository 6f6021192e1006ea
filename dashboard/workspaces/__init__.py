"""The dashboard's tabs, in the order of the header."""

from dashboard.workspaces import data, parallel, repath, yard

WORKSPACES = (repath.WORKSPACE, parallel.WORKSPACE, yard.WORKSPACE, data.WORKSPACE)
