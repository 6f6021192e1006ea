"""A line plan sets out its stations as the track has them."""

from dashboard.workspaces.demand.line_order import along_the_line
from solvers.holiday import Service
from solvers.railway import Case, Segment, Station


def order(links, *services):
    case = Case(
        stations=[Station(id=name) for name in sorted(set("".join(links)))],
        segments=[Segment(id=link, start=link[0], end=link[1], length_km=10) for link in links],
    )
    trains = [Service(s[0], s[-1], "T", 1, 0, (), tuple(s), 0) for s in services]
    return "".join(along_the_line(case, trains))


def test_services_that_share_no_stop_keep_the_order_of_the_track():
    assert order(["AD", "DB", "BE", "EC"], "EC", "DA", "BE") == "ADBEC"


def test_a_branch_stays_together():
    assert order(["AB", "BC", "CD", "DE", "EF", "CX", "XY"], "ABCDEF", "CXY") == "ABCXYDEF"
