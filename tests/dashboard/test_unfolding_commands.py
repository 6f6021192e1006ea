"""The command line's flags for an incident that unfolds."""

import csv
import json

import openpyxl
import pytest

from solvers.files import save_case
from tests.live.feeds import at, message, stop, timetable, trip

SHUT = "harwick_sedge-halt"
QUICK = "repath", "commuter-line", "--reopen", "--time-limit", 0
FIRST = *QUICK, "--block", SHUT, "--during", "07:40-09:10"
PHASES = (
    *QUICK,
    "--block",
    SHUT,
    "--during",
    "07:40-09:40",
    "--one-track",
    SHUT,
    "--during",
    "09:40-10:10",
)


def departures(plan, before):
    parts = ((a["train"], part) for a in plan["assignments"] for part in a.get("parts", ()))
    calls = ((train, call) for train, part in parts for call in part["calls"][:-1])
    return {(train, c["station"], c["departs"]) for train, c in calls if c["departs"] < before}


@pytest.fixture
def issued(turnout, tmp_path):
    _, plan, _ = turnout(*FIRST, "--turn", "L113", "--json")
    (path := tmp_path / "plan.json").write_text(json.dumps(plan))
    return plan, path


def test_each_during_belongs_to_the_flags_before_it(turnout):
    _, plan, _ = turnout(*PHASES, "--slow", f"{SHUT}=30", "--json")
    rows = *plan["closures"], *plan["restrictions"]
    assert [(row["from"], row["until"]) for row in rows] == [(460, 580), (580, 610), (580, 610)]


def test_planning_again_keeps_what_has_happened(turnout, issued):
    first, path = issued
    _, second, _ = turnout(*PHASES, "--now", "08:30", "--issued", path, "--json")
    assert departures(first, 510) <= departures(second, 510)
    statuses = {line["status"] for line in second["orders"]}
    assert {"done", "changed"} <= statuses
    assert min(line["time"] for line in second["orders"] if line["status"] == "new") >= 510


def test_the_facts_are_told_as_at_now(turnout, issued):
    _, output, _ = turnout(*FIRST, "--now", "08:40", "--issued", issued[1])
    assert "It is 08:40, and orders last went out at 07:40." in output
    assert "It may reopen between 08:40 and 09:55." in output


def test_an_issued_plan_needs_only_its_parts(turnout, issued):
    first, path = issued
    kept = ("train", "outcome", "parts")
    bare = [{key: a[key] for key in kept if key in a} for a in first["assignments"]]
    path.write_text(json.dumps({"assignments": bare}))
    _, second, _ = turnout(*PHASES, "--now", "08:30", "--issued", path, "--json")
    assert departures(first, 510) <= departures(second, 510)


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda text: text[:200], "not JSON"),
        (lambda text: "[]", "no plan"),
        (lambda text: text.replace('"now": 460.0', '"now": NaN'), "no plan: in now"),
        (lambda text: text.replace("L113", "Z1"), '"Z1" is in the issued plan'),
        (lambda text: text.replace(SHUT, "gone"), "does not have|no such track"),
        (lambda text: text.replace('"departs": 550.0', '"departs": 5.0'), "cannot run"),
        (lambda text: text.replace('"now": 460.0', '"now": 600.0'), "was issued at 10:00"),
    ],
)
def test_a_spoilt_plan_is_refused_with_its_cause(turnout, issued, spoil, words):
    _, path = issued
    path.write_text(spoil(path.read_text()))
    code, _, errors = turnout(*FIRST, "--now", "08:30", "--issued", path)
    assert (code, any(part in errors for part in words.split("|"))) == (2, True), errors


def test_a_cause_gives_the_three_ends_for_the_time_that_has_passed(turnout):
    asked = *QUICK, "--block", SHUT, "--during", "07:40-", "--cause", "signal failure", "--json"
    [first], [later] = (turnout(*asked, *now)[1]["closures"] for now in ((), ("--now", "08:30")))
    assert first["until_earliest"] < 510 < later["until_earliest"] < later["until"]
    assert later["until"] < later["until_latest"]


def test_a_late_train_leaves_at_least_so_late(turnout):
    _, plan, _ = turnout(*QUICK, "--delay", "L115@millbeck=12", "--json")
    [late] = (a for a in plan["assignments"] if a["train"] == "L115")
    assert late["added_min"] == 12
    assert plan["orders"][0]["words"].startswith("L115 is late, and leaves at")


def test_the_order_sheet_has_names_and_no_ids_in_all_its_forms(turnout, tmp_path):
    for suffix in ("csv", "xlsx", "html"):
        assert turnout(*FIRST, "--orders", tmp_path / f"orders.{suffix}")[0] == 0
    with (tmp_path / "orders.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [row["time"] for row in rows] == sorted(row["time"] for row in rows)
    assert "Sedge Halt" in {row["station"] for row in rows}
    assert openpyxl.load_workbook(tmp_path / "orders.xlsx").active.max_row == len(rows) + 1
    page = (tmp_path / "orders.html").read_text(encoding="utf-8")
    assert page.count("<h1>") == 1 + len({row["station"] for row in rows})
    assert "sedge-halt" not in page + str(rows)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--delay", "L999@harwick=5"), 'no train "L999"'),
        (("--delay", "L115"), "Write it like"),
        (("--slow", f"{SHUT}=0"), "from 1 to 1,000"),
        (("--one-track", SHUT, "--during", "09:00-08:00"), "before it starts"),
        (("--cause", "signal failure"), "Add --block"),
        (("--block", SHUT, "--orders", "orders.csv"), "Add --during"),
        (("--block", SHUT, "--during", "07:00-08:00", "--orders", "orders.pdf"), ".html or .xlsx"),
    ],
)
def test_bad_flags_are_refused_with_a_remedy(turnout, flags, words):
    code, _, errors = turnout(*QUICK, *flags)
    assert (code, words in errors) == (2, True), errors


def test_a_method_without_a_clock_says_what_it_leaves_out(turnout):
    _, output, _ = turnout("adjust", "commuter-line", "--slow", f"{SHUT}=30", "--delay", "L115=5")
    assert "takes no account of speed limits and late trains" in output


def test_a_briefing_of_a_late_train_alone(turnout, tmp_path):
    out = tmp_path / "briefing.html"
    assert turnout("brief", "corridor", "--reopen", "--delay", "103@Q=20", "--out", out)[0] == 0
    assert "103 is 20 min late at Q" in out.read_text(encoding="utf-8")


def test_a_live_file_gives_the_late_trains_and_the_clock(turnout, tmp_path):
    save_case(timetable(), tmp_path / "case")
    (update := tmp_path / "update.pb").write_bytes(
        message(at("08:05"), trip("1", stop("B", 7 * 60)))
    )
    _, plan, _ = turnout("repath", tmp_path / "case", "--live", update, "--json")
    assert plan["now"] == 8 * 60 + 5
    assert [a["added_min"] for a in plan["assignments"] if a.get("added_min")] == [7]


def test_buses_are_planned_and_kept_once_they_have_left(turnout, tmp_path):
    by_rail, first = (turnout(*FIRST, "--buses", count, "--json")[1] for count in (0, 4))
    assert first["passenger_min"] < by_rail["passenger_min"]
    (path := tmp_path / "plan.json").write_text(json.dumps(first))
    second = turnout(*PHASES, "--buses", 4, "--now", "08:30", "--issued", path, "--json")[1]
    before, after = (
        [(run["bus"], run["departs"]) for run in plan["buses"] if run["departs"] < 510]
        for plan in (first, second)
    )
    assert before == after != []
