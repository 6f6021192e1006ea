"""Cases and result tables as CSV files, zips and workbooks."""

from solvers.files.writing.delimited import csv_bytes
from solvers.files.writing.saving import save_case
from solvers.files.writing.table import Table
from solvers.files.writing.template import template_bytes
from solvers.files.writing.workbook import workbook_bytes

# isort: split
# For the application only. These names are not public, and may change.
from solvers.files.writing.cases import case_tables as case_tables
from solvers.files.writing.printed import printed_bytes as printed_bytes
from solvers.files.writing.printed_blocks import ColumnCall as ColumnCall
from solvers.files.writing.printed_blocks import TrainColumn as TrainColumn
from solvers.files.writing.printed_blocks import planned_columns as planned_columns
from solvers.files.writing.replacing import overwrite as overwrite
from solvers.files.writing.replacing import overwriting as overwriting
from solvers.files.writing.replacing import scratch_in as scratch_in
from solvers.files.writing.saving import case_bytes as case_bytes
from solvers.files.writing.table import sheet_of as sheet_of

__all__ = [
    "Table",
    "csv_bytes",
    "save_case",
    "template_bytes",
    "workbook_bytes",
]
