"""Belgium's scan for weak spots on all cores, against the same scan in one process."""

import os
from functools import partial
from tempfile import TemporaryDirectory

from tests.benchmarks.measure import has, report, timed, turnout


def run(shared):
    if not has(belgium := shared / "cases/belgium"):
        return
    rows, results = [], []
    for processes in (os.cpu_count(), 1):
        with TemporaryDirectory() as empty:
            flags = "--processes", processes, "--progress-dir", empty
            (result, peak_mb), seconds = timed(partial(turnout, "scan", belgium, *flags))
        results.append(spots := result["closures"])
        proven = sum(spot["is_proven"] for spot in spots)
        rows.append((processes, len(spots), proven, f"{seconds:.1f}", f"{peak_mb:.0f}"))
    assert results[0] == results[1]
    headings = "Processes", "Closures", "Proven", "Whole command s", "Largest process MB"
    report("Scan of Belgium", headings, rows)
