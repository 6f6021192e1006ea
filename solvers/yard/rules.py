"""The yard's times and limits: the scenario's, else the case's, else the usual ones."""

from dataclasses import dataclass
from statistics import NormalDist

from solvers.railway import Case, Scenario
from solvers.railway.times import DAY_MIN

# Inspection and convoy times are Liu's. The rest are round figures.
USUAL = {
    "arrival_inspection_min": 35.0,
    "departure_inspection_min": 25.0,
    "convoy_min": 10.0,
    "lag_mean_min": 0.0,
    "lag_sd_min": 5.0,
    "hump_mean_min": 15.0,
    "hump_sd_min": 2.0,
    "assembly_mean_min": 15.0,
    "assembly_sd_min": 2.0,
    "confidence": 0.95,
    "assembly_engines": 1,
}
# With no start given, the stage begins at least this long before its first departure.
_LEAD_MIN = 120


@dataclass(frozen=True, slots=True)
class Duration:
    """A normally distributed time, and what the plan allows for it. All are in minutes."""

    mean: float
    sd: float
    allowed: float


@dataclass(frozen=True, kw_only=True)
class YardRules:
    start: float
    end: float
    arrival_inspection_min: float
    departure_inspection_min: float
    convoy_min: float
    confidence: float
    lag: Duration
    hump: Duration
    assembly: Duration
    engines: int
    hump_closed: tuple[tuple[float, float], ...]


def setting_of(case: Case, scenario: Scenario, name: str) -> float:
    values = getattr(scenario.yard, name, None), getattr(case.settings, name), USUAL[name]
    return float(next(value for value in values if value is not None))


def rules_of(case: Case, scenario: Scenario) -> YardRules:
    def value(name: str) -> float:
        return setting_of(case, scenario, name)

    def duration(step: str, least: float = 0.0) -> Duration:
        """The chance constraint as a plain one (the paper's section 3)."""
        mean, sd = value(f"{step}_mean_min"), value(f"{step}_sd_min")
        return Duration(mean, sd, max(least, mean + sd * NormalDist().inv_cdf(value("confidence"))))

    arrivals = [train.arrives for train in case.yard_arrivals if train.arrives is not None]
    times = [*arrivals, *(train.departs for train in case.yard_departures)] or [0.0]
    start, end = case.settings.yard_start, case.settings.yard_end
    if start is None:
        first_departure = min((t.departs for t in case.yard_departures), default=max(times))
        start = min([*arrivals, max(0.0, first_departure - _LEAD_MIN)])
    return YardRules(
        start=start,
        end=max(times) if end is None else max([end, *arrivals]),
        arrival_inspection_min=value("arrival_inspection_min"),
        departure_inspection_min=value("departure_inspection_min"),
        convoy_min=value("convoy_min"),
        confidence=value("confidence"),
        lag=duration("lag", least=-float("inf")),
        hump=duration("hump"),
        assembly=duration("assembly"),
        engines=int(value("assembly_engines")),
        hump_closed=tuple(sorted(_in_stage(span, start) for span in scenario.yard.hump_closed)),
    )


def _in_stage(span: tuple[float, float], start: float) -> tuple[float, float]:
    """Times of day that would be over before the stage starts mean the next day."""
    days = max(0, (start - span[1]) // DAY_MIN + 1)
    return span[0] + days * DAY_MIN, span[1] + days * DAY_MIN
