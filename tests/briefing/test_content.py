from dataclasses import replace

import pytest

from dashboard.briefing.content import compose, figure_rows, incident_lines
from dashboard.briefing.marks import ticks
from solvers.fuzzy import Triangle
from solvers.railway import Closure, Pin, Scenario
from solvers.railway.clock import clock
from solvers.response import propose

LINE = {"segment": "bengbu-south_chuzhou"}


@pytest.mark.parametrize(
    ("closure", "told"),
    [
        (LINE, "Bengbu South – Chuzhou is closed."),
        ({"station": "wuhu", "capacity": 1}, "Wuhu station takes only 1 train."),
        (LINE | {"start": 0}, "Bengbu South – Chuzhou is closed from 00:00."),
        (
            LINE | {"start": 540, "until_earliest": 720, "until_latest": 840},
            "Bengbu South – Chuzhou is closed from 09:00 until 13:00. "
            "It may reopen between 12:00 and 14:00.",
        ),
    ],
)
def test_a_closure_in_words(east, closure, told):
    assert incident_lines(east[0], Scenario(closures=(Closure(**closure),))) == [told]


def test_figures_are_compared_with_the_first_option(east):
    case, _, options = east
    rows = {row.label: row.cells for row in figure_rows(case, options)}
    cheapest, other = (round(option.figures.cost) for option in options.options[:2])
    first, second, *_ = rows["Added cost, CNY"]
    assert (first.text, first.difference, first.is_best) == (f"{cheapest:,}", "", True)
    assert (second.difference, second.is_best) == (f"+{other - cheapest:,}", False)
    assert not any(cell.is_best for cell in rows["Passengers disturbed"])
    assert "Trains held" not in rows


def test_passengers_are_left_out_where_there_are_no_figures(paper):
    assert not [row for row in figure_rows(paper[0], paper[2]) if "Passengers" in row.label]


def test_only_the_users_own_pins_are_called_decisions(east, paper):
    assert any(a.pinned for a in east[2].recommended.report.plan.assignments)
    assert {row[1].detail for row in compose(*east).orders.rows} == {""}

    scenario = Scenario(pins=(Pin(train="G301"),))
    rows = compose(paper[0], scenario, propose(paper[0], scenario)).orders.rows
    assert [row[0].text for row in rows if "decision" in row[1].detail] == ["G301"]


def test_orders_on_the_clock_give_the_new_times(timed):
    changed = [a for a in timed[2].recommended.report.plan.assignments if a.outcome != "planned"]
    rows = compose(*timed).orders.rows
    assert changed
    for assignment, (train, order, times, *_) in zip(changed, rows, strict=True):
        assert train.text == assignment.train
        assert order.text.lower().startswith(assignment.outcome)
        assert "is closed" not in order.detail
        assert times.text.endswith(clock(assignment.calls[-1].arrives))


def test_a_negative_cost_is_a_warning_and_no_headline(paper):
    briefing = compose(*paper)
    assert "no saving" in briefing.warnings[0]
    assert not [figure for figure in briefing.key_figures if "cost" in figure.detail]


def test_the_cheapest_is_called_proven_only_if_it_is(east, timed):
    def is_proven(*answer):
        return any("is proven" in line for line in compose(*answer).assumptions)

    case, scenario, options = east
    assert is_proven(*east)
    assert not is_proven(*timed)
    assert not is_proven(case, scenario, replace(options, options=options.options[1:]))


@pytest.mark.parametrize("ends", [(0, 0, 0), (-145_506, -9, -9), (0.1, 0.2, 0.3), (5, 6, 1e12)])
def test_the_axis_spans_any_cost(ends):
    found = ticks([Triangle(*ends)])
    assert found[0] < ends[0] <= ends[2] < found[-1]
    assert len(found) <= 10
