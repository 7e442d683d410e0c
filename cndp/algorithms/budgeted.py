"""The budgeted problem: least routing cost, with constraints on the capacities instead of their cost."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from .._engine import Array, Arrays, InputError, amount, by_edge, checked_amounts, wardrop_flow, warn
from .._engine.arguments import is_series
from .._engine.programmes.budget import relax_under_budget
from .._engine.programmes.rules import Constraint, Rules
from .._engine.programmes.total_budget import relax_under_total
from ..design import BudgetedDesign, Design
from ..network import Network, arrays_of
from ..theory.classes import anarchy_guarantee
from .one_path import on_one_path

FROM_NOTHING = (
    "budgeted builds from nothing, and throws the network's own capacities away. "
    "To add to them within a budget, use expand(net, total=...)."
)


def budgeted(
    net: Network,
    total: float | None = None,
    per_edge: Any = None,
    constraints: Iterable[Constraint] = (),
) -> Design:
    """Solve the relaxation under a budget, and let the travellers settle.

    All capacity is bought anew: to add to today's, use `expand` with a `total`. An edge
    that nothing limits gets infinite capacity if it is used. With one commodity and
    only a total, it goes on to look for the best single path. See Chapter 10, and
    Chapter 17 for the single path.

    Parameters
    ----------
    net
        The network.
    total
        The most that all capacities together may cost. By itself it needs only shortest
        paths, and is quick for a city.
    per_edge
        The most that each edge's capacity may cost: a list with infinity or None for no
        limit, or a mapping from edge numbers.
    constraints
        Convex functions g of the array of capacities, each returning one or more
        numbers. They demand g(z) ≤ 0.

    Returns
    -------
    Design
        An equilibrium whose `cost`, `lower_bound` and `ratio` count routing alone. The
        guarantee is 1/(1−μ), and 1.01 for a single path on up to 100 edges.

    Examples
    --------
    >>> import cndp
    >>> towns = cndp.examples.three_towns()
    >>> cndp.budgeted(towns, total=5).capacity.round(2)
    array([0.5, 0.5, 1. ])
    """
    arrays = arrays_of(net)
    money, edge_money, functions = _budgets(arrays, total, per_edge, constraints)
    is_total_alone = not functions and np.isinf(edge_money).all()
    if is_total_alone:
        capacity, bound = relax_under_total(arrays, money)
    else:
        capacity, bound = _relax_under_all(arrays, money, edge_money, functions)
    if net.capacity is not None and net.capacity.any():
        warn(FROM_NOTHING)
    flow = wardrop_flow(arrays, capacity)
    guarantee = anarchy_guarantee(net)
    design = BudgetedDesign(net, capacity, flow, guarantee, bound, method="budgeted")
    if is_total_alone and np.count_nonzero(arrays.demand) == 1:
        return on_one_path(design, money)
    return design


def _budgets(arrays: Arrays, total: Any, per_edge: Any, constraints: Any) -> tuple[float, Array, list[Constraint]]:
    """The total, the edges' budgets and the constraints, once they are checked."""
    arrays.check_prices()
    functions = [constraints] if callable(constraints) else list(constraints)
    if total is None and per_edge is None and not functions:
        raise InputError("There is no budget. Give `total`, `per_edge` or `constraints`, or use best_of_two.")
    money = np.inf if total is None else amount(total, "The total budget", infinite=True)
    return money, _edge_budgets(arrays, per_edge), functions


def _relax_under_all(
    arrays: Arrays, money: float, edge_money: Array, functions: list[Constraint]
) -> tuple[Array, float]:
    """The capacities that an obedient flow would want under the budget, and a bound on that flow's routing cost."""
    with np.errstate(all="ignore"):
        widest = np.where(arrays.price > 0, np.minimum(edge_money, money) / arrays.price, np.inf)
    rules = Rules(functions, unbudgeted=np.isinf(widest), size=arrays.demand.mean() or 1.0)
    return relax_under_budget(arrays, money, widest, rules)


def _edge_budgets(arrays: Arrays, per_edge: Any) -> Array:
    """B_e for each edge, and infinity where there is none."""
    if per_edge is None:
        per_edge = {}
    if isinstance(per_edge, Mapping) or is_series(per_edge):
        per_edge = by_edge(arrays, per_edge, "per_edge", None)
    if isinstance(per_edge, list | tuple):
        per_edge = [np.inf if budget is None else budget for budget in per_edge]
    return checked_amounts(arrays, per_edge, "budget")
