"""A long line with no positions, folded into rows so that each segment is long enough to click."""

from collections import Counter
from math import ceil

import networkx as nx
import numpy as np

from solvers.track import Floats

_LEAST_SHARE_ON_THE_LINE = 0.7
_MOST_IN_ONE_ROW = 14
_MOST_ABREAST = 3
_ROW_GAP, _LANE_GAP = 2.0, 0.6
"""In lengths of a segment."""


def folded_line(graph: nx.Graph, stations: list[int]) -> Floats | None:
    """A row of x and y for each station; None unless most of them lie on one long line.

    The line runs to the right and back again, from the top. Branches and loops run below it.
    """
    far = _furthest(graph, stations[0])
    start, end = sorted((far, _furthest(graph, far)))
    line = nx.shortest_path(graph, start, end)
    if len(line) <= _MOST_IN_ONE_ROW or len(line) < _LEAST_SHARE_ON_THE_LINE * len(stations):
        return None
    rows = ceil(len(line) / max(_MOST_IN_ONE_ROW, 2 * len(line) ** 0.5))
    in_a_row, abreast = ceil(len(line) / rows), Counter[int]()
    steps, points = nx.single_source_shortest_path_length(graph, start), {}
    for station in dict.fromkeys([*line, *steps]):
        row, column = divmod(steps[station], in_a_row)
        x = in_a_row - 1 - column if row % 2 else column
        points[station] = x, -_ROW_GAP * row - _LANE_GAP * abreast[steps[station]]
        abreast[steps[station]] += 1
    if max(abreast.values()) > _MOST_ABREAST:
        return None
    return np.array([points[station] for station in stations])


def _furthest(graph: nx.Graph, station: int) -> int:
    steps = nx.single_source_shortest_path_length(graph, station)
    return int(max(steps, key=steps.__getitem__))
