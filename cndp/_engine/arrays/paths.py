"""Lists of paths, as the matrices that the linear programmes need."""

from __future__ import annotations

import itertools
from typing import NamedTuple

import numpy as np

from ..floats import Array
from .matrices import Matrix, from_blocks, from_rows


class Paths(NamedTuple):
    """Row i of `edges` has a 1 for each edge of path i, on which `commodity[i]` sends the amount `flow[i]`."""

    edges: Matrix
    commodity: Array
    flow: Array

    def edge_flow(self) -> Array:
        """v_e: the sum of f_P over the paths that contain e."""
        return self.edges.T @ self.flow

    def edge_lists(self) -> list[list[int]]:
        """The edges of each path, in no particular order."""
        rows, columns = self.edges.nonzero()
        begins = np.searchsorted(rows, np.arange(len(self.flow) + 1)).tolist()
        edges = columns.tolist()
        return [edges[begin:end] for begin, end in itertools.pairwise(begins)]

    def part(self, rows: Array) -> Paths:
        return Paths(self.edges[rows], self.commodity[rows], self.flow[rows])

    def joined(self, other: Paths) -> Paths:
        edges = from_blocks([[self.edges], [other.edges]])
        return Paths(edges, np.append(self.commodity, other.commodity), np.append(self.flow, other.flow))


def incidence(paths: list[list[int]], edges: int) -> Matrix:
    """The path-by-edge matrix of paths that are given as lists of edge numbers."""
    columns = np.array([e for path in paths for e in path], dtype=np.int32)
    begins = np.cumsum([0] + [len(path) for path in paths], dtype=np.int32)
    return from_rows(columns, begins, edges)
