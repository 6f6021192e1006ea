from dataclasses import replace

import pytest

from solvers.files import load_case
from solvers.railway import Scenario
from solvers.response import propose, respond
from tests.response.midday import midday

AWKWARD = '=1+1 <script>"&\x01蚌埠'


def _answered(case, scenario, **more):
    return case, scenario, propose(case, scenario, **more)


@pytest.fixture(scope="session")
def east():
    """Its recommended option is not the cheapest, so it is made of pins."""
    return _answered(load_case("eastern-china"), Scenario())


@pytest.fixture(scope="session")
def timed():
    """It turns trains on both sides, and measures passengers' minutes."""
    return _answered(midday(), Scenario(), in_use=respond(midday()), time_limit_s=1)


@pytest.fixture(scope="session")
def paper():
    """It has one option, whose added cost is negative."""
    return _answered(load_case("beijing-shanghai"), Scenario())


@pytest.fixture(scope="session")
def awkward(paper):
    """Every name is markup, a formula and unprintable, and the options outgrow one slide."""
    case = paper[0]

    def renamed(row):
        return row.model_copy(update={"name": AWKWARD})

    case = replace(
        case,
        settings=renamed(case.settings).model_copy(update={"currency": "<script>"}),
        stations=list(map(renamed, case.stations)),
        costs=list(map(renamed, case.costs)),
    )
    return _answered(case, Scenario(), saved={f"{AWKWARD}{n}": Scenario() for n in range(4)})
