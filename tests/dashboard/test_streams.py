"""Output that is full, closed or in a small code page, and tables with wide letters."""

import errno
import io
import json
import os
import subprocess
import sys
from dataclasses import make_dataclass
from math import inf

import pytest

from dashboard.cli import main
from dashboard.cli.output import print_json, print_table


class Failing(io.StringIO):
    def __init__(self, number):
        super().__init__()
        self.number = number

    def write(self, text):
        raise OSError(self.number, os.strerror(self.number))


class Terminal(io.BytesIO):
    def isatty(self):
        return True


@pytest.mark.parametrize("errors", [None, Failing(errno.EPIPE), Failing(errno.ENOSPC)])
def test_nothing_is_lost_with_the_error_stream(turnout, monkeypatch, tmp_path, errors):
    monkeypatch.setattr(sys, "stderr", errors)
    code, result, _ = turnout("import", "corridor", tmp_path / "case.zip", "--json")
    assert (code, result["counts"]["trains"] > 0) == (0, True)
    assert turnout("check", tmp_path / "case.zip")[0] == 0
    assert turnout("check", "atlantis")[:2] == (2, "")


@pytest.mark.parametrize("arguments", ["check corridor", "check corridor --json", "--help"])
@pytest.mark.parametrize(
    ("output", "words"), [(None, "It is closed"), (Failing(errno.ENOSPC), "No space left")]
)
def test_lost_output_is_an_error(turnout, monkeypatch, arguments, output, words):
    monkeypatch.setattr(sys, "stdout", output)
    code, _, errors = turnout(*arguments.split())
    assert code == 2
    assert errors.startswith(f"error: The output cannot be written: {words}")


@pytest.mark.parametrize(("platform", "number"), [("linux", errno.EPIPE), ("win32", errno.EINVAL)])
def test_a_reader_that_has_had_enough_is_no_error(turnout, monkeypatch, platform, number):
    turnout("check", "corridor")  # Libraries must not be imported for another platform.
    monkeypatch.setattr(sys, "stdout", Failing(number))
    monkeypatch.setattr(sys, "platform", platform)
    assert turnout("check", "corridor") == (0, "", "")


def test_a_scan_whose_answer_is_lost_keeps_its_progress(turnout, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "stdout", Failing(errno.ENOSPC))
    assert turnout("scan", "beijing-shanghai", "--progress-dir", tmp_path)[0] == 2
    assert len(list(tmp_path.glob("scan-*"))) == 1


@pytest.mark.skipif(sys.platform != "linux", reason="it needs /dev/full")
def test_real_streams_leave_no_traceback_as_python_exits(tmp_path):
    def shell(line, **more):
        command = f'"{sys.executable}" -m dashboard.cli {line}'
        return subprocess.run(command, shell=True, stderr=subprocess.PIPE, **more)

    full = shell("--version >/dev/full")
    assert (full.returncode, full.stderr.count(b"\n")) == (2, 1)
    reader, gone = os.pipe()
    os.close(reader)
    unread = shell(f"import corridor {tmp_path / 'case.zip'} 2>&1", stdout=gone)
    os.close(gone)
    assert (unread.returncode, (tmp_path / "case.zip").exists()) == (0, True)


@pytest.mark.parametrize(
    ("place", "encoding", "shown"),
    [(io.BytesIO, "utf-8", "北京 −5"), (Terminal, "cp1252", "?? -5")],
)
def test_a_windows_code_page(monkeypatch, place, encoding, shown):
    monkeypatch.setattr("dashboard.cli.check.run", lambda _: print("北京 −5", end=""))
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(written := place(), "cp1252"))
    assert main(["check", "corridor"]) == 0
    assert written.getvalue().decode(encoding) == shown


def test_wide_and_combining_letters_line_up(capsys):
    rows = [("北京南", "1", "a"), ("Lie\u0300ge", "１２", "b")]  # noqa: RUF001
    print_table(("Station", "Trains", ""), rows, numbers={1})
    assert capsys.readouterr().out.splitlines()[1:] == [
        "Station  Trains",
        "北京南        1  a",
        "Lie\u0300ge      １２  b",  # noqa: RUF001
    ]


@pytest.mark.parametrize(("ids", "is_indented"), [(2, True), (200_000, False)])
def test_json_holds_dataclasses_and_is_indented_unless_it_is_huge(capsys, ids, is_indented):
    route = make_dataclass("Route", ["segments", "spare"])(("A-B",) * ids, inf)
    print_json({"routes": [route]})
    printed = capsys.readouterr().out
    assert json.loads(printed) == {"routes": [{"segments": ["A-B"] * ids, "spare": None}]}
    assert ("\n  " in printed) == is_indented
