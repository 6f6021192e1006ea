"""Where to draw each station."""

from functools import lru_cache
from math import dist
from statistics import median

import networkx as nx
import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import shortest_path
from scipy.sparse.linalg import spsolve
from scipy.spatial import KDTree

from dashboard.components.folding import folded_line
from solvers.railway import Case
from solvers.track import CASES_KEPT, Floats, Ints, Mask

MAP_SIZE = 1000.0

# Up to this many stations the map is a little schematic: it is widened to suit its panel, and
# close neighbours are moved apart until the segment between them can be clicked.
_SMALL_NETWORK = 200
_PANEL_ASPECT = 1.7
_MOST_STRETCH = 1.5
_PIVOTS = 50


@lru_cache(maxsize=CASES_KEPT)
def positions(case: Case) -> Floats:
    """A row of x and y for each station, within about `MAP_SIZE`, with y growing downwards."""
    graph = nx.Graph()
    number = {station.id: i for i, station in enumerate(case.stations)}
    graph.add_nodes_from(number.values())
    graph.add_edges_from((number[s.start], number[s.end]) for s in case.segments)

    points = _given(case)
    known = ~np.isnan(points[:, 0])
    if known.any():
        points[known] = _scaled(points[known])
    adrift = [
        sorted(part) for part in nx.connected_components(graph) if not known[list(part)].any()
    ]
    _lay_out_apart(graph, adrift, points, left=1.1 * MAP_SIZE if known.any() else 0.0)
    _between_neighbours(graph, points, np.isnan(points[:, 0]))

    if len(points) > _SMALL_NETWORK:
        return _spread(_scaled(points), MAP_SIZE / 5000) * (1, -1)
    width, height = np.ptp(points, axis=0)
    if width:
        points[:, 0] *= np.clip(_PANEL_ASPECT * height / width, 1, _MOST_STRETCH)
    points = _scaled(points)
    lines = np.array([(a, b) for a, b in graph.edges if a != b], dtype=np.intp).reshape(-1, 2)
    spacing = MAP_SIZE / max(9, 3.2 * len(points) ** 0.5)
    # A line whose stations are all close would be pushed into a zigzag.
    if lengths := [dist(points[a], points[b]) for a, b in lines]:
        spacing = min(spacing, 0.7 * median(lengths) or spacing)
    points = _spread(points, spacing)
    for _ in range(10):
        points = _spread(points + _off_lines(points, lines, spacing / 2), spacing)
    return points * (1, -1)


def locate(case: Case, x: float, y: float) -> dict[str, float]:
    """The `lat` and `lon`, or `x` and `y`, of a point on the map. Nothing if stations have none."""
    names, given = _coordinates(case)
    known = ~np.isnan(given[:, 0])
    if not known.any():
        return {}
    drawn, given = positions(case)[known], given[known]
    # The map is not to scale, so the point is measured from the nearest station.
    nearest = np.argmin(np.linalg.norm(drawn - (x, y), axis=1))
    spans = np.ptp(given, axis=0), np.ptp(drawn, axis=0)
    scales = spans[0] / np.maximum(spans[1], 1)
    scales[scales == 0] = scales.max() or 1 / MAP_SIZE
    found = given[nearest] + ((x, y) - drawn[nearest]) * scales * (1, -1)
    return dict(zip(names, found.tolist(), strict=True))


def _coordinates(case: Case) -> tuple[tuple[str, str], Floats]:
    """Whichever of the two kinds of position more stations have; NaN for the others."""
    on_earth = np.array([(s.lon, s.lat) for s in case.stations], dtype=float)
    on_paper = np.array([(s.x, s.y) for s in case.stations], dtype=float)
    if np.isnan(on_paper).sum() <= np.isnan(on_earth).sum():
        return ("x", "y"), on_paper
    return ("lon", "lat"), on_earth


def _given(case: Case) -> Floats:
    names, points = _coordinates(case)
    if "lat" in names:
        points[:, 0] *= np.cos(np.radians(np.nanmean(points[:, 1])))
    return points


def _scaled(points: Floats) -> Floats:
    extent = float(np.ptp(points, axis=0).max()) or 1.0
    return np.asarray((points - points.min(axis=0)) * MAP_SIZE / extent)


def _lay_out_apart(graph: nx.Graph, parts: list[list[int]], points: Floats, left: float) -> None:
    """Lay out the parts of the network that have no position at all, in rows, the largest first."""
    x, y, row_height = 0.0, 0.0, 0.0
    for part in sorted(parts, key=len, reverse=True):
        size = MAP_SIZE * (len(part) / len(points)) ** 0.5
        shape = _scaled(_shape(graph.subgraph(part), part)) * 0.85 * size / MAP_SIZE
        if x + size > 1.6 * MAP_SIZE:
            x, y, row_height = 0.0, y + row_height, 0.0
        points[part] = shape + np.array([left + x, y])
        x, row_height = x + size, max(row_height, shape[:, 1].max() + 0.15 * size)


def _shape(graph: nx.Graph, part: list[int]) -> Floats:
    """Positions whose distances follow those along the track (pivot MDS, Brandes and Pich 2007)."""
    if len(part) < 3:
        return np.array([(i, 0.0) for i in range(len(part))])
    if (line := folded_line(graph, part)) is not None:
        return line
    pivots = np.linspace(0, len(part) - 1, min(len(part), _PIVOTS)).astype(int)
    squared = shortest_path(nx.to_scipy_sparse_array(graph, part), indices=pivots).T ** 2
    centred = squared - squared.mean(axis=0) - squared.mean(axis=1, keepdims=True) + squared.mean()
    axes, weights, _ = np.linalg.svd(centred, full_matrices=False)
    shape: Floats = axes[:, :2] * weights[:2] ** 0.5
    if len(part) > _SMALL_NETWORK:
        return shape
    refined = nx.kamada_kawai_layout(graph, pos=dict(zip(part, _spread(shape, 0.1), strict=True)))
    return np.array([refined[station] for station in part])


def _between_neighbours(graph: nx.Graph, points: Floats, missing: Mask) -> None:
    """Put each station that still has no position at the mean of its neighbours'."""
    if missing.any():
        laplacian = sparse.csr_array(nx.laplacian_matrix(graph), dtype=float)[missing]
        pull = -laplacian[:, ~missing] @ points[~missing]
        points[missing] = spsolve(laplacian[:, missing].tocsc(), pull).reshape(-1, 2)


def _spread(points: Floats, spacing: float) -> Floats:
    """Push apart the points that are nearer to each other than `spacing`."""
    points = points + np.random.default_rng(0).normal(0, spacing / 1000, points.shape)
    for _ in range(60):
        a, b = KDTree(points).query_pairs(0.98 * spacing, output_type="ndarray").T
        if not len(a):
            break
        apart = points[a] - points[b]
        push = apart * (spacing / np.linalg.norm(apart, axis=1, keepdims=True) - 1) / 3
        np.add.at(points, a, push)
        np.subtract.at(points, b, push)
    return points


def _off_lines(points: Floats, lines: Ints, clearance: float) -> Floats:
    """A step for each point, away from the lines that pass near it without ending there."""
    start, along = points[lines[:, 0]], points[lines[:, 1]] - points[lines[:, 0]]
    offsets = points[:, None] - start
    share = (offsets * along).sum(axis=2) / (along**2).sum(axis=1)
    away = offsets - share[..., None] * along
    distance = np.linalg.norm(away, axis=2) + 1e-9
    is_near = (distance < clearance) & (share > 0.01) & (share < 0.99)
    return np.asarray((away * (is_near * (clearance / distance - 1) / 2)[..., None]).sum(axis=1))
