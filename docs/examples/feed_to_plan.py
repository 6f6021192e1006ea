"""From a GTFS feed to a plotted plan: close the busiest segment for an hour, and draw the answer.

    python docs/examples/feed_to_plan.py [FEED] [--out plan.html]

With no feed it takes the bundled case `commuter-line`.
"""

import sys
from argparse import ArgumentParser
from collections import Counter
from itertools import accumulate
from pathlib import Path

import pandas as pd
import plotly.express as px
from plotly.graph_objects import Figure

from solvers import response
from solvers.files import load_case, load_gtfs
from solvers.railway import Case, Closure, InputError, Scenario


def busiest_segment_closed(case: Case) -> Closure:
    """The segment that most trains use, for an hour from when the middle one of them sets out."""
    [(segment, _)] = Counter(name for train in case.trains for name in train.route).most_common(1)
    starts = sorted(case.calls[t.id][0].departs for t in case.trains if segment in t.route)
    start = starts[len(starts) // 2]
    return Closure(segment=segment, start=start, until=start + 60)


def runs(case: Case, plan: response.TimedPlan) -> pd.DataFrame:
    """A row for each arrival and departure: as timetabled, and as changed by the plan."""
    lines = [(train, "timetable", calls) for train, calls in case.calls.items()]
    lines += [(a.train, a.outcome, part.calls) for a in plan.changed for part in a.parts]
    return pd.DataFrame(
        {"line": line, "train": train, "run": run, "station": call.station, "hour": minutes / 60}
        for line, (train, run, calls) in enumerate(lines)
        for call in calls
        for minutes in (call.arrives, call.departs)
        if minutes is not None
    )


def distances(case: Case, segment: str) -> dict[str, float]:
    """The km of each station along the longest route over a segment."""
    train = max((t for t in case.trains if segment in t.route), key=lambda t: len(t.route))
    lengths = [case.segment[name].length_km for name in train.route]
    stations = case.stations_along(train.origin, train.route)
    return dict(zip(stations, accumulate(lengths, initial=0), strict=True))


def diagram(case: Case, closure: Closure, plan: response.TimedPlan) -> Figure:
    """Time against distance, with the timetable in grey and the closure in red."""
    km = distances(case, closure.segment)
    rows = runs(case, plan)
    figure = px.line(
        rows.assign(km=rows["station"].map(km)),
        x="hour",
        y="km",
        color="run",
        line_group="line",
        hover_name="train",
        color_discrete_map={"timetable": "lightgrey"},
        title=f"{case.settings.name}: {case.segment_label(closure.segment)} closed",
        template="plotly_white",
    )
    closed, start, end = case.segment[closure.segment], closure.start / 60, closure.until / 60
    box = {"x0": start, "x1": end, "y0": km[closed.start], "y1": km[closed.end]}
    figure.add_shape(type="rect", fillcolor="red", opacity=0.25, line_width=0, **box)
    names = [case.station[station].label for station in km]
    figure.update_yaxes(title=None, tickvals=list(km.values()), ticktext=names)
    return figure.update_xaxes(range=[start - 1, end + 2])


def main() -> None:
    parser = ArgumentParser(description="Close a feed's busiest segment, and plot the plan.")
    parser.add_argument("feed", nargs="?", help="a GTFS zip or folder; default: a bundled case")
    parser.add_argument("--out", type=Path, default="plan.html", help="default: plan.html")
    parser.add_argument("--time-limit", type=float, default=5, help="in seconds; default: 5")
    arguments = parser.parse_args()

    case = load_gtfs(arguments.feed) if arguments.feed else load_case("commuter-line")
    closure = busiest_segment_closed(case)
    scenario = Scenario(closures=[closure])
    report = response.respond(case, scenario, time_limit_s=arguments.time_limit)

    print(report)
    changed = report.to_frame().query("outcome != 'planned'")
    print(changed[["train", "outcome", "added_min"]].round(1).head(10).to_string(index=False))
    diagram(case, closure, report.plan).write_html(arguments.out)
    print(f"The diagram is in {arguments.out}.")


if __name__ == "__main__":
    try:
        main()
    except InputError as error:
        sys.exit(str(error))
