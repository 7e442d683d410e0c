"""Matrices that are mostly zeros. A small one is a plain array, and a large one is sparse. Both take ``@`` alike."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

from ..floats import Array
from ..lazy import needs_scipy, sparse

Matrix: TypeAlias = "Array | sparse.csr_array"
DENSE = 20_000  # entries, up to which a plain array is quicker than a sparse matrix


def from_entries(values: Any, rows: Array, columns: Array, shape: tuple[int, int]) -> Matrix:
    """The matrix with these values at these places, which must be distinct."""
    if needs_scipy(shape[0] * shape[1], DENSE):
        return sparse.csr_array((np.broadcast_to(values, len(rows)), (rows, columns)), shape, dtype=float)
    matrix = np.zeros(shape)
    matrix[rows, columns] = values
    return matrix


def from_rows(columns: Array, begins: Array, width: int) -> Matrix:
    """The matrix in which row i has a 1 in the columns ``columns[begins[i]:begins[i + 1]]``."""
    shape = (len(begins) - 1, width)
    if needs_scipy(shape[0] * width, DENSE):
        return sparse.csr_array((np.ones(len(columns)), columns, begins), shape)
    return from_entries(1, np.arange(shape[0]).repeat(begins[1:] - begins[:-1]), columns, shape)


def diagonal(values: Array) -> Matrix:
    places = np.arange(len(values))
    return from_entries(values, places, places, (len(values), len(values)))


def from_blocks(blocks: Sequence[Sequence[Any]]) -> Matrix:
    """The matrix with these rows of blocks. None stands for a block of zeros."""
    heights = [next(block.shape[0] for block in row if block is not None) for row in blocks]
    widths = [next(block.shape[1] for block in column if block is not None) for column in zip(*blocks)]
    is_plain = all(block is None or isinstance(block, np.ndarray) for row in blocks for block in row)
    if not is_plain or needs_scipy(sum(heights) * sum(widths), DENSE):
        parts = [[None if block is None else sparse.csr_array(block) for block in row] for row in blocks]
        return sparse.block_array(parts, format="csr")
    rows = []
    for row, height in zip(blocks, heights):
        rows.append([np.zeros((height, width)) if block is None else block for block, width in zip(row, widths)])
    return np.block(rows)


def count_entries(matrix: Matrix) -> int:
    """The number of entries that are not 0."""
    return int(np.count_nonzero(matrix)) if isinstance(matrix, np.ndarray) else matrix.nnz


def squared(matrix: Matrix) -> Matrix:
    """The square of each entry. Scipy's own ``**`` would first sort the entries, which takes longer than the rest."""
    if isinstance(matrix, np.ndarray):
        return matrix**2
    return sparse.csr_array((matrix.data**2, matrix.indices, matrix.indptr), matrix.shape)
