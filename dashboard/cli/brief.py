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
from solvers.milp import Budget
from solvers.railway import Case, InputError, Problem, Scenario
from solvers.response import Options, is_on_the_clock, propose, respond, was_cut_short

_WRITERS = {".html": html_briefing, ".htm": html_briefing, ".pptx": deck}
_OWN_PLAN_SHARE = 0.6
"""Of the time, for the incident's own plan, from which the other options start."""
_WRITING_SHARE, _MOST_WRITING_S = 0.15, 2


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
    started = perf_counter()
    options, timed_out = _options(case, scenario, arguments.time_limit)
    write_file(out, _WRITERS[out.suffix.lower()](case, scenario, options, remarks))
    told = time_notes(arguments.time_limit, timed_out, "there may be other or better options")
    if arguments.json:
        found = _as_json(case, options, out) | {"seconds": perf_counter() - started}
        print_json(found | time_json(told, found["notes"]))
    else:
        _print(case, options, out, told)


def _options(case: Case, scenario: Scenario, time_limit_s: float) -> tuple[Options, bool]:
    """Also whether time ran out. Some is left for writing the file."""
    budget = Budget(time_limit_s - min(_WRITING_SHARE * time_limit_s, _MOST_WRITING_S))
    in_use, own_s = None, _OWN_PLAN_SHARE * budget.seconds_left
    if is_on_the_clock(case, scenario):
        in_use = respond(case, scenario, time_limit_s=own_s)
    options = propose(case, scenario, in_use=in_use, time_limit_s=budget.seconds_left)
    return options, options.timed_out or bool(in_use and was_cut_short(in_use.plan, own_s))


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
