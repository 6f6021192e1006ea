"""The dashboard's tabs, in the order of the header."""

from dashboard.workspaces import repath

WORKSPACES = (repath.WORKSPACE,)
