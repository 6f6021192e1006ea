"""What the commands answer when time runs out. `make bench ONLY=time_limits` has how soon."""

import pytest

from solvers import insertion, milp, parallel
from solvers.files import load_case
from solvers.railway import ExtraTrain, InsertionChanges, Scenario
from tests.insertion.lines import random_line

RAN_OUT = "The time limit of 0 s ran out"


@pytest.fixture
def no_grace(monkeypatch):
    monkeypatch.setattr(milp, "_GRACE_S", 0)


@pytest.mark.parametrize(
    "command",
    [
        "adjust parallel-routes --method exact",
        "insert corridor --from P --to U --type freight --earliest 08:00",
        "yard yard-10",
        "forecast eastern-china",
        "holiday holiday --curve",
        "brief beijing-shanghai --out {folder}/brief.html",
        "scan beijing-shanghai --progress-dir {folder}",
    ],
)
def test_a_command_says_that_its_time_ran_out(turnout, tmp_path, command):
    arguments = *command.format(folder=tmp_path).split(), "--time-limit", 0
    code, result, errors = turnout(*arguments, "--json")
    assert code == 0, errors
    assert (result["timed_out"], result["notes"][-1].startswith(RAN_OUT)) == (True, True)
    assert RAN_OUT in turnout(*arguments)[1]


@pytest.mark.parametrize(
    "command",
    [
        "adjust parallel-routes --method exact",
        "insert corridor --from P --to U --type freight --earliest 08:00",
        "yard yard-10 --method arrival-order",
        "holiday holiday",
        "brief beijing-shanghai --out {folder}/brief.html",
    ],
)
def test_with_time_to_spare_it_does_not(turnout, tmp_path, command):
    _, result, _ = turnout(*command.format(folder=tmp_path).split(), "--time-limit", 600, "--json")
    assert result["timed_out"] is False
    assert not any("time limit" in note for note in result["notes"])


def test_trains_that_damping_had_no_time_for_are_told_so(no_grace):
    case = load_case("parallel-routes")
    plan = parallel.solve(case, time_limit_s=0)
    (cancelled,) = [a for a in plan.assignments if a.outcome == "cancelled"]
    assert (plan.timed_out, "time limit ran out" in cancelled.reason) == (True, True)
    assert parallel.check(case, Scenario(), plan) == []


@pytest.mark.parametrize("seed", range(4))
def test_a_pairwise_ranking_with_no_time_still_gives_a_sound_path(seed):
    case = random_line(seed, stations=8, trains=30)
    scenario = Scenario(insertion=InsertionChanges(ranking="pairwise"))
    train = ExtraTrain(origin="s0", destination="s7", type="fast", earliest=480, latest=600)
    hurried = insertion.solve(case, scenario, train, time_limit_s=0)
    by_yager = insertion.solve(case, None, train)
    assert (hurried.timed_out, by_yager.timed_out) == (True, False)
    assert insertion.check(case, scenario, train, hurried.paths[0]) == []
    assert hurried.paths[0].cost.yager == pytest.approx(by_yager.paths[0].cost.yager, rel=0.2)


def test_a_briefing_with_no_time_owns_up_to_its_ranges(turnout, tmp_path, no_grace):
    flags = "--out", tmp_path / "brief.html", "--time-limit", 0
    assert turnout("brief", "commuter-line", *flags)[0] == 0
    assert "may leave out an earlier or later reopening" in flags[1].read_text("utf-8")


def test_a_failed_solver_is_told_without_a_traceback(turnout, monkeypatch):
    def fail(_):
        raise milp.SolverError("it ran out of memory")

    monkeypatch.setattr(milp, "_run", fail)
    code, output, errors = turnout("holiday", "holiday")
    assert (code, output, errors.startswith("error: The solver, HiGHS, failed")) == (1, "", True)
