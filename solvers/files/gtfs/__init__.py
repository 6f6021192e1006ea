"""Cases from GTFS feeds: one day's trains, on a track worked out from where all trains call."""

from solvers.files.gtfs.feed import Feed, Progress, no_progress
from solvers.files.gtfs.tables import is_feed

__all__ = ["Feed", "Progress", "is_feed", "no_progress"]
