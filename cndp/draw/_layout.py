"""Where the nodes and edges of a network go."""

import functools
from collections import defaultdict

import numpy as np

from .._engine.floats import Array
from .._engine.lazy import csgraph, nx, sparse
from ..network import Network


@functools.lru_cache(maxsize=8)
def coordinates(net: Network) -> tuple[Array, Array]:
    """Each node's point, and each edge's two node numbers. Without positions, the layout is schematic."""
    number = {node: i for i, node in enumerate(net.nodes)}
    ends = np.array([(number[edge.tail], number[edge.head]) for edge in net.edges])
    if all(node in net.positions for node in net.nodes):
        return np.array([net.positions[node] for node in net.nodes]), ends
    graph = nx.Graph(ends.tolist())
    if len(number) <= 100:
        layout = nx.circular_layout(graph) if len(number) <= 8 else nx.kamada_kawai_layout(graph)
        return np.array([layout[i] for i in range(len(number))]), ends
    return _by_landmarks(ends, len(number)), ends


def _by_landmarks(ends: Array, nodes: int) -> Array:
    """Each node's place on the two main axes of its distances to 40 landmarks. This is quick at any size."""
    links = sparse.csr_array((np.ones(len(ends)), ends.T.astype(np.int32)), (nodes, nodes))
    landmarks = np.linspace(0, nodes - 1, 40, dtype=int)
    hops = csgraph.dijkstra(links, directed=False, unweighted=True, indices=landmarks)
    squares = np.minimum(hops, hops[np.isfinite(hops)].max()) ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    main_axes = np.linalg.svd(squares, full_matrices=False).Vh
    return main_axes[:2].T


def fitted(points: Array, low: tuple[float, float], high: tuple[float, float]) -> Array:
    """The points, moved and scaled to fill a rectangle without distortion."""
    scale = np.min(np.subtract(high, low) / np.maximum(np.ptp(points, axis=0), 1e-9))
    return (points - (points.min(axis=0) + points.max(axis=0)) / 2) * scale + np.add(low, high) / 2


def bends(ends: Array) -> Array:
    """How far each edge bulges to its left, so that edges between the same two nodes keep apart."""
    between = defaultdict(list)
    for e, (tail, head) in enumerate(ends.tolist()):
        between[min(tail, head), max(tail, head)].append(e)
    bend = np.zeros(len(ends))
    for edges in between.values():
        bend[edges] = np.linspace(1, -1, len(edges)) if len(edges) > 1 else 0
    return np.where(ends[:, 0] < ends[:, 1], bend, -bend)
