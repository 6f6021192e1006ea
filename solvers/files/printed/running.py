"""Putting a column's calls in running order, and its times on a 24-hour clock."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from solvers.files.printed.entries import NOON_MIN, Notation
from solvers.files.printed.grid import Findings, Remark
from solvers.files.printed.trains import Listing, PrintedTrain
from solvers.railway.times import DAY_MIN

_UPWARDS = Remark(
    "Unlike the trains beside them, these run against the order of the stations",
    "Check their times if they do not.",
)
_AFTERNOON = Remark(
    "The clock has 12 hours, and the order of the trains puts these after noon",
    "Write PM after their times, or use a 24-hour clock, to be sure.",
)
_OVERNIGHT = Remark(
    "These trains have only two times, and are taken to run overnight in the order of the list",
    "Put them in a block of their own direction if they run the other way.",
)
_ZEROS = Remark("00:00 is taken for no time in these trains", "Write 24:00 where it is midnight.")
_NEAR_MIDNIGHT_MIN = 180
_LONG_RUN_MIN = 480
_BENEFIT_OF_DOUBT_MIN = 60
_MOST_DISORDER_MIN = 240
"""How much earlier than the train before it a train may start, without being half a day later."""


def forward_share(train: PrintedTrain, cycle: float = DAY_MIN) -> tuple[int, int]:
    """How often the time rises from one listed call to the next, and how often it falls."""
    times = [call.times[0].minutes for call in train.calls if call.times]
    is_counted_on = max(times, default=0) >= DAY_MIN
    steps = [b - a for a, b in pairwise(times) if is_counted_on or abs(b - a) < cycle / 2]
    return sum(step > 0 for step in steps), sum(step < 0 for step in steps)


def put_in_running_order(listing: Listing, notation: Notation, findings: Findings) -> None:
    """Reverse the trains that are read upwards, and drop the marks beyond each one's ends."""
    cycle = NOON_MIN if notation.may_be_twelve_hour else DAY_MIN
    leads = {}
    for train in listing.trains:
        _drop_zeros(train, findings)
        rises, falls = forward_share(train, DAY_MIN if _has_halves(train) else cycle)
        leads[train] = rises - falls
    usual = 1 if sum(lead for t, lead in leads.items() if not _is_one_long_run(t)) >= 0 else -1
    peers = [_times_by_station(train) for train, lead in leads.items() if lead * usual > 0]
    for train in [train for train, lead in leads.items() if lead * usual < 0]:
        if _is_one_long_run(train) and _is_overnight(train, peers):
            findings.note(_OVERNIGHT, train.label, train.place)
            leads[train] = usual
            for time in [call for call in train.calls if call.times][::usual][-1].times:
                time.minutes += DAY_MIN
    for train, lead in leads.items():
        if lead * usual < 0:
            findings.note(_UPWARDS, train.label, train.place)
        if (lead or usual) < 0:
            train.calls.reverse()
            for times in (call.times for call in train.calls if len(call.times) == 2):
                if (times[1].minutes - times[0].minutes) % cycle > cycle / 2:
                    times.reverse()
        own = [at for at, call in enumerate(train.calls) if call.times or call.stops]
        train.calls = train.calls[own[0] : own[-1] + 1] if own else []


def _times_by_station(train: PrintedTrain) -> dict[str, float]:
    return {call.station.name: call.times[0].minutes for call in train.calls if call.times}


def _is_one_long_run(train: PrintedTrain) -> bool:
    """Whether it has two times so far apart that either may be the first."""
    times = [call.times[0].minutes for call in train.calls if call.times]
    return len(times) == 2 and max(times) < DAY_MIN and max(times) - min(times) >= _LONG_RUN_MIN


def _is_overnight(train: PrintedTrain, peers: Sequence[Mapping[str, float]]) -> bool:
    """Whether a run through the night is as like the other trains' as one by day the other way."""
    own = _times_by_station(train)
    if len(own) < 2:
        return False
    one, other = own
    by_day = abs(own[one] - own[other])
    taken = [abs(peer[one] - peer[other]) for peer in peers if own.keys() <= peer.keys()]
    return not taken or any(
        abs(DAY_MIN - by_day - minutes) <= abs(by_day - minutes) + _BENEFIT_OF_DOUBT_MIN
        for minutes in taken
    )


def _drop_zeros(train: PrintedTrain, findings: Findings) -> None:
    """Spreadsheets show 00:00 in cells that are meant to be empty."""
    minutes = [time.minutes for time in train.times]
    zeros = [call for call in train.calls if any(not time.minutes for time in call.times)]
    is_overnight = any(0 < min(t, abs(DAY_MIN - t)) < _NEAR_MIDNIGHT_MIN for t in minutes)
    if len(zeros) < 2 or is_overnight:
        zeros = [c for c in zeros if _NEAR_MIDNIGHT_MIN < max(t.minutes for t in c.times) < 1260]
    for call in zeros:
        findings.note(_ZEROS, train.label, call.place)
        call.times = [time for time in call.times if time.minutes]
        if not call.times:
            train.calls.remove(call)


def put_on_24_hours(listings: Sequence[Listing], findings: Findings) -> None:
    """Settle AM and PM in a sheet that has no hour above 12."""
    trains = [train for listing in listings for train in listing.trains]
    if not (any(t.half or _has_halves(t) for t in trains) or _passes_one_oclock(listings)):
        return
    names, previous = None, 0.0
    for listing in listings:
        # A block with the stations of the one before goes on where that one ends.
        listed = [station.name for station in listing.stations]
        names, previous = listed, previous if listed == names else 0.0
        for train in (train for train in listing.trains if train.times):
            first = train.times[0]
            if not first.has_half:
                first.minutes %= NOON_MIN
                if train.half:
                    first.minutes += NOON_MIN if train.half == "p" else 0
                elif first.minutes < previous - _MOST_DISORDER_MIN:
                    first.minutes += NOON_MIN
                    if first.minutes < previous - _MOST_DISORDER_MIN:
                        first.minutes += NOON_MIN
                    findings.note(_AFTERNOON, train.label, train.place)
            previous = first.minutes
            for before, time in pairwise(train.times):
                if not time.has_half:
                    halves = round((before.minutes - time.minutes) / NOON_MIN)
                    time.minutes += NOON_MIN * halves


def _has_halves(train: PrintedTrain) -> bool:
    return any(time.has_half for time in train.times)


def _passes_one_oclock(listings: Sequence[Listing]) -> bool:
    """Whether a train's times, or the starts of a block's trains, fall by most of 12 hours."""
    trains = [[train for train in listing.trains if train.times] for listing in listings]
    series = [[train.times[0] for train in block] for block in trains]
    series += [train.times for block in trains for train in block]
    return any(a.minutes - b.minutes > NOON_MIN / 2 for s in series for a, b in pairwise(s))
