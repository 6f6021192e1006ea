"""Which of several searches gives a browser tab its plan."""

from dataclasses import replace

import pytest

from dashboard.components import response
from dashboard.jobs import Jobs
from dashboard.jobs.turns import Turn
from dashboard.state import PageState
from solvers.files import load_case
from solvers.railway import Scenario
from solvers.response import respond


@pytest.fixture(scope="module")
def first():
    case = load_case("commuter-line")
    return case, respond(case, time_limit_s=0)


@pytest.fixture
def page(first):
    return PageState("a", first[0], Scenario(), Jobs())


@pytest.fixture
def search(first, page, monkeypatch):
    """Runs a search that finds a plan of some cost, and uses a share of its limit on the way."""
    now = [0.0]
    monkeypatch.setattr(Turn, "now", lambda _: now[0])

    def run(effort, cost, *, share=1.0, meanwhile=lambda stop: None):
        def found(case, scenario, *, time_limit_s, stop):
            now[0] += share * time_limit_s
            meanwhile(stop)
            return replace(first[1], plan=replace(first[1].plan, cost=cost))

        monkeypatch.setattr(response, "respond", found)
        return response.search(replace(page, effort=effort)).refined()

    return run


def test_the_longest_search_wins_even_if_it_costs_a_little_more(page, search):
    found = [search(effort, cost) for effort, cost in enumerate((100, 90, 91))]
    assert [result.is_final for result in found] == [False, False, True]
    assert response.report(page).plan.cost == 91
    assert response.report(replace(page, tab="b")).plan.cost == 91


def test_a_search_that_ends_by_itself_is_the_last(page, search):
    assert search(0, 100, share=0.3).is_final
    assert search(1, 50).best.plan.cost == 100


@pytest.mark.parametrize(("cost", "kept"), [(90, 90), (110, 100)])
def test_after_stop_the_cheaper_plan_stays_for_that_tab(page, search, cost, kept):
    search(0, 100)
    assert search(1, cost, meanwhile=lambda _: page.jobs.stop("a")).is_final
    assert search(0, 50).best.plan.cost == response.report(page).plan.cost == kept
    assert response.report(replace(page, tab="b")).plan.cost == 100


def test_a_superseded_search_leaves_the_plan_on_screen_and_is_taken_up_again(page, search):
    search(0, 100)
    search(1, 90, meanwhile=lambda stop: stop.set())
    assert response.report(page).plan.cost == 100
    back = search(0, 50)
    assert (back.best.plan.cost, back.is_final, back.next_search["effort"]) == (100, False, 1)
