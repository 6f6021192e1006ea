"""The flags that several commands take."""

from argparse import ArgumentParser
from collections.abc import Callable
from math import inf
from pathlib import Path

from dashboard.cli import values

CASE_HELP = "a folder, zip or workbook of tables, a GTFS feed, or a bundled case's name"


def add_case(parser: ArgumentParser) -> None:
    parser.add_argument("case", metavar="CASE", help=CASE_HELP)
    parser.add_argument("--json", action="store_true", help="print only JSON")


def add_weights(parser: ArgumentParser) -> None:
    add, factor = parser.add_argument, values.number(0, 100)
    add("--w-high", type=factor, default=0, metavar="X", help="what if costs are higher: 0 to 1")
    add("--w-low", type=factor, default=0, metavar="Y", help="what if costs are lower: 0 to 1")
    add("--expand", type=factor, default=1, metavar="F", help="widen each cost's range F times")


def add_workers(parser: ArgumentParser, time_limit: str) -> None:
    """The flags that `batch.read_workers` reads. `time_limit` is that flag's default, in words."""
    add = parser.add_argument
    add("--processes", type=values.whole(1, 256), metavar="N", help="default: one for each core")
    add("--scheduler", metavar="ADDRESS", help="run on the Dask cluster with this scheduler")
    add("--progress-dir", type=Path, metavar="DIR", help="where an unfinished run is kept")
    each = f"seconds for each plan; default: {time_limit}"
    add("--time-limit", type=values.number(0, inf), metavar="S", help=each)


def add_time_limit(parser: ArgumentParser, default: int = 30) -> None:
    summary, seconds = f"seconds from the loaded input; default: {default}", values.number(0, inf)
    parser.add_argument("--time-limit", type=seconds, default=default, metavar="S", help=summary)


def add_repeatable(
    parser: ArgumentParser, flag: str, form: str, summary: str, read: Callable[[str], object] = str
) -> None:
    parser.add_argument(flag, action="append", default=[], type=read, metavar=form, help=summary)


def add_time_zone(parser: ArgumentParser) -> None:
    words = "the local one, such as Europe/Berlin, for counts in UTC or with an offset"
    parser.add_argument("--time-zone", default="", metavar="ZONE", help=words)
