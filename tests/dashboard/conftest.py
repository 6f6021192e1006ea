import json

import pytest

from dashboard.cli import main


@pytest.fixture
def turnout(capsys):
    """Runs the command. Gives its exit code, its output (parsed, with --json) and its errors."""

    def run(*arguments):
        try:
            code = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            code = stop.code
        output, errors = capsys.readouterr()
        return code, json.loads(output) if "--json" in arguments and not code else output, errors

    return run
