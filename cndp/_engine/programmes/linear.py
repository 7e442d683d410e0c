"""The linear solver, HiGHS. It comes with scipy, and the website has it as a part of its own."""

import importlib
from typing import Any, NamedTuple

import numpy as np

from ..arrays.matrices import Matrix, from_blocks
from ..clock import seconds_left
from ..floats import Array
from ..lazy import is_installed, optimize


class Optimum(NamedTuple):
    """The least objective·x. A row's marginal is the rate at which that value changes with the row's limit."""

    x: Array
    value: float
    marginals: Array
    equation_marginals: Array


class NoOptimum(Exception):
    """The linear solver has found none. That proves nothing: it may have been led astray by rounding."""


def solve_linear(
    objective: Array, rows: Matrix, limits: Array, upper: Any = np.inf, equations: tuple[Matrix, Array] | None = None
) -> Optimum:
    """Minimise over 0 ≤ x ≤ `upper`, with rows·x ≤ limits. `equations` are further rows, and the values they must have.

    The solver works at its finest tolerances, and within the time limit.
    """
    options = {"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10, "time_limit": seconds_left()}
    fixed, values = equations or (np.zeros((0, len(objective))), np.zeros(0))
    upper = np.zeros(len(objective)) + upper
    solve = _by_scipy if is_installed("scipy") else _in_the_browser
    try:
        return solve(objective, rows, limits, upper, fixed, values, options)
    finally:
        seconds_left()


def _by_scipy(
    objective: Array, rows: Matrix, limits: Array, upper: Array, fixed: Matrix, values: Array, options: dict[str, float]
) -> Optimum:
    bounds = np.column_stack([np.zeros(len(upper)), upper])
    result = optimize.linprog(objective, rows, limits, fixed, values, bounds, options=options)
    if result.status != 0:
        raise NoOptimum(result.message)
    return Optimum(result.x, result.fun, result.ineqlin.marginals, result.eqlin.marginals)


def _in_the_browser(
    objective: Array, rows: Matrix, limits: Array, upper: Array, fixed: Matrix, values: Array, options: dict[str, float]
) -> Optimum:
    """The names are those of HiGHS, which takes each row with a lower and an upper limit."""
    matrix = from_blocks([[rows], [fixed]])
    row, column = matrix.nonzero()
    model = {
        "colCost": objective,
        "colLower": np.zeros(len(upper)),
        "colUpper": upper,
        "rowLower": np.append(np.full(len(limits), -np.inf), values),
        "rowUpper": np.append(limits, values),
        "starts": np.searchsorted(row, np.arange(len(matrix) + 1)),
        "indices": column,
        "values": matrix[row, column],
    }
    worker = importlib.import_module("cndp_worker")  # which _site/static/worker.js provides
    result = worker.highs({name: array.tolist() for name, array in model.items()}, options).to_py()
    if result["status"] != "optimal":
        raise NoOptimum(f"HiGHS says {result['status']}.")
    marginals = np.array(result["rowDual"])
    return Optimum(np.array(result["colValue"]), result["value"], marginals[: len(limits)], marginals[len(limits) :])
