"""Importing large feeds and loading India's case, in CPU seconds, beside only parsing the files."""

import resource
import sys
from pathlib import Path
from shutil import unpack_archive
from tempfile import TemporaryDirectory

import pandas as pd

from tests.benchmarks.measure import has, report, watched

_COPIES = 10
# Each is what a child process prepares, and then what is timed.
_IMPORT = (
    "from solvers.files import load_gtfs",
    "case = load_gtfs(folder); print(len(case.stations), len(case.trains))",
)
_LOAD = "from solvers.files import load_case", "case = load_case(folder)"
_STORE = "from dashboard.store.database import Database; store = Database(folder / 'store')"
_SAVE = f"{_STORE}; {'; '.join(_LOAD)}", "store.save_case('india', case, 0)"
_FETCH = _STORE, "case = store.case('india', 1); assert case.trains"
_PARSE = (
    "import pandas; files = [*folder.glob('*.txt'), *folder.glob('*.csv')]",
    "tables = [pandas.read_csv(file) for file in files]",
)
_CHILD = """import pathlib, sys, time
folder = pathlib.Path(sys.argv[1])
{}
started = time.process_time()
{}
print(time.process_time() - started)"""


def run(shared):
    if has(india := shared / "real/gtfs-india"):
        measure_india(india)
    if has(german := shared / "real/gtfs-de-fernverkehr-2019"):
        measure_copies(german)


def measure_india(source):
    with TemporaryDirectory() as scratch:
        feed, case = Path(scratch, "feed"), Path(scratch, "case")
        unpack_archive(source / "gtfs.zip", feed)
        rows = [
            ("turnout import", *_whole_command("import", source, case)),
            ("read_csv of the feed", *_in_child(_PARSE, feed)),
            ("load_case of the folder", *_in_child(_LOAD, case)),
            ("read_csv of the folder", *_in_child(_PARSE, case)),
            ("Saving to the store", *_in_child(_SAVE, case)),
            ("Loading from the store", *_in_child(_FETCH, case)),
        ]
    report("India", ("Step", "CPU s", "Peak MB"), rows)


def measure_copies(german):
    rows = [("German long distance", *_measure(german))]
    for title, apart in (("Ten times the trips", False), ("and the stations", True)):
        with TemporaryDirectory() as folder:
            _multiply(german, Path(folder), apart)
            rows.append((title, *_measure(folder)))
    headings = "Feed", "Stations", "Trains", "CPU s", "Peak MB", "read_csv s", "read_csv MB"
    report("GTFS import", headings, rows)


def _measure(folder):
    return *_in_child(_IMPORT, folder), *_in_child(_PARSE, folder)


def _in_child(code, folder):
    """What the code prints, its CPU seconds without imports, and its peak memory in MB."""
    output, peak = watched(sys.executable, "-c", _CHILD.format(*code), folder)
    *printed, seconds = output.decode().split()
    return *printed, f"{float(seconds):.2f}", f"{peak:.0f}"


def _whole_command(*arguments):
    """Its CPU seconds from the start of Python to the end, and its peak memory in MB."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    _, peak = watched(sys.executable, "-m", "dashboard.cli", *arguments)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return f"{seconds:.2f}", f"{peak:.0f}"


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
    # Each copy runs a second later, since trips at the same times are taken for one train.
    for column in {"arrival_time", "departure_time"}.intersection(table):
        table[column] = table[column].str[:-1] + str(number)
    if "stop_lon" in table:
        table["stop_lon"] = table["stop_lon"].astype(float) + 36 * number
        table["stop_lon"] = (table["stop_lon"] + 180) % 360 - 180
    return table
