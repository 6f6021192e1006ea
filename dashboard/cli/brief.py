"""`turnout brief`."""

from argparse import Namespace
from dataclasses import asdict
from pathlib import Path
from time import perf_counter
from typing import Any

from dashboard.briefing import Remarks, deck, html_briefing
from dashboard.briefing.content import figure_rows, verdict
from dashboard.cli.incident import read_incident
from dashboard.cli.output import print_json, print_table, require_place, write_file
from dashboard.cli.time_limit import time_json, time_notes
from dashboard.wording import caveats
from solvers.railway import Case, InputError, Problem, Scenario
from solvers.response import Options, propose

_WRITERS = {".html": html_briefing, ".htm": html_briefing, ".pptx": deck}
_WRITING_SHARE, _MOST_WRITING_S = 0.4, 2
"""How much of the time is kept for writing the file."""


def run(arguments: Namespace) -> None:
    out: Path = arguments.out
    require_place(out, _WRITERS, "A briefing is a web page or a deck.")
    case, facts = read_incident(arguments)
    if not case.trains:
        raise InputError(
            [Problem("The case has no trains.", "Add a trains table.", arguments.case)]
        )
    scenario = Scenario(
        **facts, w_high=arguments.w_high, w_low=arguments.w_low, expand=arguments.expand
    )
    remarks = Remarks(
        author=arguments.author, account=arguments.account, next_update=arguments.next_update
    )
    remarks.next_update_after(scenario.clock)  # Refuses a past one before the long search.
    started, limit_s = perf_counter(), arguments.time_limit
    searching_s = limit_s - min(_WRITING_SHARE * limit_s, _MOST_WRITING_S)
    options = propose(case, scenario, time_limit_s=searching_s)
    write_file(out, _WRITERS[out.suffix.lower()](case, scenario, options, remarks))
    told = time_notes(limit_s, options.timed_out, "there may be other or better options")
    if arguments.json:
        found = _as_json(case, options, out)
        print_json(found | time_json(told, found["notes"]) | {"seconds": perf_counter() - started})
    else:
        _print(case, options, out, told)


def _as_json(case: Case, options: Options, out: Path) -> dict[str, Any]:
    return {
        "file": str(out),
        "currency": case.settings.currency,
        "recommended": options.recommended.name,
        "why": options.why,
        "options": [
            {"name": option.name, "aims": option.aims, "figures": asdict(option.figures)}
            for option in options.options
        ],
        "notes": [*options.notes, *caveats(case, options.recommended.report)],
    }


def _print(case: Case, options: Options, out: Path, notes: list[str]) -> None:
    best, numbers = options.recommended, range(1, len(options.options) + 1)
    print(f"{verdict(options)}: {best.name}. {options.why}")
    for number, option in zip(numbers, options.options, strict=True):
        print(f"{number}. {option.name}" + (f" ({option.purpose})" if option.purpose else ""))
    rows = [(row.label, *(cell.text for cell in row.cells)) for row in figure_rows(case, options)]
    print_table(("", *(f"Option {n}" for n in numbers)), rows, numbers=set(numbers))
    print("", *caveats(case, best.report), *notes, f"Wrote {out}.", sep="\n")
