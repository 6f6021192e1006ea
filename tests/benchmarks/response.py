"""Repathing on the clock and the whole ripple, beside repathing for the whole period."""

from functools import partial
from statistics import median

from solvers.files import load_case
from solvers.railway import Closure, Scenario
from solvers.response import propose, respond, ripple
from tests.benchmarks.measure import report, timed

PLACES = (
    {"segment": "bengbu-south_chuzhou"},
    {"station": "nanjing-east"},
    {"station": "nanjing-south"},
)


def run(_):
    rows = []
    for place in PLACES:
        scenario = Scenario(closures=[Closure(**place, start=9 * 60, until=15 * 60)])
        whole_period = Scenario(closures=[Closure(**place)])
        seconds = []
        for work, asked in ((respond, scenario), (ripple, scenario), (respond, whole_period)):
            # A case that is loaded anew has nothing worked out beforehand.
            runs = [timed(partial(work, load_case("eastern-china"), asked)) for _ in range(3)]
            seconds.append(f"{median(s for _, s in runs):.2f}")
        changed = ripple(load_case("eastern-china"), scenario).effects.trains
        rows.append((*place.values(), changed, *seconds))
    headings = "Closed 09:00 to 15:00", "Trains", "On the clock s", "Ripple s", "Whole period s"
    report("One incident in eastern-china", headings, rows)

    rows = []
    for name, closures in (
        ("As it opens", None),
        ("09:00 to 15:00", [Closure(**PLACES[0], start=540, until=900)]),
    ):
        found, seconds = timed(
            partial(propose, load_case("eastern-china"), Scenario(closures=closures))
        )
        one_s = timed(partial(respond, load_case("eastern-china"), Scenario(closures=closures)))[1]
        rows.append((name, len(found.options), f"{seconds:.2f}", f"{one_s:.2f}"))
    report("Options for eastern-china", ("Closure", "Options", "Seconds", "One plan s"), rows)
