"""The stations at which an incident happens."""

from solvers.railway import Case, LateTrain, Scenario
from solvers.response import facts_of


def troubled_stations(case: Case, scenario: Scenario) -> list[str]:
    """Those of its closures, then of its restrictions, then of its late trains."""
    names: list[str | None] = []
    for fact in facts_of(case, scenario):
        if isinstance(fact, LateTrain):
            train = case.train.get(fact.train)
            names.append(fact.station or (train.origin if train else None))
        elif fact.segment:
            names += [case.segment[fact.segment].start, case.segment[fact.segment].end]
        else:
            names.append(fact.station)
    return [name for name in dict.fromkeys(names) if name]
