"""The contingency book: making it, its ranking of the weak spots, and the file."""

from collections.abc import Callable
from threading import Event

from flask import Flask, Response, jsonify, request
from pydantic import ValidationError

from dashboard.briefing.book import LOSSES, PERIODS, html_book, stretch_name, turning_place_words
from dashboard.routes.background import BatchRun, BatchRuns
from dashboard.state import AppContext, Json
from dashboard.wording import in_money, whole
from solvers.book import DEFAULT_TIME_LIMIT_S, Book, BookJournal, Page, compile_book
from solvers.railway import BusFleet, Case, InputError, Problem, Scenario

_TURNING_PLACES_AMONG = 3
_MOST_LISTED = 40


def register(server: Flask, context: AppContext, runs: BatchRuns) -> None:
    @server.post("/_book/<any(look, start, stop, file):action>")
    def control_book(action: str) -> Response:
        """Start, stop, read or download the book. An incident does not restart it."""
        asked = request.get_json()
        page = context.page(asked)
        case = page.case
        buses = _with_count(page.scenario.buses, asked.get("bookBuses", 0))
        scenario = page.scenario.model_copy(update={"buses": buses})

        def work(stop: Event, keep: Callable[[Book], None]) -> Book:
            return compile_book(
                case,
                scenario,
                turning_places_among=_TURNING_PLACES_AMONG,
                folder=runs.folder,
                stop=stop,
                progress=keep,
            )

        journal = BookJournal(runs.folder, case, scenario, DEFAULT_TIME_LIMIT_S)
        run = runs.control(journal.path, action, work)
        if action != "file":
            return jsonify(_as_json(case, run))
        if not run.found or run.found.done < run.found.trials:
            raise InputError([Problem("The book is not finished.", "Make it first.")])
        return Response(html_book(case, run.found), mimetype="text/html")


def _with_count(buses: BusFleet, count: object) -> BusFleet:
    try:
        return BusFleet.model_validate(dict(buses) | {"count": count})
    except ValidationError:
        cause = "That is not a number of buses."
        raise InputError([Problem(cause, "Give a whole number from 0 to 200.")]) from None


def _as_json(case: Case, run: BatchRun[Book]) -> Json:
    book = run.found
    pages = book.pages if book else ()
    measure = 0 if case.journeys else 1
    worst = max([1, *(page.severity[measure] for page in pages)])
    return {
        "hasTimetable": bool(case.timetable),
        "isRunning": run.is_running,
        "fault": run.fault,
        "done": book.done if book else 0,
        "trials": book.trials if book else 0,
        "unsound": sum(bool(page.faults) for page in pages),
        "advice": turning_place_words(case, book) if book else "",
        "headings": ["Stretch", "Line", "When", "Passenger minutes", in_money(case, "Added cost")],
        "pages": [_page_json(case, book, page) for page in pages[:_MOST_LISTED]] if book else [],
        # The worst page of a stretch comes last, and so gives its colour.
        "heat": {
            f"segment:{name}": share
            for page in reversed(pages)
            if (share := round(page.severity[measure] / worst, 1)) > 0
            for name in page.situation.stretch.segments
        },
    }


def _page_json(case: Case, book: Book, page: Page) -> Json:
    situation = page.situation
    incident = situation.scenario(case, Scenario(buses=book.buses)).model_dump(
        mode="json", include={"closures", "restrictions", "late_trains", "buses", "now", "issued"}
    )
    return {
        "cells": [
            stretch_name(case, situation),
            LOSSES[situation.loss],
            PERIODS[situation.period],
            "–" if page.passenger_min is None else whole(page.passenger_min),
            whole(page.added_cost),
        ],
        "segments": situation.stretch.segments,
        "incident": incident,
    }
