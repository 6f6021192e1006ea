"""Timed plans on real timetables, beside holding the trains and the figures of other solvers."""

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from solvers.files import load_case, save_case
from tests.benchmarks.measure import has, report, turnout

# A case, its closure, and the passenger minutes to beat: a CP-SAT model's on Caltrain, and on BART
# those of retiming the trains one by one with no heed of tracks or sets.
INCIDENTS = (
    ("caltrain", "ctla-ctsu", "07:30-08:00", 17_302),
    ("caltrain", "ctmp-ctpa", "07:10-08:40", 208_464),
    ("caltrain", "ctsb-ctssf", "12:00-14:00", 97_451),
    ("caltrain", "ctbu-ctsmat", "16:30-18:30", 424_151),
    ("bart", "ASHB-DBRK", "08:00-08:20", 35_128),
    ("bart", "EMBR-WOAK", "07:40-08:25", 624_914),
)
LIMIT_S = 10
HEADINGS = "First plan s", "Search s", "MB", "Holding", "Turnout", "Least added cost", "Added cost"


def run(shared):
    if not has(cases := shared / "cases"):
        return
    rows = [
        (f"{name}, {segment}, {during}", *measured(cases / name, segment, during), f"{other:,}")
        for name, segment, during, other in INCIDENTS
    ]
    report(f"Passenger minutes within {LIMIT_S} s", ("Closed", *HEADINGS, "To beat"), rows)

    rows = []
    for every_min in (60, 6):
        case = all_stations(load_case(cases / "caltrain"), every_min)
        with TemporaryDirectory() as folder:
            save_case(case, path := Path(folder) / "case")
            rows.append((len(case.trains), *measured(path, "ctmp-ctpa", "07:10-08:40")))
    report("Caltrain's line at ten times the trains", ("Trains", *HEADINGS), rows)


def measured(case, segment, during):
    """Each plan is made in a new process, from the loaded case on."""
    incident = "repath", case, "--block", segment, "--during", during, "--time-limit"
    (first, _), (plan, peak_mb) = turnout(*incident, 0), turnout(*incident, LIMIT_S)
    least = plan["added_cost"] - (plan["cost"] - plan["bound"])
    amounts = (
        peak_mb,
        plan["holding"]["passenger_min"],
        plan["passenger_min"],
        least,
        plan["added_cost"],
    )
    return f"{first['seconds']:.2f}", f"{plan['seconds']:.1f}", *(f"{n:,.0f}" for n in amounts)


def all_stations(case, every_min):
    """A made-up day, in which the first train each way runs again at even intervals."""
    trains, calls = [], []
    for name in ("101", "102"):
        for shift in range(0, 19 * 60, every_min):
            trains.append(case.train[name].model_copy(update={"id": f"{name}+{shift}"}))
            for call in case.calls[name]:
                times = {
                    side: time + shift
                    for side in ("arrives", "departs")
                    if (time := getattr(call, side))
                }
                calls.append(call.model_copy(update={"train": trains[-1].id, **times}))
    return replace(case, trains=trains, timetable=calls)
