"""`turnout book`, whose ranking is also that of `turnout scan --by passengers`."""

from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from typing import Any

from dashboard.briefing.book import LOSSES, PERIODS, html_book, stretch_name, turning_place_words
from dashboard.cli import complain
from dashboard.cli.batch import progress_line, read_weights, read_workers
from dashboard.cli.output import print_json, print_table, require_place, write_file
from dashboard.cli.streams import require_delivered
from dashboard.cli.time_limit import time_json, time_notes
from dashboard.wording import in_money, whole
from solvers.book import DEFAULT_TIME_LIMIT_S, Book, BookJournal, Page, compile_book
from solvers.files import load_case
from solvers.railway import BusFleet, Case, Scenario
from solvers.words import counted

_MOST_PRINTED = 10
_USUAL_BUSES, _USUAL_MINUTES = 10, 120
_FIGURES = "passenger_min", "affected", "stranded", "added_cost", "faults", "timed_out"


def run(arguments: Namespace) -> None:
    require_place(arguments.out, (".html", ".htm"), "A book is a web page, made to be printed.")
    case = load_case(arguments.case)
    with compiled(case, arguments) as book:
        write_file(arguments.out, html_book(case, book))
    if arguments.json:
        print_json({"file": str(arguments.out)} | as_json(book, arguments))
    else:
        print_ranking(case, book, arguments, _MOST_PRINTED)
        print(f"\nWrote {arguments.out}.")


@contextmanager
def compiled(case: Case, arguments: Namespace, turning_places: int = 0) -> Iterator[Book]:
    """The book that the flags ask for. Its progress is kept until the block has ended well."""
    workers = read_workers(arguments, DEFAULT_TIME_LIMIT_S)
    buses = _USUAL_BUSES if arguments.buses is None else arguments.buses
    among = turning_places if arguments.turning_places is None else arguments.turning_places
    scenario = Scenario(buses=BusFleet(count=buses), **read_weights(arguments))
    with progress_line("plan", "made") as tell:
        book = compile_book(
            case,
            scenario,
            minutes=arguments.minutes or _USUAL_MINUTES,
            turning_places_among=among,
            replan_if_starved=arguments.time_limit is None,
            progress=lambda so_far: tell(so_far.done, so_far.trials),
            **workers,
        )
    yield book
    require_delivered()
    journal = BookJournal(workers["folder"], case, scenario, workers["time_limit_s"])
    journal.path.unlink(missing_ok=True)
    faults = [f"{stretch_name(case, p.situation)}: {p.faults[0]}" for p in book.pages if p.faults]
    complain(faults, "warning")


def _time_notes(book: Book, arguments: Namespace) -> list[str]:
    limit_s = read_workers(arguments, DEFAULT_TIME_LIMIT_S)["time_limit_s"]
    cut = sum(page.timed_out for page in book.pages)
    return time_notes(limit_s, bool(cut), f"{counted(cut, 'plan')} may not be the best")


def as_json(book: Book, arguments: Namespace) -> dict[str, Any]:
    def page_json(page: Page) -> dict[str, Any]:
        situation = asdict(page.situation)
        return (
            asdict(page.situation.stretch)
            | {name: situation[name] for name in ("loss", "period", "start", "until")}
            | {name: getattr(page, name) for name in _FIGURES}
        )

    places = [
        {name: getattr(place, name) for name in ("station", "saved_passenger_min", "saved_cost")}
        for place in book.turning_places
    ]
    pages = list(map(page_json, book.pages))
    found = {"pages": pages, "turning_places": places, "seconds": book.seconds}
    return found | time_json(_time_notes(book, arguments))


def print_ranking(case: Case, book: Book, arguments: Namespace, most: int) -> None:
    sound = sum(not page.faults for page in book.pages)
    plans = counted(len(book.pages), "plan")
    print(f"{case.settings.name}: {plans}, of which {sound:,} passed the check.")
    for note in _time_notes(book, arguments):
        print(note)
    print(f"Each is for {book.minutes:g} minutes. Buses at hand: {book.buses.count}. The worst:")
    rows = [
        (
            stretch_name(case, page.situation),
            LOSSES[page.situation.loss],
            PERIODS[page.situation.period],
            "–" if page.passenger_min is None else whole(page.passenger_min),
            whole(page.added_cost),
        )
        for page in book.pages[:most]
    ]
    headings = "Stretch", "Line", "When", "Passenger minutes", in_money(case, "Added cost")
    print_table(headings, rows, numbers={3, 4})
    if advice := turning_place_words(case, book):
        print(f"\n{advice}")
