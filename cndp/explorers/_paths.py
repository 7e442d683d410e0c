"""The disjoint-paths builder."""

import itertools
from dataclasses import replace

import networkx as nx
import numpy as np

from .._model.design import Design
from .._model.network import Network
from .._routing.equilibrium import equilibrium
from ..draw._network import draw_map
from ..draw._style import GREY, LEFT, RIGHT, bars, figure, sheet, write
from ..gadgets import disjoint_paths
from ._definition import Switches, View
from ._explorer import Explorer

EDGES = {f"{a}→{b}": (a, b) for a, b in map(str.split, ("s₁ m", "m t₁", "s₂ m", "m t₂", "s₁ t₁", "s₂ t₂"))}
POSITIONS = {"s": (0, 0), "s₁": (1, 1), "s₂": (1, -1), "m": (2, 0), "t₁": (3, 1), "t₂": (3, -1), "t": (4, 0)}
ENDS = ("s₁", "t₁", "s₂", "t₂")


def _best_design(graph: nx.DiGraph) -> tuple[Design, str]:
    """Two disjoint paths if there are any. If not, every design costs at least 2, and opening everything does."""
    gadget = disjoint_paths(graph, *ENDS)
    for one, two in itertools.product(nx.all_simple_paths(graph, *ENDS[:2]), nx.all_simple_paths(graph, *ENDS[2:])):
        if set(one).isdisjoint(two):
            return gadget.witness(one, two), f"The paths {'→'.join(one)} and {'→'.join(two)} are disjoint."
    return equilibrium(gadget.network, gadget.per_edge), "There are no disjoint paths from s₁ to t₁ and from s₂ to t₂."


def paths_builder() -> Explorer:
    """Switch the edges of a small graph on and off, and see the best cost move between 3/2 and 2."""
    whole = disjoint_paths(nx.DiGraph(list(EDGES.values())), *ENDS).network

    def draw(on: frozenset[str]) -> View:
        graph = nx.DiGraph([ends for name, ends in EDGES.items() if name in on])
        graph.add_nodes_from(ENDS)
        edges = [*whole.edges[:4], *((*ends, "x", 0) for ends in graph.edges)]
        shown = Network(edges, [("s", "t", 0)], positions=POSITIONS)
        if any(nx.has_path(graph, a, b) for a in ENDS[::2] for b in ENDS[1::2]):
            design, reason = _best_design(graph)
            cost = design.routing_cost
            sentence = f"{reason} The best design costs {cost:.3g}."
        else:
            design = equilibrium(shown, np.zeros(len(edges)))
            cost = np.inf
            sentence = "No path leads from s to t. Switch an edge on."
        labels = [f"S = {edge.latency}\nflow {round(v, 2):g}" for edge, v in zip(whole.edges[:4], design.flow)]
        fig = figure()
        draw_map(sheet(fig, LEFT), (0.2, 0, 3.5, 3.3), replace(design, network=shown), labels, (3, 1))
        ax = sheet(fig, RIGHT)
        write(ax, 0.4, 2.95, "Routing cost", ha="left", weight="bold")
        rows = [
            ("best design here", "highlight", [cost], f"{cost:.3g}".replace("inf", "∞")),
            ("with disjoint paths", "relaxation", [1.5], "3/2"),
            ("without", "relaxation", [2], "2"),
        ]
        bars(ax, (0.4, 0.5, 3.1, 2.2), rows, 2.2)
        write(ax, 1.9, 0.15, "dashed: closed by the designer", GREY, 8.5)
        return View(fig, sentence)

    switches = Switches("Edges:", frozenset(list(EDGES)[:4]), list(EDGES), list(EDGES))
    return Explorer(draw, {"on": switches}, "cells around it in which to try a graph of your own")
