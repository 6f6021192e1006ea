"""The flags of `turnout journeys`."""

from argparse import ArgumentParser, ArgumentTypeError

from dashboard.cli import values

SUMMARY = "Load a matrix of journeys, or scale them to a total."


def declare(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("case", metavar="CASE", help="a case, or a GTFS feed")
    add("out", metavar="OUT", help="the new case: a folder, or a name that ends in .zip or .xlsx")
    add("--matrix", metavar="FILE", help="a day's trips, station by station")
    add("--rows", choices=("origins", "destinations"), help="what the matrix's rows are")
    add("--sheet", metavar="NAME", help="the sheet's name, or a part of it")
    add("--codes", metavar="FILE", help="a table of the matrix's codes and their stations")
    add(
        "--match",
        action="append",
        default=[],
        type=_match,
        metavar="CODE=STATION",
        help="match one code; CODE= leaves its trips out",
    )
    add(
        "--profile",
        choices=("counts", "commuter", "leisure", "flat"),
        help="default: the case's hourly counts, or else commuter; all but counts are made up",
    )
    add("--no-round-trips", action="store_true", help="leave out trips that end where they began")
    add("--total", type=values.number(1, 10**9), metavar="N", help="scale the day to N trips")
    add("--json", action="store_true", help="print only JSON")


def _match(text: str) -> tuple[str, str]:
    code, sign, station = text.partition("=")
    if not (code and sign):
        raise ArgumentTypeError(f'"{text}" cannot be used. Write CODE=STATION.')
    return code.strip(), station.strip()
