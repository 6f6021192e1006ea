"""A yard plan as the sheet that its crews work from."""

from dashboard.components.exporting import result_table
from solvers.files.writing import Table
from solvers.railway import clock
from solvers.yard import Plan


def work_order(plan: Plan) -> Table:
    """Every job in the order of time, with a row for each cut of wagons that is assembled."""
    jobs: list[tuple[float, tuple[object, ...]]] = []
    for job in plan.hump:
        times = clock(job.start), clock(job.end)
        jobs.append((job.start, (*times, "hump", job.train, None, None, None, None, None, None)))
    for train in plan.departures:
        what = clock(train.start), clock(train.end), "assemble", train.train, train.engine
        for cut in train.wagons:
            wagons = cut.source, cut.direction, cut.count
            jobs.append((train.start, (*what, *wagons, clock(train.departs), None)))
    for missed in plan.unformed:
        blank = (None,) * 4
        what_not = None, None, "not formed", missed.train, *blank
        jobs.append((missed.deadline, (*what_not, clock(missed.departs), missed.reason)))
    rows = [row for _, row in sorted(jobs, key=lambda job: job[0])]
    return result_table("start end job train engine from direction wagons departs remark", rows)
