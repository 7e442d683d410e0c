"""Flows. They are stored origin by origin, which takes at most one number for each origin and arc.

Take five edges: s → a, a → t, s → b, b → t and a → b. The nodes s, a, t and b are numbered 0 to 3, and with the one
origin s these are the places too. Six travellers to t first all take the shortest path, s → a → b → t:

>>> ends = np.array([[0, 1], [1, 2], [0, 3], [3, 2], [1, 3]])
>>> no_zones = np.zeros(4, bool)
>>> graph = Graph(ends, np.array([[0, 2]]), np.array([6.0]), no_zones, directed=True, closed=np.zeros(5, bool))
>>> bushes = all_or_nothing(Trees(graph, np.array([0, 2, 4, 0, 1.0])))
>>> bushes.place, graph.edge[bushes.arc], bushes.flow
(array([2, 3, 1]), array([3, 4, 0]), array([6., 6., 6.]))

That makes the path slow. The shortest paths to t and b now end with other edges, which join as empty rows:

>>> bushes = bushes.grown(Trees(graph, np.array([6, 2, 4, 6, 7.0])))
>>> bushes.place, graph.edge[bushes.arc], bushes.flow
(array([2, 3, 1, 2, 3]), array([3, 4, 0, 1, 2]), array([6., 6., 6., 0., 0.]))
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..floats import Array
from .forest import sums_below
from .graph import Graph
from .paths import Paths, incidence
from .trees import Trees


class Bushes(NamedTuple):
    """Row i says that `flow[i]` enters `place[i]` by `arc[i]`. The rows of an origin are its bush. No flow circles."""

    graph: Graph
    place: Array
    arc: Array
    flow: Array

    def edge_flow(self) -> Array:
        """v_e: the flow on each edge, of all origins together."""
        return np.bincount(self.graph.edge[self.arc], self.flow, self.graph.edges).astype(float)

    def with_flow(self, flow: Array) -> "Bushes":
        """These rows with another flow. Those that it leaves empty are dropped."""
        rows = flow.nonzero()[0]
        return Bushes(self.graph, self.place[rows], self.arc[rows], flow[rows])

    def grown(self, trees: Trees) -> "Bushes":
        """With empty rows added, so that the shortest path to each place in use is there. This may close cycles."""
        served = self.place[trees.contain(self.place, self.arc)]
        places = _places_on_the_way(trees, self.place, served)
        return self._with_empty_rows(places, trees.arc_into(places))

    def filled(self, is_open: Array) -> "Bushes":
        """With an empty row for each other arc of an open edge that leads from the bush to a place with flow."""
        graph = self.graph
        first_place = np.arange(len(graph.origins)) * graph.size
        is_reached = np.zeros(graph.places, dtype=bool)
        is_reached[self.place] = True
        is_reached[first_place + graph.origins] = True
        has_flow = np.bincount(self.place, self.flow, graph.places) > 0
        tails = first_place[:, None] + graph.tail  # for each origin and arc
        heads = first_place[:, None] + graph.head
        is_new = is_reached[tails] & has_flow[heads] & is_open[graph.edge]
        is_new[self.place // graph.size, self.arc] = False
        return self._with_empty_rows(heads[is_new], is_new.nonzero()[1])

    def filled_where_crowded(self, trees: Trees, is_open: Array, crowd: int) -> "Bushes":
        """With each open arc into a place that `crowd` used arcs enter, and with the shortest path up to that arc."""
        graph = self.graph
        used, entries = np.unique(self.place[self.flow > 0], return_counts=True)
        crowded = used[entries >= crowd]
        if not len(crowded):
            return self
        which, arcs = np.nonzero((graph.head == crowded[:, None] % graph.size) & is_open[graph.edge])
        places = crowded[which]
        tails = graph.start_of(places, arcs)
        is_reached = (trees.before[tails] >= 0) | (tails % graph.size == graph.origins[tails // graph.size])
        is_new = is_reached & ~np.isin(places * len(graph.edge) + arcs, self.place * len(graph.edge) + self.arc)
        on_the_way = _places_on_the_way(trees, tails[is_new], known=self.place)
        new_arcs = np.concatenate([arcs[is_new], trees.arc_into(on_the_way)])
        return self._with_empty_rows(np.concatenate([places[is_new], on_the_way]), new_arcs)

    def _with_empty_rows(self, places: Array, arcs: Array) -> "Bushes":
        flow = np.concatenate([self.flow, np.zeros(len(places))])
        return Bushes(self.graph, np.concatenate([self.place, places]), np.concatenate([self.arc, arcs]), flow)

    def paths(self, among: Sequence[int] | None = None) -> Paths:
        """One way to split the flow into paths, for all commodities or for those `among` these.

        Each path is followed back from its sink along the fullest arcs.
        """
        graph = self.graph
        left = self.flow.tolist()  # the flow of each row that no path has taken yet
        start = graph.start_of(self.place, self.arc).tolist()
        edge = graph.edge[self.arc].tolist()
        rows_into = defaultdict(list)
        for row, place in enumerate(self.place.tolist()):
            rows_into[place].append(row)

        def fullest_rows_to(place: int) -> list[int]:
            rows = []
            while place in rows_into:
                row = max(rows_into[place], key=lambda row: left[row])
                rows.append(row)
                place = start[row]
            return rows

        paths = []
        commodities = []
        flows = []
        order = np.argsort(graph.demand, kind="stable")  # the largest demands come last, and absorb the rounding
        for k in order if among is None else order[np.isin(order, among)]:
            demand = graph.demand[k]
            dust = 1e-14 * demand
            while demand > 0:
                rows = fullest_rows_to(graph.goal[k])
                room = min((left[row] for row in rows), default=demand)
                amount = room if dust < room < demand - dust else demand
                for row in rows:
                    left[row] -= amount
                demand -= amount
                paths.append([edge[row] for row in rows])
                commodities.append(k)
                flows.append(amount)
        return Paths(incidence(paths, graph.edges), np.array(commodities, dtype=int), np.array(flows))


def _places_on_the_way(trees: Trees, ends: Array, known: Array) -> Array:
    """The places on the shortest paths to the `ends`, each once. Each path is followed back as far as a `known` one."""
    visitor = np.zeros(trees.graph.places, dtype=np.int32)  # 0 until a path has reached the place
    visitor[known] = 1
    found = [np.zeros(0, dtype=int)]
    places = ends[visitor[ends] == 0]
    while len(places):
        # Of several paths that reach a place together, only the one whose number stays there goes on.
        numbers = np.arange(1, len(places) + 1)
        visitor[places] = numbers
        places = places[(visitor[places] == numbers) & (trees.before[places] >= 0)]
        found.append(places)
        places = trees.place_before(places)
        places = places[visitor[places] == 0]
    return np.concatenate(found)


def all_or_nothing(trees: Trees) -> Bushes:
    """The flow that sends each commodity along its one shortest path."""
    graph = trees.graph
    places = _places_on_the_way(trees, graph.goal[graph.demand > 0], known=np.zeros(0, dtype=int))
    arcs = trees.arc_into(places)
    # The rows form a tree, whose root stands for all origins. A row carries the demands that end at it or below it.
    root = len(places)
    row_into = np.full(graph.places, root, dtype=np.int32)
    row_into[places] = np.arange(root)
    parent = row_into[graph.start_of(places, arcs)]
    ending = np.bincount(row_into[graph.goal], graph.demand, root)[:root]
    return Bushes(graph, places, arcs, sums_below(parent, 1, ending))


def bushes_on_paths(graph: Graph, paths: Paths) -> Bushes:
    """The flow on these paths. Each commodity gets a bush of its own, so that paths which cross stay apart."""
    graph = graph.with_an_origin_for_each_commodity()
    arcs_out = graph.arcs_out()
    edge = graph.edge.tolist()
    head = graph.head.tolist()
    places = []
    arcs = []
    flows = []
    for k, edges, flow in zip(paths.commodity.tolist(), paths.edge_lists(), paths.flow.tolist()):
        ahead = set(edges)
        node = graph.source[k]
        while ahead:
            arc = next(arc for arc in arcs_out[node] if edge[arc] in ahead)
            ahead.remove(edge[arc])
            node = head[arc]
            places.append(k * graph.size + node)
            arcs.append(arc)
            flows.append(flow)
    return Bushes(graph, np.array(places, dtype=int), np.array(arcs, dtype=int), np.array(flows))
