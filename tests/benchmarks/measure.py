"""What the benchmarks share."""

import json
import subprocess
import sys
from pathlib import Path
from statistics import median
from time import perf_counter

from dashboard.cli.output import print_table

# A child's peak counts its parent's memory at the fork, so a small parent stands in between.
_WATCHER = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True);"
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, file=sys.stderr)"
)


def report(title, headings, rows):
    print(f"\n## {title}")
    print_table(
        headings, [[str(cell) for cell in row] for row in rows], set(range(1, len(headings)))
    )
    sys.stdout.flush()


def has(folder: Path):
    if not folder.exists():
        print(f"\nSkipped: there is no {folder}.")
    return folder.exists()


def watched(*command):
    """Run a command. Gives what it prints, and its peak memory in MB."""
    done = subprocess.run(
        [sys.executable, "-c", _WATCHER, *map(str, command)], capture_output=True, check=True
    )
    return done.stdout, int(done.stderr.split()[-1]) / (
        2**20 if sys.platform == "darwin" else 2**10
    )


def turnout(*arguments):
    """Run a command in a process of its own. Gives its JSON and its peak memory in MB."""
    printed, peak_mb = watched(sys.executable, "-m", "dashboard.cli", *arguments, "--json")
    return json.loads(printed), peak_mb


def timed(work, runs=1):
    """The result of `work`, and its median seconds."""
    seconds = []
    for _ in range(runs):
        started = perf_counter()
        result = work()
        seconds.append(perf_counter() - started)
    return result, median(seconds)
