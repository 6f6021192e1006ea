"""Cases from files: folders of CSV tables, zips of them, workbooks and GTFS feeds."""

from solvers.files.loading import bundled_cases, load_case, load_gtfs, load_holidays, load_ridership
from solvers.files.writing import save_case

__all__ = [
    "bundled_cases",
    "load_case",
    "load_gtfs",
    "load_holidays",
    "load_ridership",
    "save_case",
]
