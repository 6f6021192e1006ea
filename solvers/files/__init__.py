"""Cases from folders of CSV tables, zips of them, workbooks, GTFS feeds and DataFrames."""

from solvers.files.delays import DelayRecords, load_delays, read_delays
from solvers.files.frames import case_from_frames, case_to_frames
from solvers.files.live import LiveUpdate, read_live
from solvers.files.loading import (
    bundled_cases,
    load_case,
    load_gtfs,
    load_holidays,
    load_live,
    load_ridership,
)
from solvers.files.matrix.loading import load_journeys, scale_journeys
from solvers.files.writing import save_case

# isort: split
# For the application only. These names are not public, and may change.
from solvers.files.cases.reading import read_case as read_case
from solvers.files.cases.recognition import recognise as recognise
from solvers.files.cases.running_days import a_week as a_week
from solvers.files.cases.running_days import days_on_offer as days_on_offer
from solvers.files.cases.unlisted import UnlistedStationsError as UnlistedStationsError
from solvers.files.counts.calendar import suggested_year as suggested_year
from solvers.files.counts.columns import count_columns as count_columns
from solvers.files.counts.zones import has_zones as has_zones
from solvers.files.earth import great_circle_km as great_circle_km
from solvers.files.live import live_timestamp as live_timestamp
from solvers.files.matrix.codes import Matches as Matches
from solvers.files.matrix.codes import match_codes as match_codes
from solvers.files.matrix.loading import CODES as CODES
from solvers.files.matrix.loading import with_matrix as with_matrix
from solvers.files.matrix.profiles import profiles_for as profiles_for
from solvers.files.matrix.reading import Matrix as Matrix
from solvers.files.matrix.reading import MatrixSheet as MatrixSheet
from solvers.files.matrix.reading import matrices_in as matrices_in
from solvers.files.matrix.reading import read_matrix as read_matrix
from solvers.files.printed.reading import has_several_days as has_several_days
from solvers.files.printed.recognition import PRINTED_FORMS as PRINTED_FORMS
from solvers.files.printed.recognition import PrintedSheet as PrintedSheet
from solvers.files.problem_log import ProblemLog as ProblemLog
from solvers.files.schema.columns import columns_of as columns_of
from solvers.files.schema.sheet_records import RECORDS as RECORDS
from solvers.files.sheets.sheet import Line as Line
from solvers.files.sheets.sheet import Sheet as Sheet
from solvers.files.sheets.sheet import UnreadableSheet as UnreadableSheet
from solvers.files.sheets.sources import sheets_in as sheets_in
from solvers.files.tables.layout import Layout as Layout
from solvers.files.tables.layout import SheetOverride as SheetOverride
from solvers.files.time_zones import zone_names as zone_names

__all__ = [
    "DelayRecords",
    "LiveUpdate",
    "bundled_cases",
    "case_from_frames",
    "case_to_frames",
    "load_case",
    "load_delays",
    "load_gtfs",
    "load_holidays",
    "load_journeys",
    "load_live",
    "load_ridership",
    "read_delays",
    "read_live",
    "save_case",
    "scale_journeys",
]
