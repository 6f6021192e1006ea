"""The flags of `turnout import`."""

from argparse import ArgumentParser

from dashboard.cli import values
from dashboard.cli.flags.common import add_time_zone

SUMMARY = "Make a clean case from spreadsheets or a GTFS feed."


def declare(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("source", metavar="SOURCE", help="a folder, zip or workbook of tables, or a GTFS feed")
    add("out", metavar="OUT", help="a folder, or a name that ends in .zip or .xlsx")
    add(
        "--date",
        type=values.day,
        metavar="YYYY-MM-DD",
        help="the day whose trains are kept; default: a busy one",
    )
    add(
        "--from",
        type=values.time_of_day,
        dest="start",
        metavar="HH:MM",
        help="leave out earlier trains",
    )
    add(
        "--until",
        type=values.time_of_day,
        dest="end",
        metavar="HH:MM",
        help="leave out later trains",
    )
    add("--add-stations", action="store_true", help="make the stations that are not listed")
    add("--year", type=values.year, metavar="YYYY", help="for counts whose dates have none")
    add_time_zone(parser)
    add("--json", action="store_true", help="print only JSON")
