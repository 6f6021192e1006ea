"""The fitted figures of every cause: making them from records, and keeping them in a file."""

import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from math import ceil
from pathlib import Path

from solvers.durations.curve import POWER_LAW, Curve
from solvers.durations.names import UNKNOWN, is_unknown, key
from solvers.railway import PastIncident

SHIPPED = Path(__file__).with_name("netherlands.json")


@dataclass(frozen=True)
class Cause:
    """A kind of incident whose duration can be estimated."""

    name: str
    count: int
    """The records that it is fitted on. For "unknown", that is all of them."""
    median_min: int
    """The fitted median duration. With few records, it lies towards that of all causes."""
    source: str
    """Whose records they are, in words to show beside the figures."""


@dataclass(frozen=True)
class Fit:
    """A cause and its curve."""

    cause: Cause
    curve: Curve


Figures = Mapping[str, Fit]
"""By the `key` of each cause's name, commonest first."""


def fit(records: Iterable[PastIncident], source: str, prior: Curve = POWER_LAW) -> Figures:
    """A curve for all records, which leans on `prior`, and one for each cause that leans on it."""
    timed = [(record.cause, m) for record in records if (m := record.minutes) is not None]
    keys = {name: key(name) for name in {name for name, _ in timed} if not is_unknown(name)}
    by_cause = defaultdict(list)
    for name, minutes in timed:
        if name in keys:
            by_cause[keys[name]].append((name.strip(), minutes))
    whole = prior.updated([minutes for _, minutes in timed])
    fits = []
    for rows in by_cause.values():
        names, durations = zip(*rows, strict=True)
        usual_name = Counter(names).most_common(1)[0][0]
        fits.append(_fit(usual_name, len(rows), source, whole.updated(durations)))
    fits.sort(key=lambda one: (-one.cause.count, one.cause.name))
    return _by_key([_fit(UNKNOWN, len(timed), source, whole), *fits])


@cache
def shipped() -> Figures:
    """The figures that come with Turnout."""
    content = json.loads(SHIPPED.read_text("utf-8"))
    return _by_key(
        _fit(row["name"], row["count"], content["source"], Curve(tuple(row["hazards"])))
        for row in content["causes"]
    )


def as_json(figures: Figures, credit: str) -> str:
    """The text of the file that `shipped` reads, with a line for each cause."""
    rows = (
        {
            "name": one.cause.name,
            "count": one.cause.count,
            "hazards": [float(f"{hazard:.3g}") for hazard in one.curve.hazards],
        }
        for one in figures.values()
    )
    causes = ",\n".join(json.dumps(row, separators=(",", ":")) for row in rows)
    source = json.dumps(figures[UNKNOWN].cause.source)
    return f'{{"source":{source},\n"credit":{json.dumps(credit)},\n"causes":[\n{causes}\n]}}\n'


def _fit(name: str, count: int, source: str, curve: Curve) -> Fit:
    return Fit(Cause(name, count, ceil(curve.duration(0.5)), source), curve)


def _by_key(fits: Iterable[Fit]) -> Figures:
    return {key(one.cause.name): one for one in fits}
