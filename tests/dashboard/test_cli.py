import shutil
import socket
import subprocess
import sys

import pytest

from solvers.files import bundled_cases

PAPER = "repath", "beijing-shanghai"


@pytest.mark.parametrize(
    ("flags", "cost"),
    [
        ("", 1_270_698),
        ("--w-high 0.5 --w-low 1.5 --expand 2", 1_222_698),
        ("--block 5-6 --block 8-6", 7_000_000),
        ("--reopen", 1_392_204),
        ("--block-station 2", 1_341_408),
        ("--capacity 1-2=9", 1_277_769),
        ("--station-capacity 2=9", 1_277_769),
        ("--reopen --capacity 2-3=10", 1_392_204),
        ("--pin G101=1-4|4-5|5-6|6-3", 1_277_769),
        ("--cancel 10135 --time-limit 5", 1_270_698 + 150_000 - 346 * 92.4),
    ],
)
def test_flags(turnout, flags, cost):
    code, result, errors = turnout(*PAPER, *flags.split(), "--json")
    assert (code, errors, result["status"]) == (0, "", "optimal")
    assert result["cost"] == result["bound"] == pytest.approx(cost)


@pytest.mark.parametrize(("limit", "warning"), [("2-3=10", "--reopen"), ("5-6=25", "only 20")])
def test_a_flag_never_adds_capacity_and_says_so(turnout, limit, warning):
    _, result, errors = turnout(*PAPER, "--capacity", limit, "--json")
    assert result["cost"] == 1_270_698
    assert warning in errors


def test_json(turnout):
    _, result, _ = turnout(*PAPER, "--block", "5-6", "--routes", "G101", "--json")
    assert result["seconds"] > 0
    assert sum(a["count"] for a in result["assignments"]) == 20
    cancelled = [a for a in result["assignments"] if a["outcome"] == "cancelled"]
    assert [a["segments"] for a in cancelled] == [[]] * 8
    assert "is full at Bengbu – Huainan" in cancelled[0]["reason"]
    assert result["bottlenecks"][0]["saving"] == pytest.approx(153_079.6)
    assert [route["length_km"] for route in result["routes"]] == [502, 512]


def test_the_readable_answer(turnout):
    _, output, _ = turnout(*PAPER, "--routes", "G101")
    lines = [" ".join(line.split()) for line in output.splitlines()]
    assert "10 as planned, 10 diverted, 0 cancelled. Best possible plan." in lines
    assert (
        "G301 1 diverted via Bengbu, Nanjing +6 +4 Bengbu South – Nanjing South is closed." in lines
    )
    assert "via Bengbu, Hefei, Nanjing 502 +52% 12 52 30 171,049" in lines


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--block 2_3", 'no segment "2_3"'),
        ("--capacity 1-2=-1", "Give a number from 0"),
        ("--capacity 1-2=1.5", "Give a whole number"),
        ("--capacity 1-2", "is incomplete"),
        ("--w-high nan", "Give a number from 0 to 100"),
        ("--time-limit -1", "of 0 or more"),
        ("--pin G101=1-2", "does not connect"),
        ("--routes G999", 'no train "G999"'),
    ],
)
def test_a_bad_flag(turnout, flags, message):
    code, output, errors = turnout(*PAPER, *flags.split(), "--json")
    assert (code, output) == (2, "")
    assert message in errors


@pytest.mark.parametrize(
    ("table", "right", "wrong", "message"),
    [
        ("trains", "G303,H,1,", "G303,H,9,", 'row 3, column origin: There is no station "9". Use'),
        (
            "segments",
            "155,115",
            "155,-4",
            "row 2, column capacity: -4 is negative. Enter 0 or more",
        ),
        ("costs", "2800,3000,3200", "3300,3000,3200", "row 4, column low: The low value (3,300)"),
        ("trains", "M,4,6,1,4-5|5-6", "M,4,6,1,4-5|8-6", "row 12, column route: The route"),
    ],
)
def test_a_bad_table(turnout, tmp_path, table, right, wrong, message):
    file = shutil.copytree(bundled_cases()["beijing-shanghai"], tmp_path / "case") / f"{table}.csv"
    file.write_text(file.read_text("utf-8").replace(right, wrong), "utf-8")
    code, output, errors = turnout("repath", file.parent)
    assert (code, output) == (2, "")
    assert f"{table}.csv, {message}" in errors


def test_serving_a_missing_case_names_the_bundled_ones(turnout, tmp_path):
    code, _, errors = turnout("serve", "atlantis", "--data-dir", tmp_path)
    assert code == 2
    assert "eastern-china" in errors


def test_a_port_in_use(turnout, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        code, _, errors = turnout("--port", taken.getsockname()[1], "--data-dir", tmp_path)
    assert code == 2
    assert "Choose another --port" in errors


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "dashboard.cli", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "argparse" in imported
    assert not imported & {"numpy", "pydantic", "dash"}


@pytest.mark.parametrize(
    ("flags", "generalised_km", "counts"),
    [
        ("", 3208, [24, 4, 2]),
        ("--method exact", 3208, [24, 4, 2]),
        ("--method exact --whole", 0, [24, 6]),
        ("--damping 2=1 --capacity C-D=23", 5 * 470 + 2 * 520, [23, 5, 2]),
        ("--reopen", 0, [30]),
    ],
)
def test_adjust(turnout, flags, generalised_km, counts):
    _, result, _ = turnout("adjust", "parallel-routes", *flags.split(), "--json")
    assert result["generalised_km"] == generalised_km
    assert [a["count"] for a in result["assignments"]] == counts


def test_adjust_tells_its_rounds_and_refuses_a_damping_of_0(turnout):
    assert "Route 3 takes 4 trains and is now full" in turnout("adjust", "parallel-routes")[1]
    code, _, errors = turnout("adjust", "parallel-routes", "--damping", "2=0")
    assert (code, "above 0" in errors) == (2, True)


def test_yard(turnout, tmp_path):
    out = tmp_path / "order.csv"
    _, result, _ = turnout("yard", "yard-10", "--method", "arrival-order", "--out", out, "--json")
    assert (result["satisfaction"], result["residence_min"]) == (8, 127_638)
    assert (result["hump"][0]["train"], round(result["hump"][0]["end"])) == ("21001", 1144)
    assert result["departures"][0]["wagons"][0] == {"from": "stock", "direction": "B", "count": 10}
    assert "18:45,19:04,hump,21001,,,,,," in out.read_text("utf-8-sig")
    assert (
        "wagons short for A"
        in turnout("yard", "yard-10", "--cancel", "21001", "--cancel", "21003", "--time-limit", 0)[
            1
        ]
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("yard-10 --confidence 1", "above 0 and below 1"),
        ("yard-10 --ants greed=2", "Give 0 to 1"),
        ("yard-10 --ants legs=6", "no parameter"),
        ("yard-10 --close-hump 20:00", "not a time"),
        ("beijing-shanghai", "has no yard"),
    ],
)
def test_a_bad_yard(turnout, arguments, message):
    code, _, errors = turnout("yard", *arguments.split())
    assert (code, message in errors) == (2, True)
