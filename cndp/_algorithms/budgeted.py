"""The budgeted problem: least routing cost, with constraints on the capacities instead of their cost."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._errors import InputError, amount, quote
from .._floats import Array
from .._model.design import Design
from .._model.network import Network
from .._programmes.budget import BudgetRelaxation
from .._programmes.rules import Constraint, Rules
from .._routing.wardrop import wardrop_flow
from .._theory.classes import proven_class


@dataclass(frozen=True, eq=False, repr=False)
class BudgetedDesign(Design):
    _bound: float = 0.0

    @property
    def cost(self) -> float:
        return self.routing_cost

    @property
    def lower_bound(self) -> float:
        return self._bound


def budgeted(
    net: Network, total: float | None = None, per_edge: Any = None, constraints: Iterable[Constraint] = ()
) -> Design:
    """Solve the relaxation under a budget, and let the travellers settle. The guarantee is 1/(1−μ).

    The design's `cost`, `lower_bound` and `ratio` count routing alone. An edge that nothing limits gets infinite
    capacity if it is used. The relaxation is solved to eight digits in its cost, and so to about four in its
    capacities. If that cannot be proved, or the constraints cannot be met to nine digits, `SolverError` is raised.

    Parameters
    ----------
    total
        The most that all capacities together may cost.
    per_edge
        The most that each edge's capacity may cost: a list with infinity or None for no limit, or a mapping from
        edge numbers.
    constraints
        Convex functions g of the array of capacities, each returning one or more numbers. They demand g(z) ≤ 0.
    """
    rules: list[Any] = [constraints] if callable(constraints) else list(constraints)
    if total is None and per_edge is None and not rules:
        raise InputError("There is no budget. Give `total`, `per_edge` or `constraints`, or use best_of_two.")
    money = np.inf if total is None else amount(total, "The total budget", infinite=True)
    with np.errstate(all="ignore"):
        widest = np.where(net._price > 0, np.minimum(_edge_budgets(net, per_edge), money) / net._price, np.inf)
    size = net._graph.demand.mean() or 1.0
    capacity, bound = BudgetRelaxation(net, money, widest, Rules(rules, np.isinf(widest), size)).solve()
    guarantee = float(proven_class(net).anarchy_value)
    flow = wardrop_flow(net, capacity)
    return BudgetedDesign(net, capacity, flow, guarantee if guarantee < np.inf else None, bound)


def _edge_budgets(net: Network, per_edge: Any) -> Array:
    edges = range(len(net.edges))
    if per_edge is None or isinstance(per_edge, Mapping):
        for key in (key for key in per_edge or () if key not in edges):
            raise InputError(f"`per_edge` names {quote(key)}. Its keys are edge numbers, from 0 to {edges[-1]}.")
        per_edge = [(per_edge or {}).get(e) for e in edges]
    if isinstance(per_edge, list | tuple):
        per_edge = [np.inf if budget is None else budget for budget in per_edge]
    return net._per_edge(per_edge, "budget")
