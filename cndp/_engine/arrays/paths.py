"""Lists of paths, as the matrices that the linear programmes need."""

from __future__ import annotations

import itertools
from typing import NamedTuple

import numpy as np

from ..floats import Array
from ..lazy import sparse


class Paths(NamedTuple):
    """Row i of `edges` has a 1 for each edge of path i, on which `commodity[i]` sends the amount `flow[i]`."""

    edges: sparse.csr_array
    commodity: Array
    flow: Array

    def edge_flow(self) -> Array:
        """v_e: the sum of f_P over the paths that contain e."""
        return self.edges.T @ self.flow

    def edge_lists(self) -> list[list[int]]:
        """The edges of each path, in no particular order."""
        edges = self.edges.indices.tolist()
        return [edges[begin:end] for begin, end in itertools.pairwise(self.edges.indptr.tolist())]

    def part(self, rows: Array) -> Paths:
        return Paths(self.edges[rows], self.commodity[rows], self.flow[rows])

    def joined(self, other: Paths) -> Paths:
        edges = sparse.vstack([self.edges, other.edges], format="csr")
        return Paths(edges, np.append(self.commodity, other.commodity), np.append(self.flow, other.flow))


def incidence(paths: list[list[int]], edges: int) -> sparse.csr_array:
    """The path-by-edge matrix of paths that are given as lists of edge numbers."""
    columns = np.array([e for path in paths for e in path], dtype=np.int32)
    begins = np.cumsum([0] + [len(path) for path in paths], dtype=np.int32)
    return sparse.csr_array((np.ones(len(columns)), columns, begins), shape=(len(paths), edges))
