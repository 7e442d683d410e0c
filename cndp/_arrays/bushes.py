"""Flows stored origin by origin, which takes at most one number for each origin and arc."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from .._floats import Array
from .forest import sums_below
from .graph import Graph, Paths, Trees, incidence


class Bushes(NamedTuple):
    """Row i says that `flow[i]` enters `place[i]` by `arc[i]`. The arcs of one origin, its bush, form no cycle."""

    graph: Graph
    place: Array
    arc: Array
    flow: Array

    def edge_flow(self) -> Array:
        return np.bincount(self.graph.edge[self.arc], self.flow, self.graph.edges).astype(float)

    def used(self) -> "Bushes":
        rows = np.flatnonzero(self.flow)
        return Bushes(self.graph, self.place[rows], self.arc[rows], self.flow[rows])

    def grown(self, trees: Trees) -> "Bushes":
        """With empty rows added, so that the shortest path to each place in use is there. This may close cycles."""
        graph, added = self.graph, [self.place[:0]]
        done = np.zeros(graph.places, dtype=np.int32)
        done[self.place[trees.contain(self.place, self.arc)]] = 1
        places = self.place if len(self.place) else graph.goal[graph.demand > 0]
        while len(places := places[done[places] == 0]):
            done[places] = ticket = np.arange(1, len(places) + 1)  # a place that is listed twice keeps one ticket
            added.append(places := places[(done[places] == ticket) & (trees.before[places] >= 0)])
            places = places - places % graph.size + trees.before[places]
        places = np.concatenate(added)
        columns = zip(self[1:], (places, trees.arc_into(places), np.zeros(len(places))))
        return Bushes(graph, *map(np.concatenate, columns))

    def paths(self) -> Paths:
        """One way to split the flow into paths. Each is followed back from its sink along the fullest arcs."""
        graph, left, rows_into = self.graph, self.flow.tolist(), defaultdict(list)
        start, edge = graph.start_of(self.place, self.arc).tolist(), graph.edge[self.arc].tolist()
        for row, place in enumerate(self.place.tolist()):
            rows_into[place].append(row)
        paths, commodities, flows = [], [], []
        for k in np.argsort(graph.demand, kind="stable"):  # the largest demands come last, and absorb the rounding
            demand = graph.demand[k]
            dust = 1e-14 * demand
            while demand > 0:
                rows, place = [], graph.goal[k]
                while place in rows_into:
                    rows.append(max(rows_into[place], key=left.__getitem__))
                    place = start[rows[-1]]
                room = min((left[row] for row in rows), default=demand)
                amount = room if dust < room < demand - dust else demand
                for row in rows:
                    left[row] -= amount
                demand -= amount
                paths.append([edge[row] for row in rows])
                commodities.append(k)
                flows.append(amount)
        return Paths(incidence(paths, graph.edges), np.array(commodities, dtype=int), np.array(flows))


def all_or_nothing(trees: Trees) -> Bushes:
    """The flow that sends each commodity along its one shortest path."""
    graph, none = trees.graph, np.zeros(0, dtype=int)
    bushes = Bushes(graph, none, none, np.zeros(0)).grown(trees)
    rows = len(bushes.place)
    row_into = np.full(graph.places, rows, dtype=np.int32)
    row_into[bushes.place] = np.arange(rows)
    demand = np.bincount(row_into[graph.goal], graph.demand, rows)[:rows]
    return bushes._replace(flow=sums_below(row_into[graph.start_of(bushes.place, bushes.arc)], 1, demand))
