"""How long each solving command takes from its loaded input to its last line, beside its limit.

The limits and the times are both of the processor's clock, so other work on the machine does not
count. Only HiGHS keeps a wall clock too, and may stop sooner on a busy machine.
"""

import io
import json
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import replace
from functools import partial
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event
from time import process_time
from unittest.mock import patch

from dashboard.cli import main
from solvers.book import compile_book
from solvers.book.pages import PagePlanner
from solvers.files import load_case, load_ridership
from solvers.forecast import load_arima
from solvers.railway import BusFleet, Scenario
from solvers.response import scan
from solvers.response.weak_spots.spots import ClosureTrial
from tests.benchmarks.holiday import national
from tests.benchmarks.measure import has, report
from tests.holiday.lines import line
from tests.insertion.lines import random_line

LIMITS_S = 0.5, 2
_TRIALS = 2
_LOADERS = {"yard": "yard.load_case", "forecast": "forecast.load_ridership"}
_EXTRA_TRAIN = "--from s0 --to s99 --type fast --earliest 08:00 --headway 2"


def commands(shared, folder):
    """Each one's name, how to load its input, and its flags."""

    def case(name):
        return partial(load_case, shared / "cases" / name)

    busy_line = partial(random_line, 1, stations=100, trains=1000, hours=(0, 24), single=0)
    counts = partial(load_ridership, shared / "real/demand-new-york/times-square.csv")
    page, deck = f"--out {folder / 'brief.html'}", f"--out {folder / 'brief.pptx'}"
    bart = "--block EMBR-WOAK --during 07:40-08:25"
    return [
        ("Germany", case("germany"), "adjust --block s7907"),
        ("Germany, exact", case("germany"), "adjust --block s7907 --method exact"),
        ("1,000 trains", busy_line, f"insert {_EXTRA_TRAIN}"),
        ("1,000 trains, pairwise", busy_line, f"insert {_EXTRA_TRAIN} --ranking pairwise"),
        ("yard-60", case("yard-60"), "yard"),
        ("yard-60, exact", case("yard-60"), "yard --method exact"),
        ("a year of hours", counts, "forecast"),
        ("a year of hours, ARIMA", counts, "forecast --method arima"),
        ("12 stations", partial(line, 12), "holiday --through --return-sets"),
        ("12 stations, curve", partial(line, 12), "holiday --through --return-sets --curve"),
        ("Germany", partial(national, shared / "cases/germany"), "holiday --through --return-sets"),
        ("Germany", case("germany"), f"brief --block s7907 {page}"),
        ("commuter-line, deck", partial(load_case, "commuter-line"), f"brief {deck}"),
        ("BART", case("bart"), f"brief {bart} {page}"),
    ]


def command_cell(case, flags, limit_s):
    """The case is copied, so that nothing worked out for it before is at hand."""
    name, *flags = flags.split()
    import_module(f"dashboard.cli.{name}")
    loader = f"dashboard.cli.{_LOADERS.get(name, 'incident.load_case')}"
    with (
        patch(loader, return_value=replace(case)),
        redirect_stdout(io.StringIO()) as printed,
        redirect_stderr(io.StringIO()) as errors,
    ):
        before = process_time()
        code = main([name, "-", *flags, "--time-limit", str(limit_s), "--json"])
    assert code == 0, errors.getvalue()
    return cell(process_time() - before, json.loads(printed.getvalue())["timed_out"])


def batch_cell(batch, trial_class, method, limit_s):
    """The slowest of a batch's first few trials, since the limit is for each."""
    work, taken, stop = getattr(trial_class, method), [], Event()

    def watched(*arguments):
        before = process_time()
        finding = work(*arguments)
        timed_out = getattr(finding, "timed_out", None) or not getattr(finding, "is_proven", True)
        taken.append((process_time() - before, timed_out))
        if len(taken) == _TRIALS:
            stop.set()
        return finding

    with patch.object(trial_class, method, watched):
        batch(processes=1, time_limit_s=limit_s, stop=stop)
    return cell(*max(taken))


def cell(seconds, timed_out):
    return f"{seconds:.2f}{'*' if timed_out else ' '}"


@patch("solvers.milp.monotonic", process_time)
@patch("solvers.response.options.evaluator.perf_counter", process_time)
def run(shared):
    if not has(shared / "cases"):
        return
    load_arima()
    rows = []
    with TemporaryDirectory() as folder:
        for name, load, flags in commands(shared, Path(folder)):
            cells = map(partial(command_cell, load(), flags), LIMITS_S)
            rows.append((f"{flags.split()[0]}: {name}", *cells))
    germany, caltrain = (load_case(shared / "cases" / name) for name in ("germany", "caltrain"))
    buses = Scenario(buses=BusFleet(count=10))
    book = partial(compile_book, caltrain, buses, replan_if_starved=False)
    for name, *batch in (
        ("scan: Germany, a closure", partial(scan, germany), ClosureTrial, "assess"),
        ("book: Caltrain, a plan", book, PagePlanner, "plan"),
    ):
        rows.append((name, *(batch_cell(*batch, limit_s) for limit_s in LIMITS_S)))
    title = "Processor seconds under each time limit; * if the answer says that time ran out"
    report(title, ("Command", *(f"{limit_s} s" for limit_s in LIMITS_S)), rows)
