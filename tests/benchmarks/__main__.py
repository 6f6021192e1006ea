"""Prints the benchmarks: `python -m tests.benchmarks [NAME ...] [--shared FOLDER]`."""

from argparse import ArgumentParser
from importlib import import_module
from pathlib import Path

from tests.conftest import SHARED

BENCHMARKS = (
    "repathing",
    "parallel",
    "insertion",
    "yard",
    "forecast",
    "durations",
    "holiday",
    "rescheduling",
    "short_closures",
    "unfolding",
    "buses",
    "soundness",
    "response",
    "scan",
    "book",
    "time_limits",
    "gtfs",
    "size",
    "page",
    "room",
)

parser = ArgumentParser(description=__doc__)
parser.add_argument("names", nargs="*", default=BENCHMARKS, help=", ".join(BENCHMARKS))
parser.add_argument("--shared", type=Path, default=SHARED, help="the reference data")
arguments = parser.parse_args()
for name in arguments.names:
    import_module(f"tests.benchmarks.{name}").run(arguments.shared)
