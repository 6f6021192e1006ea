"""The Passengers view's results as tables to export. Without journeys they have no rows."""

from dashboard.components.exporting import result_table
from dashboard.state import PageState
from dashboard.wording import station_name
from dashboard.workspaces.repath.passengers import impact_of
from solvers.files.writing import Table
from solvers.railway import clock


def losses(page: PageState) -> Table:
    found = impact_of(page)
    return result_table("least_min most_min passengers", found.bands if found else ())


def advice(page: PageState) -> Table:
    found, rows = impact_of(page), []
    for a in found.advice if found else ():
        place = a.station, station_name(page.case, a.station)
        rows.append((*place, a.towards, a.way, a.words, a.delay_min, a.passengers))
    return result_table("station name towards way words delay_min passengers", rows)


def waiting(page: PageState) -> Table:
    rows = []
    if found := impact_of(page):
        for each in found.waiting:
            place = each.station, station_name(page.case, each.station)
            counts = zip(map(clock, found.times), each.passengers, each.usual, strict=True)
            rows += [(*place, *count) for count in counts]
    return result_table("station name time waiting usual", rows)


def full_trains(page: PageState) -> Table:
    found = impact_of(page)
    rows = [
        (t.train, t.origin, t.destination, clock(t.departs), t.passengers, t.usual, t.seats)
        for t in (found.full_trains if found else ())
    ]
    return result_table("train from to departs passengers usual seats", rows)
