"""Shares moves out among a segment's tracks, so that no two in conflict have the same one."""

from collections.abc import Iterator, Mapping

import networkx as nx

Choices = dict[int, frozenset[int]]


def groups_without_tracks(
    conflicts: nx.Graph, usable: Mapping[int, frozenset[int]]
) -> Iterator[list[int]]:
    """Each group of conflicting moves that cannot be given tracks from those `usable` by each."""
    # A move with fewer conflicts than tracks finds one, whatever the others take.
    core = nx.k_core(conflicts, min(map(len, usable.values()), default=0))
    for group in map(sorted, nx.connected_components(core)):
        if not _can_share(core, {move: usable[move] for move in group}):
            yield group


def _can_share(conflicts: nx.Graph, usable: Choices) -> bool:
    untried = [usable]
    while untried:
        choices = untried.pop()
        if not choices:
            return True
        if all(tracks == usable[move] for move, tracks in choices.items()):
            # What is decided restricts none of the rest, so deciding it otherwise cannot help.
            untried.clear()
        move = min(choices, key=lambda other: len(choices[other]))
        for track in choices[move]:
            rest = {other: tracks for other, tracks in choices.items() if other != move}
            for rival in rest.keys() & conflicts[move]:
                rest[rival] -= {track}
            untried.append(rest)
    return False
