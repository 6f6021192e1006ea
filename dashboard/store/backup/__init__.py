"""Backing up a data folder and restoring it, whether or not a server is using it."""

from dashboard.store.backup.making import back_up
from dashboard.store.backup.restoring import restore

__all__ = ["back_up", "restore"]
