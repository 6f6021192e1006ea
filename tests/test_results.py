"""Every result prints as a short summary, and gives a DataFrame."""

import subprocess
import sys
from dataclasses import replace
from functools import cache

import pytest

from solvers import forecast, holiday, insertion, parallel, repathing, response, yard
from solvers.files import load_case
from solvers.railway import Closure, ExtraTrain, Scenario

case = cache(load_case)


def extra_train(*closures):
    line = case("commuter-line")
    usual = line.trains[0]
    train = ExtraTrain(
        origin=usual.origin, destination=usual.destination, type=usual.type, earliest=600
    )
    return insertion.solve(line, Scenario(closures=closures), train)


MAKERS = {
    "repathing.Plan": lambda: repathing.solve(case("beijing-shanghai")),
    "Report": lambda: response.respond(case("commuter-line"), time_limit_s=0),
    "TimedPlan": lambda: result("Report").plan,
    "WeightGrid": lambda: repathing.weight_grid(case("beijing-shanghai"), Scenario(), w_high=[0.5]),
    "Comparison": lambda: parallel.compare(case("parallel-routes")),
    "parallel.Plan": lambda: result("Comparison").exact,
    "yard.Plan": lambda: yard.solve(case("yard-10"), method="arrival-order", time_limit_s=0.5),
    "insertion.Plan": extra_train,
    "holiday.Plan": lambda: holiday.solve(case("holiday"), time_limit_s=5),
    "Forecast": lambda: forecast.forecast(forecast.series_of(case("eastern-china"))[0], 24),
    "Options": lambda: response.propose(case("beijing-shanghai")),
    "Scan": lambda: response.scan(case("beijing-shanghai"), pairs_among=2, processes=1),
    "Ripple": lambda: response.ripple(case("eastern-china"), cut_off_a_yard_train()),
}


def cut_off_a_yard_train():
    east = case("eastern-china")
    freight = next(east.train[a.id] for a in east.yard_arrivals if a.id in east.train)
    full = max(east.trains, key=lambda train: train.passengers or 0)
    return Scenario(pins=[{"train": freight.id}, {"train": full.id}], closures=())


@cache
def result(name):
    return MAKERS[name]()


@pytest.mark.parametrize("name", MAKERS)
def test_a_result_prints_as_a_few_short_lines(name):
    lines = str(result(name)).splitlines()
    assert repr(result(name)) == str(result(name))
    assert [lines[0], lines[1].split()[0], lines[-1].split()[0]] == [name, "status", "seconds"]
    assert len(lines) <= 10
    assert max(map(len, lines)) <= 80


def test_a_summary_in_full():
    assert str(replace(result("repathing.Plan"), seconds=0.254)).splitlines() == [
        "repathing.Plan",
        "  status   optimal",
        "  cost     1,270,698",
        "  bound    1,270,698",
        "  trains   10 planned, 10 diverted",
        "  seconds  0.25",
    ]


def test_the_rows_of_a_plan_add_up_to_its_figures():
    plan = result("repathing.Plan")
    rows = plan.to_frame()
    assert (rows["count"] * rows["cost"]).sum() == pytest.approx(plan.cost)
    assert rows.groupby("outcome")["count"].sum()["diverted"] == plan.trains("diverted")


def test_a_timed_report_has_times_and_reasons():
    report = result("Report")
    rows = report.to_frame()
    assert rows["reason"].tolist() == [told.reason for told in report.explanations]
    assert rows.drop(columns=["via", "reason"]).equals(report.plan.to_frame())
    timed = rows.dropna(subset="departs")
    assert timed["train"].tolist() == [a.train for a in report.plan.changed if a.parts]
    assert len(timed) > 0
    assert (timed["departs"] < timed["arrives"]).all()


def test_the_grid_has_a_row_for_each_cell():
    costs = result("WeightGrid").to_frame().set_index(["w_high", "w_low"])["cost"]
    assert (len(costs), round(costs[0.5, 0.7])) == (15, 1_265_898)


def test_parallel_routes_by_train_and_by_method():
    plan, methods = result("parallel.Plan"), result("Comparison").to_frame().set_index("method")
    rows = plan.to_frame()
    assert methods.index.tolist() == ["damping", "exact"]
    km = (rows["count"] * rows["generalised_km"]).sum()
    assert km == pytest.approx(methods.loc["exact", "generalised_km"])


def test_the_yard_lists_departures_formed_or_not():
    plan = result("yard.Plan")
    rows = plan.to_frame()
    assert sorted(rows["train"]) == sorted(train.id for train in case("yard-10").yard_departures)
    assert rows["satisfaction"].sum() == pytest.approx(plan.satisfaction)
    assert rows["engine"].notna().tolist() == rows["is_formed"].tolist()


def test_an_extra_train_has_a_row_for_each_call_and_a_dead_end_none():
    plan = result("insertion.Plan")
    rows, best = plan.to_frame(), plan.paths[0]
    assert rows[rows["path"] == best.name]["departs"].tolist() == [c.departs for c in best.calls]
    stuck = extra_train(*(Closure(segment=name) for name in case("commuter-line").segment))
    assert "no path" in str(stuck)
    assert stuck.to_frame().empty
    assert list(stuck.to_frame()) == list(rows)


def test_holiday_trains_add_up_to_the_cost():
    plan = result("holiday.Plan")
    assert plan.to_frame()["cost"].sum() == pytest.approx(plan.cost)


def test_a_forecast_has_real_times():
    made = result("Forecast")
    rows = made.to_frame()
    assert rows["time"].dt.to_pydatetime().tolist() == made.times.tolist()
    assert rows[["value", "low", "high"]].to_numpy().T.tolist() == [
        column.tolist() for column in (made.values, made.low, made.high)
    ]


def test_one_option_is_marked_as_recommended():
    best, rows = result("Options").recommended, result("Options").to_frame()
    marked = rows.loc[rows["is_recommended"], ["name", "cost"]]
    assert marked.to_numpy().tolist() == [[best.name, best.figures.cost]]


def test_a_scan_lists_singles_then_pairs_and_may_be_empty():
    scan = result("Scan")
    assert scan.to_frame()["closed"].map(len).tolist() == [1] * len(scan.singles) + [2]
    unstarted = replace(scan, singles=(), pairs=())
    assert f"0 of {scan.trials} closures tried" in str(unstarted)
    assert list(unstarted.to_frame()) == list(scan.to_frame())


def test_a_ripple_lists_its_effects():
    ripple = result("Ripple")
    amounts = ripple.to_frame().groupby("effect")["amount"].sum()
    assert amounts[["cancelled", "lost arrival"]].tolist() == [2, 1]
    assert amounts["stranded"] == sum(row.passengers for row in ripple.effects.stranded)


def test_pandas_is_loaded_only_for_a_frame():
    script = """
import pkgutil, sys
from importlib import import_module
import dashboard.app, dashboard.cli
from solvers import files, repathing
for module in pkgutil.iter_modules(dashboard.cli.__path__):
    if module.name != "__main__":
        import_module(f"dashboard.cli.{module.name}")
plan = repathing.solve(files.load_case("beijing-shanghai"))
str(plan)
print("pandas" in sys.modules)
plan.to_frame()
print("pandas" in sys.modules)
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert run.stdout.split() == ["False", "True"], run.stderr
