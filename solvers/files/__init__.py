"""Cases from folders of CSV tables, zips of them, workbooks, GTFS feeds and DataFrames."""

from solvers.files.delays import DelayRecords, load_delays, read_delays
from solvers.files.frames import case_from_frames, case_to_frames
from solvers.files.loading import bundled_cases, load_case, load_gtfs, load_holidays, load_ridership
from solvers.files.writing import save_case

__all__ = [
    "DelayRecords",
    "bundled_cases",
    "case_from_frames",
    "case_to_frames",
    "load_case",
    "load_delays",
    "load_gtfs",
    "load_holidays",
    "load_ridership",
    "read_delays",
    "save_case",
]
