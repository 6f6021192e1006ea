"""Options in a manager's words."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from solvers.railway import Case, Scenario
from solvers.repathing import Assignment
from solvers.repathing.report import Explanation
from solvers.rescheduling.plan import TimedAssignment, TimedPlan
from solvers.response.options.option import Aim, Option

# An option is worth this share more than the cheapest if it is kinder to passengers, or its cost
# is surer.
_TOLERABLE_PREMIUM = 0.05
_MOST_POINTS = 2


def purpose(aims: Sequence[Aim], names: Mapping[Aim, str]) -> str:
    """The aims that an option serves best, with passengers first."""
    ordered = sorted(aims, key=lambda aim: aim != "passengers")
    return "; ".join(names[aim] for aim in ordered).capitalize()


def sentence(case: Case, option: Option, options: Sequence[Option]) -> str:
    """Against the cheapest; and for the cheapest, against the next."""
    if not option.is_comparable:
        return "It has other closures, so its figures do not compare with the rest."
    options = [other for other in options if other.is_comparable]
    if len(options) == 1:
        return "No other course of action was found that does clearly better on any count."
    other = options[1] if option is options[0] else options[0]
    gains, losses = (
        list(_advantages(case, option, other, sign))[:_MOST_POINTS] for sign in (-1, 1)
    )
    explained = ", but ".join(" and ".join(points) for points in (gains, losses) if points)
    return f"Against “{other.name}” it {explained or 'comes to the same'}."


def _advantages(case: Case, option: Option, other: Option, sign: int) -> Iterator[str]:
    """Where an option has less than another (-1) or more (+1), the weightiest first."""
    more, fewer, money = (
        "more" if sign > 0 else "less",
        "more" if sign > 0 else "fewer",
        case.settings.currency,
    )
    is_timed = isinstance(option.report.plan, TimedPlan)
    giving_up = "cuts short or cancels" if is_timed else "cancels"
    for figure, words in (
        ("passenger_min", f"{'adds' if sign > 0 else 'saves'} {{}} passenger minute(s)"),
        ("stranded", f"strands {{}} {fewer} passenger(s)"),
        ("cost", f"costs {{}} {money} {more}"),
        ("lost", f"{giving_up} {{}} {fewer} train(s)"),
        ("worst_cost", f"costs {{}} {money} {more} if things turn out badly"),
        ("rerouted", f"takes {{}} {fewer} train(s) off the planned route"),
        ("passengers", f"affects {{}} {fewer} passenger(s)"),
        ("delay_min", f"has {{}} {fewer} minute(s) of delay"),
    ):
        own, theirs = (getattr(each.figures, figure) or 0 for each in (option, other))
        change = sign * (round(own) - round(theirs))
        if figure in ("stranded", "passengers") and option.figures.passenger_min is not None:
            continue  # Their minutes say it better: most of them take the next train.
        if (
            figure == "rerouted"
            and is_timed
            and change == sign * (option.figures.lost - other.figures.lost)
        ):
            continue  # These are the trains that are cut short or cancelled.
        is_told = figure == "worst_cost" and sign * (option.figures.cost - other.figures.cost) >= 1
        if change > 0 and not is_told:
            explained = words.replace("{}", f"{change:,}", 1).replace(
                "(s)", "s" if change > 1 else ""
            )
            yield " ".join(explained.split())


def recommendation(case: Case, options: Sequence[Option], chosen: int | None) -> tuple[Option, str]:
    """The cheapest, unless a little more money strands fewer passengers or cuts the worst case."""
    if chosen is not None:
        return options[chosen], "The dispatcher has chosen it, and it is the plan in use."
    in_use = next(option for option in options if option.is_in_use)
    if isinstance(in_use.report.plan, TimedPlan):
        # Its orders are being given, so the briefing is of that plan until another is chosen.
        return in_use, _why_in_use(in_use, options)
    cheapest, *others = (option for option in options if option.aims)
    allowed = cheapest.figures.cost + _TOLERABLE_PREMIUM * abs(cheapest.figures.cost)
    penalty, share = cheapest.report.plan.penalty, f"{_TOLERABLE_PREMIUM:.0%}"
    affordable = [
        o for o in others if o.figures.cost <= allowed and o.report.plan.penalty <= penalty
    ]
    best = min(
        [cheapest, *affordable],
        key=lambda o: (o.figures.stranded, _exposure(o), o.figures.passengers),
    )
    if best is not cheapest:
        gain = next(_advantages(case, best, cheapest, -1), "is no worse")
        is_dearer = round(best.figures.cost) > round(cheapest.figures.cost)
        price = f"under {share} more than" if is_dearer else "the same as"
        return best, f"It {gain}, and costs {price} the cheapest."
    if not others:
        return best, "No plan was found that is better for passengers, simpler or cheaper."
    if any(_exposure(option) < _exposure(best) for option in affordable):
        return best, "It costs least. A plan with a surer cost strands more passengers."
    rivals = "strands fewer passengers or saves its price if things turn out badly"
    return best, f"It costs least. No option within {share} of it {rivals}."


def _why_in_use(in_use: Option, options: Sequence[Option]) -> str:
    kinder = next((o for o in options if "passengers" in o.aims and o is not in_use), None)
    people = "No plan was found that is clearly better for passengers."
    if kinder:
        people = f"“{kinder.name}” would be better for passengers."
    elif "passengers" not in in_use.aims:
        people = ""  # The search for that aim was not reached.
    money = "No clearly cheaper plan was found."
    if in_use.figures.cost > options[0].figures.cost:
        money = f"The search for options found a cheaper plan: “{options[0].name}”."
    return f"{people} {money}".strip()


def _exposure(option: Option) -> int:
    """It is less for a dearer option if that saves more in the worst case than it costs."""
    return round(option.figures.cost + option.figures.worst_cost)


def order(explained: Explanation) -> str:
    """What a train is to do, such as "Diverted via Hefei"."""
    words = {"planned": "As planned", "turned": "Turned short"}.get(
        outcome := explained.assignment.outcome
    )
    return (
        f"{words or outcome.capitalize()} {explained.via if outcome != 'planned' else ''}".strip()
    )


def what_runs(a: Assignment) -> tuple[object, ...]:
    """What two assignments of one train have in common if they differ at most in their times."""
    parts = [part.segments for part in a.parts] if isinstance(a, TimedAssignment) else []
    return a.train, a.count, a.outcome, a.segments, *parts[1:]


def differences(options: Sequence[Option]) -> tuple[tuple[str, tuple[str, ...]], ...]:
    columns = []
    for option in options:
        own = defaultdict(list)
        for explained in option.report.explanations:
            own[explained.assignment.train].append(explained)
        columns.append(own)

    def essence(parts: Sequence[Explanation]) -> frozenset[object]:
        return frozenset(what_runs(explained.assignment) for explained in parts)

    def words(parts: Sequence[Explanation]) -> str:
        if len(parts) == 1:
            return order(parts[0])
        return "; ".join(f"{part.assignment.count} × {order(part)}" for part in parts)

    return tuple(
        (train, tuple(words(column[train]) for column in columns))
        for train in columns[0]
        if len({essence(column[train]) for column in columns}) > 1
    )


def notes(case: Case, scenario: Scenario, options: Sequence[Option]) -> Iterator[str]:
    if pinned := len({pin.train for pin in scenario.pins}):
        yield f"The proposals keep the dispatcher’s own decisions, for {pinned:,} of the trains."
    for option in options:
        if count := option.report.plan.unpriced_cancellations:
            yield f"“{option.name}” cancels {count:,} trains whose loss no cost rule prices."
    if not (case.journeys or any(train.passengers for train in case.trains)):
        yield "The trains have no passenger figures, so the best for passengers keeps most running."
