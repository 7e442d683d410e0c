"""The switch: a ramp that can be cut exactly when a formula is satisfiable."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from .. import Design, Network
from .._engine import Array, wardrop_flow
from ..design import BudgetedDesign
from ..network import arrays_of
from ..theory.fan import Fan, fan_of
from .formulas import check_size, literal_name, literals_of, of_any_length, true_literals, variables_of


class SwitchGadget:
    """A fan in which each town has a switch for its ramp. Build one with `switch`.

    In the switch of the first town, "o1", the literal −2 has the node "¬x2", clause 1 has "C1" and variable 2 has "V2".
    Those of the second town are "¬x2/2", "C1/2" and "V2/2". See Chapter 14.

    Attributes
    ----------
    network
        Its first edge is the road from "s" to "t", and the towns' bypasses follow.
    clauses
        The formula.
    variables
        Their numbers, in ascending order.

    Examples
    --------
    >>> from cndp import gadgets
    >>> gadgets.switch([[1]]).network.nodes
    ('s', 't', 'o1', 'x1', 'V1', '¬x1', 'C1')
    """

    def __init__(self, clauses: Any, fan: Fan) -> None:
        self.clauses = of_any_length(clauses)
        self.variables = variables_of(self.clauses)
        self._fan = fan
        each_town = 1 + 6 * len(self.variables) + sum(map(len, self.clauses))
        check_size(1 + fan.towns * each_town, 1 + fan.towns * (1 + len(self.clauses) + len(self.variables)))
        edges = fan.edges()
        commodities = fan.commodities()
        positions = {"s": (4.0, 0.0), "t": (5.5, -1.5)}
        for town in range(1, fan.towns + 1):
            edges += [(tail, head, fan.latency, 0) for tail, head in self._links(town)]
            commodities += [(source, sink, fan.crowd) for source, sink in self._trips(town)]
            positions |= self._positions(town)
        self.network = Network(edges, commodities, positions=positions)

    def _links(self, town: int) -> list[tuple[str, str]]:
        """The ends of the edges of one town's switch."""
        links = []
        for literal in literals_of(self.variables):
            node = _node(literal_name(literal), town)
            links += [(f"o{town}", node), (node, "s"), (_node(f"V{abs(literal)}", town), node)]
        for k, clause in enumerate(self.clauses, 1):
            links += [(_node(literal_name(literal), town), _node(f"C{k}", town)) for literal in clause]
        return links

    def _trips(self, town: int) -> list[tuple[str, str]]:
        """From the town to each clause, and from each variable to s."""
        trips = [(f"o{town}", _node(f"C{k}", town)) for k in range(1, len(self.clauses) + 1)]
        return trips + [(_node(f"V{i}", town), "s") for i in self.variables]

    def _positions(self, town: int) -> dict[str, tuple[float, float]]:
        """The literals in a column, with the clauses to their left and the variables to their right."""
        height = 2 * len(self.variables)
        bottom = (town - 1) * (height + 1)
        positions = {f"o{town}": (0.0, bottom - 0.7)}
        for row, literal in enumerate(literals_of(self.variables)):
            positions[_node(literal_name(literal), town)] = (2, bottom + height - 1 - row)
        for row, i in enumerate(self.variables):
            positions[_node(f"V{i}", town)] = (4, bottom + height - 1.2 - 1.6 * row)
        for k, y in enumerate(np.linspace(height - 0.8, 0.6, len(self.clauses)).tolist(), 1):
            positions[_node(f"C{k}", town)] = (-0.4, bottom + y)
        return positions

    def witness(self, assignment: Mapping[int, bool]) -> Design:
        """The equilibrium design for any assignment.

        If that does not satisfy the formula, every ramp is open. The road then takes the time 1 with everybody on it,
        which is as good as anything that can be done with open ramps. See Chapter 14.

        Parameters
        ----------
        assignment
            True or False for the number of each variable.

        Returns
        -------
        Design
            It costs the lower bound if the assignment satisfies the formula.

        Examples
        --------
        >>> from cndp import gadgets
        >>> round(gadgets.switch([[1]]).witness({1: True}).ratio, 9)
        1.0
        """
        capacity, is_cut = self._switched(assignment)
        capacity[0] = self._fan.demand[0] if is_cut else self._fan.crowd
        return Design(self.network, capacity, wardrop_flow(arrays_of(self.network), capacity), method="Witness")

    def _switched(self, assignment: Mapping[int, bool]) -> tuple[Array, bool]:
        """Capacities that open the bypasses and one path for each commodity of a switch, and whether that cuts it."""
        true = true_literals(self.variables, assignment)
        # Each clause is served by its first true literal, or by its first if none is true.
        served_by = [next((each for each in clause if each in true), clause[0]) for clause in self.clauses]
        open_edges = set()
        for town in range(1, self._fan.towns + 1):
            open_edges.add((f"o{town}", "t"))
            for k, literal in enumerate(served_by, 1):
                node = _node(literal_name(literal), town)
                open_edges |= {(f"o{town}", node), (node, _node(f"C{k}", town))}
            for literal in true:
                node = _node(literal_name(-literal), town)
                open_edges |= {(_node(f"V{abs(literal)}", town), node), (node, "s")}
        capacity = np.array([math.inf if (edge.tail, edge.head) in open_edges else 0 for edge in self.network.edges])
        return capacity, true.issuperset(served_by)


