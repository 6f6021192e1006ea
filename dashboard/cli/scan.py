"""`turnout scan`."""

from argparse import Namespace
from dataclasses import asdict
from typing import Any

from dashboard.cli import complain
from dashboard.cli.batch import progress_folder, progress_line
from dashboard.cli.incident import read_incident
from dashboard.cli.output import print_json, print_table
from dashboard.wording import scan_footnote, spot_cost, stretches_named
from solvers.railway import Case, Scenario
from solvers.response import Journal, Scan, WeakSpot, lasting, scan
from solvers.words import counted

_MOST_PRINTED = 25


def run(arguments: Namespace) -> None:
    case, facts = read_incident(arguments)
    weights = {name: getattr(arguments, name) for name in ("w_high", "w_low", "expand")}
    scenario = lasting(case, Scenario(**facts, **weights))
    complain(scenario.closures_only_notes(case), "warning")
    if timed := sum(closure.is_timed for closure in facts["closures"]):
        cause = (
            f"A scan is of the whole period, so it leaves out {counted(timed, 'timed closure')}."
        )
        complain([cause], "warning")
    folder = progress_folder(arguments)
    with progress_line("closure", "tried") as tell:
        found = scan(
            case,
            scenario,
            pairs_among=arguments.pairs,
            processes=arguments.processes,
            scheduler=arguments.scheduler,
            folder=folder,
            time_limit_s=arguments.time_limit,
            progress=lambda so_far: tell(so_far.done, so_far.trials),
        )
    Journal(folder, case, scenario).path.unlink(missing_ok=True)
    if arguments.json:
        singles = [
            {"segment": s.closed[0], "stretch": found.stretches[s.closed[0]]} | _figures(s)
            for s in found.singles
        ]
        pairs = [{"segments": spot.closed} | _figures(spot) for spot in found.pairs]
        print_json({"closures": singles, "pairs": pairs, "seconds": found.seconds})
        return
    print(f"{case.settings.name}: {counted(found.trials, 'closure')} tried, the worst first.")
    if scenario.closures:
        print(f"Costs are on top of {counted(len(scenario.closures), 'closure')} already in force.")
    for spots in filter(None, (found.singles, found.pairs)):
        _print(case, found, spots[:_MOST_PRINTED])
    if footnote := scan_footnote(found):
        print(footnote)


def _figures(spot: WeakSpot) -> dict[str, Any]:
    return {name: value for name, value in asdict(spot).items() if name != "closed"}


def _print(case: Case, found: Scan, spots: tuple[WeakSpot, ...]) -> None:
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
