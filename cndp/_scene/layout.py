"""Where the nodes and edges of a network go."""

import functools
import itertools
from collections import defaultdict

import numpy as np

from .. import Network
from .._engine import Array
from .._engine.arrays.searches import Links


@functools.lru_cache(maxsize=8)
def coordinates(net: Network) -> tuple[Array, Array]:
    """Each node's point, and each edge's two node numbers. Without positions, the first trip starts on the left."""
    number = {node: i for i, node in enumerate(net.nodes)}
    ends = np.array([(number[edge.tail], number[edge.head]) for edge in net.edges])
    if all(node in net.positions for node in net.nodes):
        return np.array([net.positions[node] for node in net.nodes]), ends
    source, sink = (number[node] for node in net.commodities[0][:2])
    if len(number) <= 8:
        points = _on_a_circle(ends, len(number), source, sink)
    elif len(number) <= 100:
        points = _by_springs(_hops(ends, len(number), np.arange(len(number))))
    else:
        points = _on_main_axes(_hops(ends, len(number), np.linspace(0, len(number) - 1, 40, dtype=int)))
    # Turn the map so that the sink is due east of the source. If other nodes then lie further west, aim at the middle.
    for east in (points[sink], points.mean()):
        turned = (points - points[source]) * np.exp(-1j * np.angle(east - points[source]))
        if turned.real.min() > -1e-9:
            break
    return np.column_stack([1.3 * turned.real, turned.imag]), ends


def _on_a_circle(ends: Array, nodes: int, source: int, sink: int) -> Array:
    """Points on a circle, in the order that makes the edges shortest, and of such orders the trip longest."""
    seats = np.insert(np.array([*itertools.permutations(range(1, nodes))], dtype=int), source, 0, axis=1)
    points = -np.exp(-2j * np.pi * seats / nodes)  # a row for each order
    length = abs(points[:, ends[:, 0]] - points[:, ends[:, 1]]).sum(axis=1)
    return points[(length - 0.01 * abs(points[:, sink] - points[:, source])).round(9).argmin()]


def _hops(ends: Array, nodes: int, landmarks: Array) -> Array:
    """The fewest edges between each landmark and each node. Where there is no path, it is the most that occurs."""
    tail, head = np.unique(np.vstack([ends, ends[:, ::-1]]), axis=0).T
    hops, _ = Links(tail, head, nodes).shortest(np.ones(len(tail)), landmarks)
    return np.minimum(hops, hops[np.isfinite(hops)].max(initial=1))


def _by_springs(hops: Array) -> Array:
    """Points whose distances are near the hops, as Kamada and Kawai ask. Each goes where the others would have it."""
    nodes = len(hops)
    stiffness = np.where(hops > 0, 1 / np.maximum(hops, 1) ** 2, 0)
    nudge = 0.1 * np.exp(2j * np.pi * np.arange(nodes) / nodes)  # which parts twins
    points = nodes**0.5 * _on_main_axes(hops) + nudge
    for _ in range(300):
        apart = points[:, None] - points
        wanted = points + hops * apart / np.maximum(abs(apart), 1e-9)
        points = (points + (stiffness * wanted).sum(axis=1) / stiffness.sum(axis=1)) / 2
    return points


def _on_main_axes(hops: Array) -> Array:
    """Each node's place on the two main axes of its distances to the landmarks. This is quick at any size."""
    squares = hops**2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    main_axes = np.linalg.svd(squares, full_matrices=False).Vh
    return main_axes[0] + 1j * main_axes[1]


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
