"""Ctrl+C, sent as a terminal sends it: to the command and all its processes."""

import os
import signal
import subprocess
import sys
from contextlib import contextmanager, suppress

import psutil
import pytest

from dashboard.cli.output import write_file

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="it has no process groups")

PROGRAM = """
import hashlib, sys, time
from dashboard.cli.interrupt import run_interruptibly

def command():
    try:
        print("ready", file=sys.stderr, flush=True)
        time.sleep(600)
    except KeyboardInterrupt:
        {response}

sys.exit(run_interruptibly(command))
"""


@contextmanager
def started(*arguments):
    """A process that has written its first line to standard error."""
    with subprocess.Popen(
        [sys.executable, *map(str, arguments)],
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            process.stderr.readline()
            yield process
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def interrupted(process):
    """Its exit code and errors. These end only once its workers, which share them, have too."""
    os.killpg(process.pid, signal.SIGINT)
    _, errors = process.communicate(timeout=60)
    return process.returncode, errors


@pytest.mark.parametrize(
    "response",
    ["return 0", "raise ImportError", "hashlib.pbkdf2_hmac('sha1', b'', b'', 2**31 - 1)"],
    ids=["swallowed", "disguised", "stuck in compiled code"],
)
def test_whatever_a_library_makes_of_it(response):
    with started("-c", PROGRAM.format(response=response)) as process:
        assert interrupted(process) == (130, "")


def test_a_book_whose_workers_are_still_starting(tmp_path):
    flags = "--out", tmp_path / "book.html", "--progress-dir", tmp_path, "--processes", 2
    with started("-m", "dashboard.cli", "book", "commuter-line", *flags) as process:
        assert len(psutil.Process(process.pid).children()) >= 2
        code, errors = interrupted(process)
    assert (code, "Stopped." in errors, "Traceback" in errors) == (130, True, False)
    assert not list(tmp_path.iterdir())


def test_a_file_is_never_left_half_written(tmp_path, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    (out := tmp_path / "orders.csv").write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", interrupt)
    with pytest.raises(KeyboardInterrupt):
        write_file(out, b"new")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]
