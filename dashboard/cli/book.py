"""`turnout book`."""

from argparse import Namespace
from dataclasses import asdict
from typing import Any

from dashboard.briefing.book import LOSSES, PERIODS, html_book, stretch_name, turning_place_words
from dashboard.cli import complain
from dashboard.cli.batch import progress_folder, progress_line
from dashboard.cli.output import print_json, print_table, require_place, write_file
from dashboard.wording import in_money, whole
from solvers.book import Book, BookJournal, Page, compile_book
from solvers.files import load_case
from solvers.railway import BusFleet, Case, Scenario
from solvers.words import counted

_MOST_PRINTED = 10
_FIGURES = "passenger_min", "affected", "stranded", "added_cost", "faults"


def run(arguments: Namespace) -> None:
    require_place(arguments.out, (".html", ".htm"), "A book is a web page, made to be printed.")
    case, folder = load_case(arguments.case), progress_folder(arguments)
    weights = {name: getattr(arguments, name) for name in ("w_high", "w_low", "expand")}
    scenario = Scenario(buses=BusFleet(count=arguments.buses), **weights)
    with progress_line("plan", "made") as tell:
        book = compile_book(
            case,
            scenario,
            minutes=arguments.minutes,
            turning_places_among=arguments.turning_places,
            processes=arguments.processes,
            scheduler=arguments.scheduler,
            folder=folder,
            time_limit_s=arguments.time_limit,
            progress=lambda so_far: tell(so_far.done, so_far.trials),
        )
    write_file(arguments.out, html_book(case, book))
    BookJournal(folder, case, scenario, arguments.time_limit).path.unlink(missing_ok=True)
    faults = [f"{stretch_name(case, p.situation)}: {p.faults[0]}" for p in book.pages if p.faults]
    complain(faults, "warning")
    if arguments.json:
        print_json({"file": str(arguments.out)} | _as_json(book))
    else:
        _print(case, book)
        print(f"\nWrote {arguments.out}.")


def _as_json(book: Book) -> dict[str, Any]:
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
    return {"pages": pages, "turning_places": places, "seconds": book.seconds}


def _print(case: Case, book: Book) -> None:
    sound = sum(not page.faults for page in book.pages)
    plans = counted(len(book.pages), "plan")
    print(f"{case.settings.name}: {plans}, of which {sound:,} passed the check. The worst:")
    rows = [
        (
            stretch_name(case, page.situation),
            LOSSES[page.situation.loss],
            PERIODS[page.situation.period],
            "–" if page.passenger_min is None else whole(page.passenger_min),
            whole(page.added_cost),
        )
        for page in book.pages[:_MOST_PRINTED]
    ]
    headings = "Stretch", "Line", "When", "Passenger minutes", in_money(case, "Added cost")
    print_table(headings, rows, numbers={3, 4})
    if advice := turning_place_words(case, book):
        print(f"\n{advice}")
