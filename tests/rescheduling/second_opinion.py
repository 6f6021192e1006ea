"""The referee that comes with the reference data, which judges a plan by its JSON."""

from dataclasses import asdict
from runpy import run_path


class SecondOpinion:
    def __init__(self, shared, name):
        self._railway = run_path(str(shared / "referee.py"))["Railway"](shared / "cases" / name)

    def faults(self, scenario, plan):
        (closure,) = scenario.closures
        return self._railway.faults(self._parts(plan), [closure.segment], *closure.span)

    def passenger_min(self, plan):
        return self._railway.passenger_minutes(self._parts(plan))

    def _parts(self, plan):
        return self._railway.parts({"assignments": list(map(asdict, plan.assignments))})
