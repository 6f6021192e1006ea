"""Cases from GTFS feeds: one day's trains, on a track worked out from where all trains call."""

from solvers.files.gtfs.feed import Feed

# isort: split
# For the application only. These names are not public, and may change.
from solvers.files.gtfs.feed import Progress as Progress
from solvers.files.gtfs.feed import no_progress as no_progress
from solvers.files.gtfs.tables import is_feed as is_feed

__all__ = [
    "Feed",
]
