"""`turnout scan`."""

from argparse import Namespace
from dataclasses import asdict
from typing import Any

from dashboard.cli import book, complain
from dashboard.cli.batch import progress_line, read_weights, read_workers
from dashboard.cli.incident import read_incident
from dashboard.cli.output import print_json, print_table
from dashboard.cli.streams import require_delivered
from dashboard.cli.time_limit import time_json, time_notes
from dashboard.wording import scan_footnote, spot_cost, stretches_named
from solvers.railway import Case, InputError, Problem, Scenario
from solvers.response import Journal, Scan, WeakSpot, lasting, scan
from solvers.words import counted

_MOST_PRINTED = 25
_TIME_LIMIT_S = 10
_TURNING_PLACES_AMONG = 3


def run(arguments: Namespace) -> None:
    if arguments.by == "passengers":
        _by_passengers(arguments)
    else:
        _by_cost(arguments)


def _by_passengers(arguments: Namespace) -> None:
    """Rank the contingency book's plans. Each is for its own incident alone."""
    case, facts = read_incident(Namespace(**vars(arguments) | {"reopen": True}))
    if arguments.pairs or facts["closures"] or facts["restrictions"] or facts["late_trains"]:
        cause = "--by passengers plans the loss of each stretch alone."
        raise InputError([Problem(cause, "Leave out --pairs and the incident's flags.")])
    if not (case.timetable and case.journeys):
        cause = "--by passengers needs a case with a timetable and journeys."
        remedy = "Add journeys with `turnout journeys`" if case.timetable else "Add both tables"
        raise InputError([Problem(cause, f"{remedy}, or rank --by cost.", arguments.case)])
    with book.compiled(case, arguments, _TURNING_PLACES_AMONG) as found:
        if arguments.json:
            print_json(book.as_json(found, arguments))
        else:
            book.print_ranking(case, found, arguments, _MOST_PRINTED)


def _by_cost(arguments: Namespace) -> None:
    if (arguments.buses, arguments.minutes, arguments.turning_places) != (None, None, None):
        cause = "--buses, --minutes and --turning-places are for plans on the clock."
        raise InputError([Problem(cause, "Add --by passengers.")])
    case, facts = read_incident(arguments)
    scenario = lasting(case, Scenario(**facts, **read_weights(arguments)))
    complain(scenario.closures_only_notes(case), "warning")
    if timed := sum(closure.is_timed for closure in facts["closures"]):
        cause = (
            f"A scan is of the whole period, so it leaves out {counted(timed, 'timed closure')}."
        )
        complain([cause], "warning")
    workers = read_workers(arguments, _TIME_LIMIT_S)
    with progress_line("closure", "tried") as tell:
        found = scan(
            case,
            scenario,
            pairs_among=arguments.pairs,
            progress=lambda so_far: tell(so_far.done, so_far.trials),
            **workers,
        )
    unproven = sum(not spot.is_proven for spot in (*found.singles, *found.pairs))
    consequence = f"{counted(unproven, 'closure')} may cost less than is shown"
    told = time_notes(workers["time_limit_s"], bool(unproven), consequence)
    if arguments.json:
        print_json(_as_json(found) | time_json(told))
    else:
        _print_scan(case, scenario, found, told)
    require_delivered()
    Journal(workers["folder"], case, scenario).path.unlink(missing_ok=True)


def _as_json(found: Scan) -> dict[str, Any]:
    singles = [
        {"segment": s.closed[0], "stretch": found.stretches[s.closed[0]]} | _figures(s)
        for s in found.singles
    ]
    pairs = [{"segments": spot.closed} | _figures(spot) for spot in found.pairs]
    return {"closures": singles, "pairs": pairs, "seconds": found.seconds}


def _print_scan(case: Case, scenario: Scenario, found: Scan, notes: list[str]) -> None:
    print(f"{case.settings.name}: {counted(found.trials, 'closure')} tried, the worst first.")
    if scenario.closures:
        print(f"Costs are on top of {counted(len(scenario.closures), 'closure')} already in force.")
    for spots in filter(None, (found.singles, found.pairs)):
        _print_spots(case, found, spots[:_MOST_PRINTED])
    for note in filter(None, [scan_footnote(found), *notes]):
        print(note)
    if case.timetable and case.journeys:
        print("To rank by passengers' minutes and try more turning places, add --by passengers.")


def _figures(spot: WeakSpot) -> dict[str, Any]:
    return {name: value for name, value in asdict(spot).items() if name != "closed"}


def _print_spots(case: Case, found: Scan, spots: tuple[WeakSpot, ...]) -> None:
    rows = [
        (
            " ".join(spot.closed),
            stretches_named(case, found, spot),
            spot_cost(spot),
            f"{spot.cancelled:,}",
            f"{spot.diverted:,}",
        )
        for spot in spots
    ]
    headings = (
        "Segment",
        "Stretch",
        f"Added {case.settings.currency or 'cost'}",
        "Cancelled",
        "Diverted",
    )
    print_table(headings, rows, numbers={2, 3, 4})
