"""A local search over routes: move one commodity to another path, and find the best capacities for the new paths."""

import math

import numpy as np

from .._engine import GAP, Array, Paths, Trees, bushes_on_paths, incidence
from .._engine.programmes.fixed_paths import TOLERANCE, best_for_paths
from ..design import Design, bushes_of, is_equilibrium
from ..network import arrays_of
from .relaxation import with_loads

MOST_EDGES = 1000  # used ones, beyond which not even one choice of paths is tried
EFFORT = 8e7  # for one choice of paths: a few seconds' work
MOST_TRIES = 12
SEARCH_SIZE = 3000  # tries times used edges times commodities
ROUGH = 1e-3  # choices are compared to this accuracy, and the winner is then solved to the last digit
UPHILL = 1.1  # the search may pass through choices that cost this many times the best design

Routes = tuple[frozenset[int], ...]  # the edges of one path for each commodity that travels


def rerouted(relaxed: Design, best: Design) -> Design:
    """The cheapest design that a search from the routes of these two finds. It is `best` if there is no cheaper one.

    A network that is too large for a search gets the best capacities for the relaxation's paths.
    """
    used = int(np.count_nonzero(relaxed.flow))
    if used > MOST_EDGES:
        return best
    search = _Search(relaxed)
    tries = min(SEARCH_SIZE // (used * len(search.trips)), MOST_TRIES)
    if tries > 1:
        search.run(best, tries)
    return search.design_for(search.routes, best.cost, TOLERANCE) or best


class _Search:
    """`routes` is the best choice so far, and `cost` what a choice must undercut to take its place."""

    def __init__(self, relaxed: Design) -> None:
        self.net = relaxed.network
        self.arrays = arrays_of(self.net)
        self.trips = np.flatnonzero(self.arrays.demand)
        self.lightest = self.busiest_routes(relaxed)
        self.routes = self.lightest
        self.cost = math.inf
        self.tried: set[Routes] = set()

    def run(self, best: Design, tries: int) -> None:
        """Keep each move that helps, until none is left or the tries are used up."""
        self.cost = UPHILL * best.cost
        self.attempt(self.lightest)
        self.attempt(self.busiest_routes(best))
        while len(self.tried) < tries:
            moves = [routes for routes in self.moves() if routes not in self.tried and self.weight(routes) < self.cost]
            if not moves:
                return
            self.attempt(min(moves, key=self.weight))

    def moves(self) -> list[Routes]:
        """The choices in which one commodity has changed its path.

        It may take the open path that tempts it most, its lightest path, or an open way round its heaviest edge.
        """
        arrays = self.arrays
        is_open = (self.paths(self.routes).edge_flow() > 0) | arrays.permanent
        time = np.where(is_open, arrays.latencies(arrays.best_load), np.inf)
        quickest = arrays.trees(time).paths(self.trips).edge_lists()
        moves = []
        for i in range(len(self.trips)):
            for other in (frozenset(quickest[i]), self.lightest[i], self.way_round(i, is_open)):
                moves.append((*self.routes[:i], other, *self.routes[i + 1 :]))
        return moves

    def way_round(self, i: int, is_open: Array) -> frozenset[int]:
        """The lightest open path without the heaviest edge of the i-th route, or that route if there is none."""
        route = sorted(self.routes[i])
        weight = np.where(is_open, self.arrays.weight, np.inf)
        if route:
            heaviest = max(route, key=lambda e: weight[e])
            weight[heaviest] = np.inf
        trees = Trees(self.arrays.graph, weight)
        if trees.distance[self.trips[i]] == np.inf:
            return self.routes[i]
        [edges] = trees.paths(self.trips[[i]]).edge_lists()
        return frozenset(edges)

    def attempt(self, routes: Routes) -> None:
        """Keep these routes if they are the best so far."""
        if routes in self.tried:
            return
        self.tried.add(routes)
        design = self.design_for(routes, self.cost, ROUGH)
        if design:
            self.routes = routes
            self.cost = design.cost

    def design_for(self, routes: Routes, cutoff: float, tolerance: float) -> Design | None:
        """The cheapest equilibrium on these routes, if one below `cutoff` is quick to find."""
        paths = self.paths(routes)
        _, load = best_for_paths(self.arrays, paths, cutoff, effort=EFFORT, tolerance=tolerance)
        if load is None:
            return None
        design = with_loads(
            self.net, bushes_on_paths(self.arrays.graph, paths), load, "Best capacities for fixed paths"
        )
        return design if is_equilibrium(design, GAP) else None

    def busiest_routes(self, design: Design) -> Routes:
        """For each commodity, the path that carries most of it."""
        paths = bushes_of(design).paths()
        edges = paths.edge_lists()
        busiest = {}
        for i in np.argsort(paths.flow, kind="stable"):  # so the fullest path of a commodity comes last
            busiest[paths.commodity[i]] = frozenset(edges[i])
        return tuple(busiest[k] for k in self.trips)

    def paths(self, routes: Routes) -> Paths:
        edges = incidence([sorted(route) for route in routes], len(self.arrays.price))
        return Paths(edges, self.trips, self.arrays.demand[self.trips])

    def weight(self, routes: Routes) -> float:
        """What these routes would cost if drivers obeyed. No design with them costs less."""
        weights = [self.arrays.weight[list(route)].sum() for route in routes]
        return float(self.arrays.demand[self.trips] @ weights)
