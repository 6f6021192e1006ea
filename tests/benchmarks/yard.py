"""The default yard method, beside arrival order and the best values known from a plain MILP."""

from threading import Event

from solvers.files import load_case
from solvers.yard import solve
from tests.benchmarks.measure import has, report, turnout

# The time limit, and the known satisfaction and wagon-minutes.
_STAGES = {
    "yard-10": (10, 9.2857, 111_001),
    "yard-12": (10, 12, 157_167),
    "yard-20": (10, 19, 280_859),
    "yard-60": (30, 53.14, 1_477_642),
}


def ants_reach(case, optimum, **options):
    """Whether the ants alone find a satisfaction and residence. They are stopped once they do."""
    there = Event()

    def watch(best):
        if (round(best.satisfaction, 4), round(best.residence_min)) == optimum:
            there.set()

    solve(case, method="ants", stop=there, progress=watch, **options)
    return there.is_set()


def run(shared):
    if not has(cases := shared / "cases"):
        return
    rows = []
    for name, (limit, *known) in _STAGES.items():
        plan, peak_mb = turnout("yard", cases / name, "--time-limit", limit)
        results = (
            plan,
            plan["baseline"],
            dict(zip(("satisfaction", "residence_min"), known, strict=True)),
        )
        pairs = (f"{r['satisfaction']:.2f}, {r['residence_min']:,.0f}" for r in results)
        times = (f"{seconds:.1f}" for seconds in (plan["progress"][-1]["seconds"], plan["seconds"]))
        rows.append((name, *pairs, plan["status"], *times, f"{peak_mb:.0f}"))
    headings = "Stage", "Best", "Arrival order", "Known", "Status", "Found s", "Ended s", "Peak MB"
    report("Yard", headings, rows)
    affected = sum(
        ants_reach(load_case("yard-10"), _STAGES["yard-10"][1:], seed=s) for s in range(10)
    )
    print(f"\nThe ants alone reach yard-10's optimum on {affected} of 10 seeds.")
