"""The `turnout` command, with searches whose plans do not depend on the machine's speed.

`python -m tests.browser.steady MODE serve ...`, where the mode is one of:

- `whole`: the search runs until it has nothing more to find.
- `brief`: the same, with a twentieth of the usual work.
- `stalled`: after the first plan, a longer search goes on until it is stopped.
"""

import sys

from dashboard.cli import main
from dashboard.components import response
from solvers.rescheduling import trials
from solvers.response import respond

_NO_TIME_S, _AN_HOUR_S = 1e-9, 3600.0
_LIMITS_S = {"whole": (_AN_HOUR_S,), "brief": (29.0,), "stalled": (_NO_TIME_S, _AN_HOUR_S)}


def program(mode):
    """What `serving` is to run."""
    return sys.executable, "-m", "tests.browser.steady", mode


def stalling(case, scenario, *, time_limit_s, stop):
    if time_limit_s == _AN_HOUR_S:
        stop.wait()
    return respond(case, scenario, time_limit_s=0)


if __name__ == "__main__":
    mode, *arguments = sys.argv[1:]
    response.LIMITS_S = _LIMITS_S[mode]
    if mode == "stalled":
        response.respond = stalling
    if mode == "brief":
        trials._USUAL_WORK //= 20
    sys.exit(main(arguments))
