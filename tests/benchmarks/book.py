"""Caltrain's contingency book with 16 buses, on all cores."""

import os
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.benchmarks.measure import has, report, timed, turnout


def run(shared):
    if not has(caltrain := shared / "cases/caltrain"):
        return
    with TemporaryDirectory() as empty:
        flags = "--out", Path(empty, "book.html"), "--progress-dir", empty, "--buses", "16"
        (result, peak_mb), seconds = timed(partial(turnout, "book", caltrain, *flags))
    pages = result["pages"]
    sound = sum(not page["faults"] for page in pages)
    row = os.cpu_count(), len(pages), sound, f"{seconds:.0f}", f"{peak_mb:.0f}"
    headings = "Processes", "Plans", "Passed the check", "Whole command s", "Largest process MB"
    report("Contingency book of Caltrain", headings, [row])
