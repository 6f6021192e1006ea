"""The flags that describe an incident, and where it stands on the clock."""

from argparse import Action, ArgumentParser, Namespace
from pathlib import Path

from dashboard.cli import values
from dashboard.cli.flags.common import add_case, add_repeatable


class _During(Action):
    """Also notes how many values each list had by then, so that several times give phases."""

    def __call__(self, _: ArgumentParser, given: Namespace, span: object, *__: object) -> None:
        lists = {name: len(value) for name, value in vars(given).items() if isinstance(value, list)}
        given.during, given.phases = span, (*given.phases, (span, lists))


def add_incident(parser: ArgumentParser) -> None:
    """The case, and the incident to add to its own."""
    add_case(parser)
    add_repeatable(parser, "--block", "SEGMENT", "close a segment")
    add_repeatable(
        parser, "--capacity", "SEGMENT=N", "leave a segment room for N trains", values.limit
    )
    add_repeatable(parser, "--block-station", "STATION", "close a station")
    add_repeatable(
        parser, "--station-capacity", "STATION=N", "leave a station room for N", values.limit
    )
    add_repeatable(
        parser, "--one-track", "SEGMENT", "both directions share a track between crossovers"
    )
    add_repeatable(parser, "--slow", "SEGMENT=KMH", "a speed limit", values.speed_limit)
    add_repeatable(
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
    add_repeatable(
        parser, "--delay", "TRAIN@STATION=MIN", "it leaves there at least so late", values.delay
    )
    add_repeatable(
        parser,
        "--failed",
        "TRAIN@STATION=MIN",
        "it stands so long on the line beyond there",
        values.delay,
    )
    add_repeatable(
        parser,
        "--trapped",
        "TRAIN@STATION",
        "it stands beyond there until the line reopens",
        values.train_at,
    )
    add("--reopen", action="store_true", help="leave out the case's own incident")
    parser.set_defaults(phases=(), now=None, issued=None, live=None)


def add_clock(parser: ArgumentParser) -> None:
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
