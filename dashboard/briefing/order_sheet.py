"""The order sheet as a table, and as a page to print with one sheet for each station."""

from collections import defaultdict
from collections.abc import Sequence

from dashboard.briefing.page import template
from dashboard.components.exporting import result_table
from solvers.files.writing import Table, csv_bytes, workbook_bytes
from solvers.railway import Case, Scenario, clock
from solvers.response import SheetLine, TimedPlan, fact_words, facts_of, order_sheet

FORMS = ".html", ".csv", ".xlsx"


def sheet_table(scenario: Scenario, lines: Sequence[SheetLine]) -> Table:
    rows = (
        (
            clock(line.order.time),
            line.station,
            line.order.train,
            line.words,
            line.why,
            line.status,
            line.was,
            "" if line.decide_by is None else clock(line.decide_by),
            line.key in scenario.log.ticked,
        )
        for line in lines
    )
    return result_table("time station train order why status was decide_by passed_on", rows)


def sheet_bytes(case: Case, scenario: Scenario, plan: TimedPlan, form: str) -> bytes:
    """`form` is one of the `FORMS`."""
    lines = order_sheet(case, scenario, plan)
    if form == ".csv":
        return csv_bytes(sheet_table(scenario, lines))
    if form == ".xlsx":
        return workbook_bytes({"Orders": sheet_table(scenario, lines)})
    to_give = [line for line in lines if line.status != "done"]
    by_station = defaultdict(list)
    for line in sorted(to_give, key=lambda line: line.station):
        by_station[line.station].append(line)
    page = template("order_sheet.html").render(
        case=case,
        now=plan.now,
        facts=[fact_words(case, fact) for fact in facts_of(case, scenario)],
        sheets=[("All stations", to_give), *by_station.items()],
        shows_status=scenario.issued is not None,
        ticked=scenario.log.ticked,
        clock=clock,
    )
    return page.encode()
