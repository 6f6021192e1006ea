"""How many of 2023's incidents ended within the range that 2022's would have proposed."""

from collections import defaultdict
from statistics import fmean, median

from solvers.durations.figures import fit
from solvers.durations.names import UNKNOWN, key
from solvers.durations.solver import likely_ends
from solvers.files import load_case
from tests.benchmarks.measure import has, report
from tests.data.fit_durations import RECORDS

HEADINGS = ("2023", "Incidents", "Inside", "Sooner", "Later", "Median range", "Baseline inside")


class HeldOut:
    """Both methods fitted on 2022 alone. A cause that 2022 did not have counts as unknown."""

    def __init__(self, path):
        records = [r for r in load_case(path).past_incidents if r.minutes is not None]
        known = [record for record in records if record.start.year == 2022]
        self.later = [record for record in records if record.start.year == 2023]
        self.figures = fit(known, "2022")
        minutes = defaultdict(list)
        for record in known:
            minutes[key(record.cause)].append(record.minutes)
            minutes[UNKNOWN].append(record.minutes)
        self.medians = {cause: median(durations) for cause, durations in minutes.items()}

    def outcomes(self, records, passed=0):
        """Whether each was inside, sooner or later; its range; and if the baseline held it."""
        for record in records:
            if passed and record.minutes <= passed:
                continue
            cause = key(record.cause) if key(record.cause) in self.figures else UNKNOWN
            low, _, high = likely_ends(self.figures[cause].curve, 0, passed).values()
            took, usual = record.minutes, self.medians[cause]
            in_baseline = usual / 2 <= took <= usual * 1.5
            yield low <= took <= high, took < low, took > high, high - low, in_baseline

    def row(self, title, records, passed=0):
        *shares, widths, baseline = zip(*self.outcomes(records, passed), strict=True)
        percents = [f"{fmean(share):.0%}" for share in shares]
        width = f"{median(widths):.0f} min"
        return title, f"{len(widths):,}", *percents, width, f"{fmean(baseline):.0%}"


def run(shared):
    if not has(shared / RECORDS):
        return
    trial = HeldOut(shared / RECORDS)
    rows = [trial.row("All", trial.later)]
    rows += [trial.row(f"Still going after {m} min", trial.later, m) for m in (30, 60, 120)]
    for one in list(trial.figures.values())[1:9]:
        name = one.cause.name
        rows.append(trial.row(name, [record for record in trial.later if record.cause == name]))
    common = {cause for cause, one in trial.figures.items() if one.cause.count >= 20}
    rare = [record for record in trial.later if key(record.cause) not in common]
    rows.append(trial.row("Causes with under 20 records in 2022", rare))
    report("Durations of incidents, fitted on 2022", HEADINGS, rows)