class BudgetSwitchGadget(SwitchGadget):
    """One town with a switch, under a budget. Build one with `budget_switch`.

    See Chapter 14.

    Attributes
    ----------
    total
        The budget. The other attributes are those of `SwitchGadget`.

    Examples
    --------
    >>> from cndp import gadgets
    >>> gadgets.budget_switch([[1]]).total
    1.0
    """

    def __init__(self, clauses: Any) -> None:
        super().__init__(clauses, Fan(degree=1, time=(1,), demand=(1 / 2, 1 / 2)))
        self.total = 1.0

    def witness(self, assignment: Mapping[int, bool]) -> Design:
        """The design for any assignment, with all the money on the road.

        See Chapter 14.

        Parameters
        ----------
        assignment
            True or False for the number of each variable.

        Returns
        -------
        Design
            It costs 3/4 if the assignment satisfies the formula, and otherwise 1.

        Examples
        --------
        >>> from cndp import gadgets
        >>> round(gadgets.budget_switch([[1]]).witness({1: True}).cost, 9)
        0.75
        """
        capacity, _ = self._switched(assignment)
        capacity[0] = self.total
        # The relaxation keeps the town on its bypass, cut or not, and so costs 3/4.
        flow = wardrop_flow(arrays_of(self.network), capacity)
        return BudgetedDesign(self.network, capacity, flow, None, 3 / 4, method="Witness")


def _node(name: str, town: int) -> str:
    return name if town == 1 else f"{name}/{town}"


def switch(clauses: Any, towns: int = 1, degree: float = 1) -> SwitchGadget:
    """The network `examples.fan`, with a switch for this formula in the place of each ramp.

    See Chapter 14.

    Parameters
    ----------
    clauses
        Lists of signed integers, of any length, or text as `parse` takes it.
    towns
        The number of the fan's towns.
    degree
        The Δ of the road's latency x^Δ.

    Returns
    -------
    SwitchGadget
        If the formula is satisfiable, its optimum is the lower bound. If it is not, its optimum is the fan's.

    Examples
    --------
    >>> from cndp import gadgets, optimum
    >>> [round(optimum(gadgets.switch(clauses).network).ratio, 6) for clauses in ([[1]], [[1], [-1]])]
    [1.0, 1.066667]
    """
    return SwitchGadget(clauses, fan_of(towns, degree))


def budget_switch(clauses: Any) -> BudgetSwitchGadget:
    """The reduction from SAT to the problem with one total budget.

    See Chapter 14.

    Parameters
    ----------
    clauses
        Lists of signed integers, of any length, or text as `parse` takes it.

    Returns
    -------
    BudgetSwitchGadget
        Its optimum is 3/4 if the formula is satisfiable, and 1 if it is not.

    Examples
    --------
    >>> from cndp import gadgets
    >>> gadgets.budget_switch([[1, 2], [-1]]).variables
    [1, 2]
    """
    return BudgetSwitchGadget(clauses)
