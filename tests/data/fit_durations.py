"""Refits the shipped durations of incidents: `python -m tests.data.fit_durations [RECORDS.csv]`."""

import sys

from solvers.durations.figures import SHIPPED, as_json, fit
from solvers.files import load_case
from tests.conftest import SHARED

RECORDS = "real/incidents-nl/disruptions-2022-2023.csv"
CREDIT = (
    "Fitted on the train disruptions published by Rijden de Treinen "
    "(https://www.rijdendetreinen.nl), under CC BY 4.0 "
    "(https://creativecommons.org/licenses/by/4.0/). These are fitted curves, not its records."
)


def fitted_text(path):
    records = load_case(path).past_incidents
    years = sorted({record.start.year for record in records})
    source = f"Dutch railways, {years[0]}–{years[-1]} (Rijden de Treinen, CC BY 4.0)"
    return as_json(fit(records, source), CREDIT)


if __name__ == "__main__":
    SHIPPED.write_text(fitted_text(sys.argv[1] if sys.argv[1:] else SHARED / RECORDS), "utf-8")
