"""A timed plan in words, in the table of trains, and in the views."""

from dataclasses import replace

import pytest
from plotly.io.json import to_json_plotly

from dashboard import wording
from dashboard.components.theme import LIGHT
from dashboard.jobs import Jobs
from dashboard.state import PageState
from dashboard.workspaces.repath import diagram, tracks, trains
from dashboard.workspaces.repath.requests import SelectionRequest
from dashboard.workspaces.repath.selection import Selection
from solvers.files import load_case
from solvers.railway import AcceptedTrain, Closure, InsertionChanges, Scenario
from solvers.rescheduling.explain import order_words
from solvers.rescheduling.plan import Holding
from solvers.response import respond

CLOSED = "harwick_sedge-halt"


@pytest.fixture(scope="module")
def case():
    return load_case("commuter-line")


@pytest.fixture(scope="module")
def report(case):
    return respond(case, time_limit_s=0)


def test_the_command_lists_the_orders_by_time(turnout, case, report):
    code, text, _ = turnout("repath", "commuter-line", "--time-limit", "0.000001")
    summary, orders = text.split("\n\n")[1:]
    assert code == 0
    assert summary.startswith(f"{report.plan.passenger_min:,.0f} passenger minutes lost\n")
    assert "back to normal" in summary
    assert "no plan can add less than" in summary
    for line, order in zip(orders.splitlines()[1:], report.plan.orders, strict=True):
        assert case.station[order.station].label in line
        assert order_words(case, order) in line


def test_the_end_of_a_closure_can_be_left_open(turnout):
    _, found, _ = turnout("repath", "corridor", "--block", "Q-R", "--during", "09:30-", "--json")
    outcomes = {a["train"]: a["outcome"] for a in found["assignments"]}
    assert (outcomes["101"], outcomes["107"], found["normal_at"]) == ("planned", "turned", None)


def test_the_notes_say_what_is_not_counted(turnout):
    _, found, _ = turnout(
        "repath", "corridor", "--block", "Q-R", "--during", "09:30-09:50", "--json"
    )
    assert any("the plan does not count them" in note for note in found["notes"])


@pytest.mark.parametrize(
    ("cost", "minutes", "words"),
    [
        (150, 1300, "Saves 300 passenger minutes and 50 EUR against simply holding the trains."),
        (100, 1000, ""),
        (90, 1000, "Costs 10 EUR more than simply holding the trains."),
        (
            150,
            900,
            "Saves 50 EUR against simply holding the trains, but costs 100 passenger minutes more.",
        ),
    ],
)
def test_the_gain_over_holding_hides_no_loss(case, report, cost, minutes, words):
    plan = replace(report.plan, cost=100, passenger_min=1000, holding=Holding(cost, minutes))
    assert wording.gain_over_holding(case, plan) == words


def test_the_status_gives_a_floor_and_promises_nothing(case, report):
    plan = replace(report.plan, status="feasible", cost=1000, bound=900)
    assert wording.status(case, plan).endswith("no plan can cost less than 900 EUR in all")
    assert wording.status(case, plan, added=300).endswith("no plan can add less than 200 EUR")
    assert wording.status(case, plan, added=100).endswith("not proven the best possible")
    assert wording.status(case, plan, added=110).endswith("not proven the best possible")


def test_a_train_that_changes_on_two_days_has_two_rows(case, report):
    told = next(told for told in report.explanations if told.reason)
    again = replace(told, assignment=replace(told.assignment, day=1))
    twice = replace(report, explanations=(told, again))
    keys = [row["key"] for row in trains.rows(case, twice)]
    picked = {"train": told.assignment.train, "key": keys[1]}
    assert len(set(keys)) == 2
    assert Selection.read(case, twice, SelectionRequest(picked=picked)).trains == [again]


def test_a_changed_extra_train_is_listed_and_drawn_and_its_name_stays_text(case):
    name, times = "<b>E1</b>", ((120, 120), (125, 125))
    extra = AcceptedTrain(id=name, type="local", origin="harwick", segments=(CLOSED,), times=times)
    scenario = Scenario(
        closures=[Closure(segment=CLOSED, start=100, until=140)],
        insertion=InsertionChanges(accepted=(extra,)),
    )
    page, report = PageState("a", case, scenario, Jobs()), respond(case, scenario, time_limit_s=0)
    assert trains.rows(case, report)[0]["train"] == name
    selection = Selection.read(case, report, SelectionRequest(picked={"train": name}))
    assert "Extra train" in to_json_plotly(selection.card(case, report))
    assert selection.highlight(case).chosen == [f"segment:{CLOSED}"]
    for view in (
        diagram.view(page, report.plan, selection.trains[0].assignment, LIGHT),
        tracks.view(page, report.plan, None, [name], LIGHT),
    ):
        assert "&lt;b&gt;E1&lt;/b&gt;" in [label.text for label in view.figure.layout.annotations]


@pytest.mark.parametrize(
    "closure",
    [
        Closure(segment=CLOSED, start=22 * 60),
        Closure(segment=CLOSED, until=6 * 60 + 30),
        Closure(station="harwick", start=8 * 60, until=8 * 60 + 20),
        Closure(segment=CLOSED, start=60, until=6 * 60 + 30),
    ],
)
def test_the_views_open_on_the_first_order(case, closure):
    scenario = Scenario(closures=[closure])
    page, plan = (
        PageState("a", case, scenario, Jobs()),
        respond(case, scenario, time_limit_s=0).plan,
    )
    for view in (diagram.view(page, plan, None, LIGHT), tracks.view(page, plan, None, [], LIGHT)):
        since, until = view.figure.layout.xaxis.range
        assert since < plan.orders[0].time < until < since + 10 * 60
