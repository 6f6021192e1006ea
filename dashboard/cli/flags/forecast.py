"""The flags of `turnout forecast`."""

from argparse import ArgumentParser

from dashboard.cli import values
from dashboard.cli.flags.common import add_time_limit, add_time_zone

SUMMARY = "Forecast passengers from a file of counts."


def declare(parser: ArgumentParser) -> None:
    add, methods = parser.add_argument, ("best", "seasonal", "paper", "range", "last-week", "arima")
    add("file", metavar="FILE", help="a table of counts, or a case that has ridership")
    add(
        "--horizon",
        type=values.whole(1, 10**4),
        default=24,
        metavar="N",
        help="intervals; default: 24",
    )
    add("--holidays", metavar="FILE", help="a table of dates")
    add("--country", default="", metavar="CODE", help="add its public holidays: CN, or US-NY")
    add("--method", choices=methods, default="best", help="default: the best on past days")
    add("--sets", type=values.whole(2, 40), default=8, metavar="N", help="classes; default: 8")
    add(
        "--range",
        type=values.number(0, 10**12),
        metavar="R",
        help="what the paper's rates are scaled by",
    )
    add("--series", metavar="NAME", help="which series, if there are several")
    add("--year", type=values.year, metavar="YYYY", help="if the dates have none")
    add_time_zone(parser)
    add_time_limit(parser)
    add("--json", action="store_true", help="print only JSON")
