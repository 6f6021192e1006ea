"""The damping method, beside the exact model."""

from statistics import median

from tests.benchmarks.measure import has, report, turnout


def run(shared):
    if not has(belgium := shared / "cases/belgium"):
        return
    rows = []
    for method in ("damping", "exact"):
        runs = [turnout("adjust", belgium, "--block", "s532", "--method", method) for _ in range(3)]
        plan, seconds = runs[0][0], median(result["seconds"] for result, _ in runs)
        figures = plan["placed"], plan["cancelled"], f"{plan['generalised_km']:,.0f}"
        rows.append((method, *figures, f"{seconds:.2f}", f"{max(peak for _, peak in runs):.0f}"))
    headings = "Belgium, s532", "Moved", "Cancelled", "Generalised km", "Seconds", "Peak MB"
    report("Parallel routes", headings, rows)
