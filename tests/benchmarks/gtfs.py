"""Importing the German feed, and made-up feeds ten times as large, beside only parsing them."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from tests.benchmarks.measure import has, report, watched

_COPIES = 10
_IMPORT = (
    "from solvers.files import load_gtfs",
    "case = load_gtfs(folder); print(len(case.stations), len(case.trains))",
)
_PARSE = "import pandas", "tables = [pandas.read_csv(file) for file in folder.glob('*.txt')]"
_CHILD = """import pathlib, sys, time
{}
folder, started = pathlib.Path(sys.argv[1]), time.perf_counter()
{}
print(time.perf_counter() - started)"""


def run(shared):
    if not has(german := shared / "real/gtfs-de-fernverkehr-2019"):
        return
    rows = [("German long distance", *_measure(german))]
    for title, apart in (("Ten times the trips", False), ("and the stations", True)):
        with TemporaryDirectory() as folder:
            _multiply(german, Path(folder), apart)
            rows.append((title, *_measure(folder)))
    headings = "Feed", "Stations", "Trains", "Import s", "Peak MB", "read_csv s", "read_csv MB"
    report("GTFS import", headings, rows)


def _measure(folder):
    return *_in_child(_IMPORT, folder), *_in_child(_PARSE, folder)


def _in_child(code, folder):
    """What the code prints, its seconds without imports, and its peak memory in MB."""
    output, peak = watched(sys.executable, "-c", _CHILD.format(*code), folder)
    *printed, seconds = output.decode().split()
    return *printed, f"{float(seconds):.2f}", f"{peak:.0f}"


def _multiply(source, target, apart):
    """Copies of every trip with its calendar; if `apart`, each on its own copy of the stations."""
    renamed = {"trip_id", "service_id", "stop_id"} if apart else {"trip_id", "service_id"}
    for file in source.glob("*.txt"):
        table = pd.read_csv(file, dtype=str)
        if ids := renamed.intersection(table):
            table = pd.concat(_copy(table, ids, number) for number in range(_COPIES))
        table.to_csv(target / file.name, index=False)


def _copy(table, ids, number):
    table = table.assign(**{column: table[column] + f"c{number}" for column in ids})
    if "stop_lon" in table:
        table["stop_lon"] = table["stop_lon"].astype(float) + 36 * number
        table["stop_lon"] = (table["stop_lon"] + 180) % 360 - 180
    return table
