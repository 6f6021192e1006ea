from dataclasses import replace

import pytest

from dashboard.briefing.content import compose, figure_rows
from dashboard.briefing.marks import ticks
from dashboard.wording import incident_lines
from solvers.drills import bundled_drills
from solvers.fuzzy import Triangle
from solvers.railway import Closure, Pin, Scenario
from solvers.railway.times import clock
from solvers.rescheduling.plan import MisplacedSets
from solvers.response import propose

LINE = {"segment": "bengbu-south_chuzhou"}


def order_rows(*answer):
    [(_, table)] = compose(*answer).orders
    return table.rows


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
    assert not any(cell.is_best for cell in rows["Passengers affected"])
    assert "Trains held" not in rows


def test_passengers_are_left_out_where_there_are_no_figures(paper):
    assert not [row for row in figure_rows(paper[0], paper[2]) if "Passengers" in row.label]


def test_only_the_users_own_pins_are_called_decisions(east, paper):
    assert any(a.pinned for a in east[2].recommended.report.plan.assignments)
    assert {row[1].detail for row in order_rows(*east)} == {""}

    scenario = Scenario(pins=(Pin(train="G301"),))
    rows = order_rows(paper[0], scenario, propose(paper[0], scenario))
    assert [row[0].text for row in rows if "decision" in row[1].detail] == ["G301"]


def test_orders_on_the_clock_give_each_part_and_who_forms_whom(timed):
    changed = {a.train: a for a in timed[2].recommended.report.plan.changed}
    rows = order_rows(*timed)
    assert {row[0].text for row in rows} == set(changed)
    assert any(len(a.parts) == 2 for a in changed.values())
    for train, order, times, *_ in rows:
        assert "is closed" not in order.detail
        for part, line in zip(changed[train.text].parts, (times.text, *times.more), strict=True):
            assert line.endswith(clock(part.calls[-1].arrives))
            assert not part.forms or f"forms {part.forms}" in order.detail


def test_a_diverted_train_is_given_its_new_departures():
    drill = bundled_drills()["3-on-the-clock"]
    route = "kiln-eastgate ings-kiln carlton-ings brook-carlton ashby-brook westport-ashby"
    pin = Pin(train="L 22", segments=tuple(route.split()))
    scenario = drill.scenario.model_copy(update={"pins": (pin,)})
    rows = order_rows(drill.case, scenario, propose(drill.case, scenario, time_limit_s=0))
    [(_, order, times, *_)] = (row for row in rows if row[0].text == "L 22")
    assert order.text.startswith("Diverted via")
    assert order.detail.startswith("The dispatcher’s decision.")
    assert "Leaves " in times.detail


def test_a_timed_briefing_leads_with_passengers_minutes_and_strands_nobody(timed):
    case, scenario, options = timed
    loaded = replace(case, trains=[t.model_copy(update={"passengers": 300}) for t in case.trains])
    plan, briefing = options.recommended.report.plan, compose(loaded, scenario, options)
    lead = [f"{plan.passenger_min:,.0f}", clock(plan.normal_at)]
    assert [row[1].text for row in briefing.comparisons[0].rows[:2]] == lead
    assert "strand" not in str(briefing).lower()


def test_misplaced_sets_are_told_once(timed):
    case, scenario, options = timed
    astray = (MisplacedSets("harwick", "electric units", 1),)
    report = options.recommended.report
    report = replace(report, plan=replace(report.plan, misplaced_sets=astray))
    option = replace(options.recommended, report=report)
    briefing = compose(case, scenario, replace(options, options=(option,), recommended=option))
    assert "Harwick has 1 set too many" in briefing.consequences[-1]
    assert "too many" not in " ".join(briefing.assumptions)


def test_the_map_marks_a_turn_on_each_side_and_none_at_a_terminus(timed):
    drawing = compose(*timed).recommended.draw((680, 400), 11)
    names = {at: name for at, _, name in drawing.names}
    turned = {names[at] for at, outcome in drawing.halts if outcome == "turned"}
    assert turned == {"Kestrel Park", "Harwick"}


def test_a_negative_cost_is_a_warning_and_no_headline(paper):
    briefing = compose(*paper)
    assert "no saving" in briefing.warnings[0]
    assert not [figure for figure in briefing.opening.key_figures if "cost" in figure.detail]


def test_the_cheapest_is_called_proven_only_if_it_is(east, timed):
    def is_proven(*answer):
        return any("is proven" in line for line in compose(*answer).assumptions)

    case, scenario, options = east
    assert is_proven(*east)
    assert is_proven(*timed) == (timed[2].recommended.report.plan.status == "optimal")
    assert not is_proven(case, scenario, replace(options, options=options.options[1:]))


@pytest.mark.parametrize("ends", [(0, 0, 0), (-145_506, -9, -9), (0.1, 0.2, 0.3), (5, 6, 1e12)])
def test_the_axis_spans_any_cost(ends):
    found = ticks([Triangle(*ends)])
    assert found[0] < ends[0] <= ends[2] < found[-1]
    assert len(found) <= 10
