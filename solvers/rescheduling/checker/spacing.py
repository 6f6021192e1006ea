"""Trains on one track keep their order and the headway, and opposing ones do not meet."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from math import ceil

import networkx as nx

from solvers.railway import Segment
from solvers.railway.times import clock
from solvers.rescheduling.checker.operation import Operation
from solvers.rescheduling.checker.periods import Periods
from solvers.rescheduling.checker.track_sharing import groups_without_tracks
from solvers.rescheduling.checker.trips import NOISE_MIN, SLIP_MIN, Move, Span
from solvers.words import listed


def spacing_faults(operation: Operation) -> Iterator[str]:
    for name, moves in _moves_near_changes(operation).items():
        segment = operation.case.segment[name]
        moves.sort(key=lambda move: move.actual)
        conflicts = list(_conflicts(operation, segment, moves))
        if segment.track_count > 2:
            yield from _overfull(segment, moves, conflicts)
            continue
        for first, second in ((moves[i], moves[j]) for i, j in conflicts):
            verb = "is too close to" if first.entry == second.entry else "meets"
            yield f"{second.trip.name} {verb} {first.trip.name} on {name}."


def _moves_near_changes(operation: Operation) -> Mapping[str, list[Move]]:
    """Each segment's moves that are off the timetable, and those within a headway of one.

    No others can be in conflict, since two moves that keep to the timetable never are.
    """
    spans = defaultdict(list)
    for trip in operation.unplanned:
        for move in trip.moves():
            if not _is_timetabled(move):
                spans[move.segment].append(move.actual)
    margin_min = operation.headway_min + SLIP_MIN
    changed = {segment: Periods(own, margin_min) for segment, own in spans.items()}
    anywhere = Periods((span for own in spans.values() for span in own), margin_min)
    unplanned, moves = set(operation.unplanned), defaultdict(list)
    for trip in operation.trips:
        _, segments, arrives, departs = trip.path
        if trip not in unplanned and not anywhere.overlap(departs[0], arrives[-1]):
            continue
        for index, segment in enumerate(segments):
            if segment in changed and changed[segment].overlap(departs[index], arrives[index + 1]):
                moves[segment].append(trip.move(index))
    return moves


def _is_timetabled(move: Move) -> bool:
    return move.is_as_planned and not move.trip.is_extra


def _conflicts(
    operation: Operation, segment: Segment, moves: Sequence[Move]
) -> Iterator[tuple[int, int]]:
    """The pairs that cannot share a track, as positions among moves that are sorted by entry."""
    has_shared_track = segment.track_count % 2 == 1
    is_timetabled = [_is_timetabled(move) for move in moves]
    for i, first in enumerate(moves):
        for j in range(i + 1, len(moves)):
            second = moves[j]
            if second.actual.enters >= first.actual.leaves + operation.headway_min:
                break
            if (is_timetabled[i] and is_timetabled[j]) or _is_excused(operation, first, second):
                continue
            if first.entry == second.entry:
                if _are_too_close(first, second, operation.headway_min):
                    yield i, j
            elif has_shared_track and _meet(first, second):
                yield i, j


def cannot_share(first: Move, second: Move, headway_min: float) -> bool:
    """Whether two moves clash on one track, whatever the timetable has."""
    first, second = first._replace(planned=None), second._replace(planned=None)
    if first.entry == second.entry:
        return _are_too_close(first, second, headway_min)
    return _meet(first, second)


def _is_excused(operation: Operation, first: Move, second: Move) -> bool:
    """A train does not hinder itself or one that passes it, and the past cannot be helped.

    Two trains that are still following each other on the segment keep their order.
    """
    one, other, is_given = first.trip, second.trip, operation.clock.is_given
    if one is other or operation.is_passing(first, second):
        return True
    return is_given(second.actual.enters) and (
        one.is_extra
        or other.is_extra
        or first.entry != second.entry
        or is_given(min(first.actual.leaves, second.actual.leaves))
    )


def _in_timetable(first: Move, second: Move) -> tuple[Span, Span] | None:
    if first.planned and second.planned and not (first.trip.is_extra or second.trip.is_extra):
        return first.planned, second.planned
    return None


def _leads(first: Span, second: Span) -> tuple[float, float]:
    """The least and the most by which one is ahead of the other, of its entry and its exit."""
    at_entry, at_exit = second.enters - first.enters, second.leaves - first.leaves
    return min(at_entry, at_exit), max(at_entry, at_exit)


def _are_too_close(first: Move, second: Move, headway_min: float) -> bool:
    ahead = behind = headway_min
    if planned := _in_timetable(first, second):
        least, most = _leads(*planned)
        if least < -NOISE_MIN and most > NOISE_MIN:
            return False
        if least >= -NOISE_MIN:
            ahead = min(headway_min, least)
        if most <= NOISE_MIN:
            behind = min(headway_min, -most)
    least, most = _leads(first.actual, second.actual)
    return least < ahead - SLIP_MIN and -most < behind - SLIP_MIN


def _overlap_min(first: Span, second: Span) -> float:
    return min(first.leaves - second.enters, second.leaves - first.enters)


def _meet(first: Move, second: Move) -> bool:
    planned = _in_timetable(first, second)
    if planned and _overlap_min(*planned) > NOISE_MIN:
        return False
    return _overlap_min(first.actual, second.actual) > SLIP_MIN


def _overfull(
    segment: Segment, moves: Sequence[Move], conflicts: Sequence[tuple[int, int]]
) -> Iterator[str]:
    tracks, each_way = range(segment.track_count), ceil(segment.track_count / 2)
    graph = nx.Graph(conflicts)
    usable = {
        i: frozenset(tracks[:each_way] if moves[i].entry == segment.start else tracks[-each_way:])
        for i in graph
    }
    for group in groups_without_tracks(graph, usable):
        names, time = listed([moves[i].trip.name for i in group]), moves[group[0]].actual.enters
        yield f"{names} do not fit on the {len(tracks)} tracks of {segment.id} at {clock(time)}."
