"""From a closure's cause and start to its earliest, likeliest and latest end."""

from math import ceil, floor
from weakref import WeakKeyDictionary

from solvers.durations.curve import Curve
from solvers.durations.figures import Cause, Figures, Fit, fit, shipped
from solvers.durations.names import UNKNOWN, is_unknown, key, spellings
from solvers.railway import Case, Closure, InputError, Problem, format_clock, suggestion
from solvers.railway.times import LATEST_MIN

_SHARES = {"until_earliest": 0.1, "until": 0.5, "until_latest": 0.9}
_MOST_LISTED = 15
_FITTED: WeakKeyDictionary[Case, Figures] = WeakKeyDictionary()


def causes(case: Case) -> list[Cause]:
    """List the causes whose durations are known.

    Args:
        case: Its `past_incidents`, if any has a duration, take the place of the shipped figures.

    Returns:
        The causes, commonest first. The very first is "unknown", which stands for any incident.
    """
    return [one.cause for one in _figures(case).values()]


def cause_named(case: Case, name: str) -> Cause:
    """Find the cause that some words mean.

    Args:
        case: As for `causes`.
        name: A cause's name or plain words for it, in any case and spacing. Blank is "unknown".

    Returns:
        One of `causes(case)`.

    Raises:
        InputError: There is no such cause.
    """
    return _find(_figures(case), name).cause


def with_likely_end(case: Case, closure: Closure, now: float | None = None) -> Closure:
    """Estimate when a closure will end, from how long others of its cause have lasted.

    Args:
        case: As for `causes`.
        closure: It needs a `start`. Its `cause` is read as by `cause_named`.
        now: When it is known to be still going on, in minutes after midnight. None, or a time
            before its start, is its start.

    Returns:
        The closure with a new `until_earliest`, `until` and `until_latest`: the times by which
        10%, 50% and 90% of the incidents that lasted so long were over. They are whole minutes,
        in order, and after both `now` and the start.

    Raises:
        InputError: There is no such cause, the closure has no start, or the clock has no time
            after `now`.
    """
    curve = _find(_figures(case), closure.cause or "").curve
    if closure.start is None:
        place = closure.segment or closure.station
        cause = f'The closure of "{place}" has no start, so its end cannot be estimated.'
        raise InputError([Problem(cause, "Give the time at which it began, such as 07:40.")])
    now = closure.start if now is None else max(now, closure.start)
    if not now < LATEST_MIN:
        last = format_clock(LATEST_MIN)
        cause = f"No end can be estimated, since the clock stops at {last}."
        raise InputError([Problem(cause, f"Give a start and a present time before {last}.")])
    return closure.model_copy(update=likely_ends(curve, closure.start, now))


def likely_ends(curve: Curve, start: float, now: float) -> dict[str, float]:
    """The three ends of an incident that is still going on, by their names in a closure."""
    ends = {name: start + curve.duration(share, now - start) for name, share in _SHARES.items()}
    return {n: float(min(max(ceil(end), floor(now) + 1), LATEST_MIN)) for n, end in ends.items()}


def _figures(case: Case) -> Figures:
    if all(record.minutes is None for record in case.past_incidents):
        return shipped()
    if case not in _FITTED:
        prior = shipped()[UNKNOWN].curve
        _FITTED[case] = fit(case.past_incidents, "This case's past incidents", prior)
    return _FITTED[case]


def _find(figures: Figures, name: str) -> Fit:
    if is_unknown(name):
        return figures[UNKNOWN]
    for spelling in spellings(name):
        if found := figures.get(key(spelling)):
            return found
    names = [one.cause.name for one in figures.values()]
    near = suggestion(name, (spelling for known in names for spelling in spellings(known)))
    rest = len(names) - _MOST_LISTED
    listed = ", ".join(names[:_MOST_LISTED]) + (f", or {rest} rarer causes" if rest > 0 else "")
    cause = f'No durations are known for the cause "{name}".'
    raise InputError([Problem(cause, f"{near}Use one of: {listed}.")])
