"""`turnout check`."""

from argparse import Namespace
from dataclasses import asdict

from dashboard.cli.output import print_json, print_table
from solvers.files import load_case
from solvers.railway import Case, count_problems, table_counts
from solvers.words import counted


def run(arguments: Namespace) -> None:
    describe(
        load_case(arguments.case, year=arguments.year, time_zone=arguments.time_zone),
        as_json=arguments.json,
    )


def describe(case: Case, *, as_json: bool) -> None:
    """Print the number of rows in each table, and the warnings."""
    counts, warnings = table_counts(case), case.warnings
    if as_json:
        listed = [{"message": str(warning), **asdict(warning)} for warning in warnings]
        print_json({"name": case.settings.name, "counts": counts, "warnings": listed})
        return
    print(case.settings.name, *filter(None, [case.settings.note]), sep="\n")
    rows = [(table, f"{count:,}") for table, count in counts.items() if count]
    print_table(("Table", "Rows"), rows, numbers={1})
    print(f"\nNo errors, {counted(count_problems(warnings), 'warning')}.")
    for warning in warnings:
        print(f"- {warning}")
