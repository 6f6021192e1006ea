"""An extra train on a long, busy line."""

from statistics import median
from tempfile import TemporaryDirectory

from solvers.audit.times import planned_moves
from solvers.files import save_case
from tests.benchmarks.measure import report, timed, turnout
from tests.insertion.lines import random_line


def run(_):
    case = random_line(1, stations=100, trains=1000, hours=(0, 24), single=0, loops=0.9)
    asked = "--from", "s0", "--to", "s99", "--type", "fast", "--earliest", "08:00"
    rows = []
    with TemporaryDirectory() as folder:
        save_case(case, folder)
        for flags in (
            ["--headway", "2"],
            ["--headway", "2", "--ranking", "pairwise"],
        ):
            runs = [turnout("insert", folder, *asked, *flags) for _ in range(3)]
            seconds, peak_mb = median(r["seconds"] for r, _ in runs), max(mb for _, mb in runs)
            paths = 1 + len(runs[0][0]["alternatives"])
            rows.append((" ".join(flags), paths, f"{seconds:.2f}", f"{peak_mb:.0f}"))
    report("100 stations, 1,000 trains", ("Flags", "Paths", "Seconds", "Peak MB"), rows)
    moves, seconds = timed(lambda: planned_moves(case, days=False))
    print(f"\nListing its {len(moves):,} passages in plain Python takes {seconds:.2f} s.")
