"""Cases from files: folders of CSV tables, zips of them, workbooks and GTFS feeds."""

from solvers.files.delays import DelayRecords, load_delays, read_delays
from solvers.files.loading import bundled_cases, load_case, load_gtfs, load_holidays, load_ridership
from solvers.files.writing import save_case

__all__ = [
    "DelayRecords",
    "bundled_cases",
    "load_case",
    "load_delays",
    "load_gtfs",
    "load_holidays",
    "load_ridership",
    "read_delays",
    "save_case",
]
