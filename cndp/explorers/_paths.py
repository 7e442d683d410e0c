"""The disjoint-paths builder."""

import itertools

import numpy as np

from .. import Design, Network, equilibrium
from .._engine import nx
from .._scene.charts import Bar, bars
from .._scene.maps import Map, Scales, Switch, Touch
from .._scene.words import labels_of
from ..gadgets import disjoint_paths
from ._definition import Control, Gesture, Memory, Switches, Values, View
from ._explorer import Explorer

EDGES = ["s₁→m", "m→t₁", "s₂→m", "m→t₂", "s₁→t₁", "s₂→t₂"]
POSITIONS = {"s": (0, 0), "s₁": (1, 1), "s₂": (1, -1), "m": (2, 0), "t₁": (3, 1), "t₂": (3, -1), "t": (4, 0)}
ENDS = ("s₁", "t₁", "s₂", "t₂")
OUTER = 4  # the number of edges that the gadget adds to the graph


def _graph(names: list[str]) -> "nx.DiGraph":
    graph = nx.DiGraph([name.split("→") for name in names])
    graph.add_nodes_from(ENDS)
    return graph


def _best_design(graph: "nx.DiGraph") -> tuple[Design, str]:
    """Two disjoint paths if there are any. If not, every design costs at least 2, and opening everything does."""
    gadget = disjoint_paths(graph, *ENDS)
    for one, two in itertools.product(nx.all_simple_paths(graph, *ENDS[:2]), nx.all_simple_paths(graph, *ENDS[2:])):
        if set(one).isdisjoint(two):
            return gadget.witness(one, two), f"The paths {'→'.join(one)} and {'→'.join(two)} are disjoint."
    return equilibrium(gadget.network, gadget.per_edge), "There are no disjoint paths from s₁ to t₁ and from s₂ to t₂."


def _join(values: Values, node: str) -> Values:
    """The first click on a node starts an edge, and the second ends it."""
    start = values["start"]
    if start is None:
        return {"start": node}
    return {"start": None, "on": values["on"] if start == node else values["on"] | {f"{start}→{node}"}}


def _draw(on: frozenset[str], start: str | None = None) -> View:
    names = EDGES + sorted(on.difference(EDGES))
    graph = _graph([name for name in names if name in on])
    edges = disjoint_paths(_graph(names), *ENDS).network.edges  # also those that are switched off
    capacity = {}
    cost = np.inf
    sentence = "No path leads from s to t. Switch an edge on."
    if any(nx.has_path(graph, a, b) for a in ENDS[::2] for b in ENDS[1::2]):
        best, reason = _best_design(graph)
        capacity = {edge[:2]: z for edge, z in zip(best.network.edges, best.capacity)}
        cost = best.routing_cost
        sentence = f"{reason} The best design costs {cost:.3g}."
    if start:
        sentence = f"Click the node to which the new edge leads from {start}."
    shown = Network(edges, [("s", "t", 1 if capacity else 0)], positions=POSITIONS)
    design = equilibrium(shown, [capacity.get(edge[:2], 0) for edge in edges])

    labels = labels_of(design, ["latency", "flow"])[:OUTER]
    switches = {}
    for e, edge in list(enumerate(edges))[OUTER:]:
        name = f"{edge.tail}→{edge.head}"
        switches[e] = Switch(["on", name], name in on)
    nodes = {
        node: {"name": f"Node {node}", "act": ["join", node], "rim": "highlight" if node == start else "ink"}
        for node in (*ENDS, "m")
    }
    rows = [
        Bar("best design here", "highlight", [cost], f"{cost:.3g}".replace("inf", "∞")),
        Bar("with disjoint paths", "relaxation", [1.5], "3/2"),
        Bar("without", "relaxation", [2], "2"),
    ]
    touch = Touch(switches=switches, nodes=nodes)
    drawing = Map(design, Scales(3, 1), labels, touch=touch, pace=(0.7, 1.5), size=460 + 340j)
    return View([drawing, bars("Routing cost", rows, 2.2, "dashed: closed by the designer", 300)], sentence)


def paths_builder() -> Explorer:
    """Edit a small graph by clicking, and see the best cost move between 3/2 and 2.

    See Chapter 10.

    Returns
    -------
    Explorer
        As the last value of a cell, it shows itself.

    Examples
    --------
    >>> from cndp import explorers
    >>> explorer = explorers.paths_builder()
    """
    controls: dict[str, Control] = {
        "on": Switches("Edges:", frozenset(EDGES[:4]), EDGES, EDGES),
        "start": Memory(None),
        "join": Gesture(_join),
    }
    return Explorer(_draw, controls, "new edges between any two nodes")
