"""A published train plan, with assumed times and sizes."""

from collections import Counter
from datetime import time

import openpyxl

from solvers.railway import Case, Scenario, Settings, YardArrival, YardDeparture
from solvers.railway.times import DAY_MIN, parse_clock
from solvers.yard import check, solve


def rows(file, sheet):
    return list(openpyxl.load_workbook(file, data_only=True)[sheet].values)


def minutes(cell):
    return 60 * cell.hour + cell.minute if isinstance(cell, time) else parse_clock(cell)


def convert(folder):
    """One day's arrivals; its departures are taken from noon to noon."""
    names, times, _, _, *blocks = rows(folder / "TH-Inbound-Train-Plan-2025.xlsx", "Trains")
    arrivals = []
    for at in (at for at, cell in enumerate(names) if cell == "Train"):
        wagons = Counter()
        for row in (row for row in blocks if row[at]):
            wagons[row[at].strip()] += int(row[at + 1] or 0)
        arrivals.append(
            YardArrival(id=names[at + 1], arrives=minutes(times[at + 1]), wagons=wagons)
        )
    departures = [
        YardDeparture(
            id=train,
            departs=minutes(departs) + DAY_MIN * (minutes(departs) < DAY_MIN / 2),
            directions=[name.strip() for name in takes.split(",")],
            size_min=20,
            size_low=50,
            size_high=120,
            size_max=140,
        )
        for train, _, departs, takes, *_ in rows(
            folder / "TH-Outbound-Train-Plan-2025.xlsx", "Worksheet1"
        )[1:]
        if departs not in (None, "TBD")
    ]
    settings = Settings(yard_start=0, yard_end=36 * 60, hump_mean_min=35, assembly_engines=2)
    return Case(settings=settings, yard_arrivals=arrivals, yard_departures=departures)


def test_it_gives_a_valid_schedule(shared):
    case = convert(shared / "real/yard-th-2025")
    brought = sum(sum(train.wagons.values()) for train in case.yard_arrivals)
    assert (len(case.yard_arrivals), len(case.yard_departures), brought) == (24, 24, 2003)
    plan = solve(case, time_limit_s=1)
    assert check(case, Scenario(), plan) == []
    assert len(plan.departures) >= 12
