"""Cases and result tables as CSV files, zips and workbooks."""

from solvers.files.writing.cases import case_tables
from solvers.files.writing.delimited import csv_bytes
from solvers.files.writing.saving import case_bytes, save_case
from solvers.files.writing.table import Table, sheet_of
from solvers.files.writing.template import template_bytes
from solvers.files.writing.workbook import workbook_bytes

__all__ = [
    "Table",
    "case_bytes",
    "case_tables",
    "csv_bytes",
    "save_case",
    "sheet_of",
    "template_bytes",
    "workbook_bytes",
]
