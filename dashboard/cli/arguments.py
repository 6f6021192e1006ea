"""The command line's grammar. It imports nothing heavy, so that `--help` answers at once."""

from argparse import Action, ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from math import inf
from pathlib import Path

from dashboard.cli import values
from dashboard.cli.journeys_flags import add_journeys_flags
from dashboard.cli.live_flags import add_live_flags

_CASE_HELP = "a folder, zip or workbook of tables, a GTFS feed, or a bundled case's name"


class _PrintVersion(Action):
    """Looks the version up only when it is asked for, unlike argparse's own action."""

    def __call__(self, parser: ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print(f"turnout {version('turnout')}")
        parser.exit()


class _During(Action):
    """Also notes how many values each list had by then, so that several times give phases."""

    def __call__(self, _: ArgumentParser, given: Namespace, span: object, *__: object) -> None:
        lists = {name: len(value) for name, value in vars(given).items() if isinstance(value, list)}
        given.during, given.phases = span, (*given.phases, (span, lists))


def parse(argv: Sequence[str]) -> Namespace:
    parser = ArgumentParser(
        prog="turnout",
        description="Close a railway segment and see how the trains should be repathed.",
        epilog="With no command, turnout opens the dashboard.",
    )
    parser.add_argument("--version", action=_PrintVersion, nargs=0, help="print the version")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")

    def command(name: str, summary: str, module: str = "") -> ArgumentParser:
        subparser = commands.add_parser(name, help=summary, description=summary)
        subparser.set_defaults(module=module or name)
        return subparser

    _serve(command("serve", "Open the dashboard."))
    _repath(command("repath", "Find the cheapest way to run the trains around closures."))
    _adjust(command("adjust", "Shift the trains that no longer fit onto parallel routes."))
    _insert(command("insert", "Fit an extra train into the timetable at least risk."))
    _yard(command("yard", "Plan the hump, the assembly and the wagons of a marshalling yard."))
    _forecast(command("forecast", "Forecast passengers from a file of counts."))
    _holiday(command("holiday", "Plan the trains for a holiday's demand."))
    _brief(command("brief", "Write a briefing on the incident and its options."))
    _scan(command("scan", "Close each used segment in turn, and rank the weak spots."))
    _book(command("book", "Write a contingency plan for losing each stretch of line."))
    _check(command("check", "Count a case's rows, and list its problems and warnings."))
    _import(command("import", "Make a clean case from spreadsheets or a GTFS feed.", "convert"))
    add_journeys_flags(command("journeys", "Load a matrix of journeys, or scale them to a total."))
    if not argv or (argv[0].startswith("-") and argv[0] not in ("-h", "--help", "--version")):
        argv = ["serve", *argv]
    return parser.parse_args(argv)


def _serve(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("case", nargs="?", metavar="CASE", help=_CASE_HELP)
    add(
        "--port",
        type=values.port,
        metavar="N",
        help="default: 8050, or any free one if that is taken",
    )
    add("--host", default="127.0.0.1", metavar="H", help="default: 127.0.0.1, this machine only")
    add("--no-browser", action="store_true", help="do not open a browser")
    add("--data-dir", type=Path, metavar="DIR", help="where cases and scenarios are saved")
    add("--password-file", type=Path, metavar="FILE", help="or set TURNOUT_PASSWORD")
    _repeatable(parser, "--allow-host", "NAME", "a name under which the server is reached")
    add("--verbose", action="store_true", help="log every request")
    add_live_flags(parser)


def _case(parser: ArgumentParser) -> None:
    parser.add_argument("case", metavar="CASE", help=_CASE_HELP)
    parser.add_argument("--json", action="store_true", help="print only JSON")


def _brief(parser: ArgumentParser) -> None:
    _incident(parser)
    _clock(parser)
    _weights(parser)
    parser.add_argument("--out", type=Path, required=True, metavar="FILE", help=".html or .pptx")
    add = parser.add_argument
    add("--author", default="", metavar="NAME", help="who wrote it")
    add("--account", default="", metavar="TEXT", help="what happened, in your own words")
    add("--next-update", type=values.time_of_day, metavar="HH:MM", help="when the next is due")


def _scan(parser: ArgumentParser) -> None:
    _incident(parser)
    _weights(parser)
    add = parser.add_argument
    add("--pairs", type=values.whole(0, 100), default=0, metavar="N", help="also pair the N worst")
    _batch(parser)
    _time_limit(parser, default=10)


def _book(parser: ArgumentParser) -> None:
    _case(parser)
    _weights(parser)
    add, count = parser.add_argument, values.whole(0, 200)
    add("--out", type=Path, required=True, metavar="FILE", help=".html, to print on A4")
    add("--buses", type=count, default=10, metavar="N", help="at hand; default: 10")
    add("--minutes", type=values.whole(30, 720), default=120, metavar="M", help="default: 120")
    add("--turning-places", type=count, default=0, metavar="N", help="try on the N worst stretches")
    _batch(parser)
    _time_limit(parser, default=4)


def _batch(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--processes", type=values.whole(1, 256), metavar="N", help="default: one for each core")
    add("--scheduler", metavar="ADDRESS", help="run on the Dask cluster with this scheduler")
    add("--progress-dir", type=Path, metavar="DIR", help="where an unfinished run is kept")


def _check(parser: ArgumentParser) -> None:
    _case(parser)
    parser.add_argument(
        "--year", type=values.year, metavar="YYYY", help="if the counts' dates have none"
    )


def _import(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("source", metavar="SOURCE", help="a folder, zip or workbook of tables, or a GTFS feed")
    add("out", metavar="OUT", help="a folder, or a name that ends in .zip or .xlsx")
    add(
        "--date",
        type=values.day,
        metavar="YYYY-MM-DD",
        help="a feed's service day; default: a busy one",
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
    add("--year", type=values.year, metavar="YYYY", help="for counts whose dates have none")
    add("--json", action="store_true", help="print only JSON")


def _incident(parser: ArgumentParser) -> None:
    """The case, and the incident to add to its own."""
    _case(parser)
    _repeatable(parser, "--block", "SEGMENT", "close a segment")
    _repeatable(
        parser, "--capacity", "SEGMENT=N", "leave a segment room for N trains", values.limit
    )
    _repeatable(parser, "--block-station", "STATION", "close a station")
    _repeatable(
        parser, "--station-capacity", "STATION=N", "leave a station room for N", values.limit
    )
    _repeatable(
        parser, "--one-track", "SEGMENT", "both directions share a track between crossovers"
    )
    _repeatable(parser, "--slow", "SEGMENT=KMH", "a speed limit", values.speed_limit)
    _repeatable(
        parser, "--station-tracks", "STATION=N", "leave a station N tracks", values.tracks_left
    )
    add = parser.add_argument
    add(
        "--during",
        action=_During,
        type=values.closed_span,
        metavar="HH:MM-HH:MM",
        help="when the flags' closures and restrictions last; if repeated, those before each",
    )
    add(
        "--cause",
        metavar="NAME",
        help="what closed the line; with --during HH:MM- it gives the end",
    )
    _repeatable(
        parser, "--delay", "TRAIN@STATION=MIN", "it leaves there at least so late", values.delay
    )
    _repeatable(
        parser,
        "--failed",
        "TRAIN@STATION=MIN",
        "it stands so long on the line beyond there",
        values.delay,
    )
    _repeatable(
        parser,
        "--trapped",
        "TRAIN@STATION",
        "it stands beyond there until the line reopens",
        values.train_at,
    )
    add("--reopen", action="store_true", help="leave out the case's own incident")
    parser.set_defaults(phases=(), now=None, issued=None, live=None)


def _clock(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--now", type=values.time_of_day, metavar="HH:MM", help="plan from this time on")
    add("--issued", type=Path, metavar="PLAN.json", help="what happened until then, from --json")
    add("--live", type=Path, metavar="FILE", help="late and cancelled trains from GTFS-Realtime")
    for flag, name, kind, words in (
        ("--buses", "count", values.whole(0, 200), "replacement buses at hand"),
        ("--bus-seats", "seats", values.whole(1, 300), "in each; default: 50"),
        ("--bus-speed", "speed_kmh", values.number(1, 150), "in km/h; default: 30"),
        ("--bus-ready", "ready_min", values.number(0, 1440), "minutes to come; default: 30"),
    ):
        add(flag, dest=f"bus_{name}", type=kind, metavar="N", help=words)
    crowd = values.number(0.01, 100)
    add("--crowd", type=crowd, default=1.0, metavar="X", help="times the case's journeys")


def _weights(parser: ArgumentParser) -> None:
    add, factor = parser.add_argument, values.number(0, 100)
    add("--w-high", type=factor, default=0, metavar="X", help="weight on each cost's high value")
    add("--w-low", type=factor, default=0, metavar="Y", help="weight on each cost's low value")
    add("--expand", type=factor, default=1, metavar="F", help="widen each cost's range F times")


def _repath(parser: ArgumentParser) -> None:
    _incident(parser)
    _clock(parser)
    _weights(parser)
    add = parser.add_argument
    _repeatable(parser, "--pin", "TRAIN=ROUTE", "fix a route: segment ids joined by |", values.pin)
    _repeatable(parser, "--cancel", "TRAIN", "cancel a train")
    _repeatable(parser, "--hold", "TRAIN", "on the clock: hold a train until the line reopens")
    _repeatable(parser, "--turn", "TRAIN", "on the clock: turn a train short")
    add("--move-any", action="store_true", help="let unaffected trains move too")
    add("--orders", type=Path, metavar="FILE", help="write the order sheet: .html, .csv or .xlsx")
    add("--late-end", action="store_true", help="also say what the latest end would cost")
    add("--routes", metavar="TRAIN", help="also list this train's shortest open routes")
    add("--required", type=values.count, metavar="N", help="the capacity that those must add up to")
    _time_limit(parser)


def _adjust(parser: ArgumentParser) -> None:
    _incident(parser)
    add = parser.add_argument
    add("--method", choices=("damping", "exact"), default="damping", help="default: damping")
    add("--whole", action="store_true", help="keep the moved trains of each row on one route")
    _repeatable(parser, "--damping", "ROUTE=X", "set a route's damping", values.named_number)
    _time_limit(parser)


def _insert(parser: ArgumentParser) -> None:
    _incident(parser)
    add, terms = parser.add_argument, ", ".join(values.TERMS)
    add("--from", dest="origin", required=True, metavar="A", help="a station's id or name")
    add("--to", dest="destination", required=True, metavar="B", help="a station's id or name")
    _repeatable(parser, "--via", "STATION", "pass a station; they are taken in order")
    add("--dwell", type=values.number(0, 600), default=0, metavar="M", help="minutes at each via")
    add("--type", required=True, metavar="T", help="a train type's id")
    add(
        "--earliest",
        type=values.time_of_day,
        required=True,
        metavar="HH:MM",
        help="the window's start",
    )
    add(
        "--latest",
        type=values.time_of_day,
        metavar="HH:MM",
        help="its end; default: 12 hours later",
    )
    add("--arrive", action="store_true", help="the window is for arriving, not for leaving")
    add("--accuracy", type=values.term, default="average", metavar="TERM", help=f"one of: {terms}")
    add(
        "--others",
        type=values.term,
        metavar="TERM",
        help="for all planned trains; default: their own",
    )
    add("--delays", metavar="FILE", help="fit the terms to a table of delay records")
    add("--relative", action="store_true", help="take delays as shares of the gap, as published")
    add("--ranking", choices=("yager", "pairwise"), default="yager", help="eq. 16, or eq. 17")
    add("--logic", choices=("minimum", "product"), default="minimum", help="for certainties")
    add("--headway", type=values.headway, metavar="M", help='minutes between trains, or "block"')
    add(
        "--step",
        type=values.number(0.25, 30),
        default=1,
        metavar="M",
        help="of waiting; default: 1",
    )


def _yard(parser: ArgumentParser) -> None:
    _case(parser)
    add, methods = parser.add_argument, ("best", "exact", "ants", "arrival-order")
    add("--method", choices=methods, default="best", help="default: best")
    add(
        "--seed",
        type=values.count,
        default=0,
        metavar="N",
        help="for the search and the simulation",
    )
    add("--confidence", type=values.number(0, 1), metavar="A", help="above 0 and below 1")
    add("--engines", type=values.whole(1, 20), metavar="N", help="assembly engines")
    add(
        "--worth",
        type=values.number(0, 10**12),
        metavar="M",
        help="wagon-minutes for one satisfaction",
    )
    _repeatable(parser, "--delay", "TRAIN=MINUTES", "delay an arrival", values.limit)
    _repeatable(parser, "--cancel", "TRAIN", "cancel an arrival")
    _repeatable(parser, "--close-hump", "HH:MM-HH:MM", "close the hump for a while", values.span)
    _repeatable(
        parser, "--ants", "NAME=X", "set a parameter of the ant colony", values.named_number
    )
    add("--out", type=Path, metavar="FILE", help="write the work order as .xlsx or .csv")
    _time_limit(parser, default=10)


def _forecast(parser: ArgumentParser) -> None:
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
    add("--method", choices=methods, default="best", help="default: the backtest's winner")
    add("--sets", type=values.whole(2, 40), default=8, metavar="N", help="fuzzy sets; default: 8")
    add(
        "--range",
        type=values.number(0, 10**12),
        metavar="R",
        help="what the paper's rates are scaled by",
    )
    add("--series", metavar="NAME", help="which series, if there are several")
    add("--year", type=values.year, metavar="YYYY", help="if the dates have none")
    add("--json", action="store_true", help="print only JSON")


def _holiday(parser: ArgumentParser) -> None:
    _incident(parser)
    add, amount = parser.add_argument, values.number(0, 10**12)
    add("--max-unserved", type=amount, metavar="N", help="passengers who may be left behind")
    add("--return-sets", action="store_true", help="as many trains enter each station as leave")
    add("--through", action="store_true", help="trains also serve their intermediate stops")
    add(
        "--surge",
        type=values.number(0, 100),
        default=1,
        metavar="F",
        help="multiply all demand by F",
    )
    add("--curve", action="store_true", help="also trade cost against unserved passengers")
    _time_limit(parser)


def _time_limit(parser: ArgumentParser, default: int = 30) -> None:
    summary, seconds = f"default: {default}", values.number(0, inf)
    parser.add_argument("--time-limit", type=seconds, default=default, metavar="S", help=summary)


def _repeatable(
    parser: ArgumentParser, flag: str, form: str, summary: str, read: Callable[[str], object] = str
) -> None:
    parser.add_argument(flag, action="append", default=[], type=read, metavar=form, help=summary)
