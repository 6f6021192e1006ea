"""Two ways to start a server's process: anew, or forked from one that has done the imports."""

import multiprocessing
import os
import runpy
import subprocess
import sys
from contextlib import contextmanager, redirect_stdout


def running(command):
    """A context that gives the command's process id and its output, and kills it on leaving.

    Tests fork, which spares each server seconds of imports. Benchmarks start as a user would.
    """
    is_module = list(command[:2]) == [sys.executable, "-m"]
    if is_module and sys.platform == "linux" and "PYTEST_CURRENT_TEST" in os.environ:
        return _forked(*command[2:])
    return _started_anew(command)


@contextmanager
def _started_anew(command):
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process.pid, process.stdout
        finally:
            process.kill()


@contextmanager
def _forked(module, *arguments):
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["dashboard.cli.serve"])
    reader, writer = context.Pipe(duplex=False)
    process = context.Process(target=_run, args=(module, arguments, dict(os.environ), writer))
    with writer:
        process.start()
    try:
        with reader, open(reader.fileno(), closefd=False) as output:
            yield process.pid, output
    finally:
        process.kill()
        process.join()


def _run(module, arguments, environment, output):
    """What `python -m` does, in the environment of the test that asked."""
    os.environ.clear()
    os.environ.update(environment)
    sys.argv[1:] = arguments
    with open(output.fileno(), "w", closefd=False) as stream, redirect_stdout(stream):
        runpy.run_module(module, run_name="__main__")
