"""The network of a hardness reduction."""

from collections.abc import Mapping

from .._engine import InputError, excerpt
from .._scene.witness import witness
from ..gadgets import BudgetSwitchGadget, FormulaGadget, PathsGadget, SwitchGadget
from ._network import network
from ._picture import Picture

Gadget = FormulaGadget | SwitchGadget | BudgetSwitchGadget | PathsGadget


def gadget(gadget: Gadget, assignment: Mapping[int, bool] | None = None, clause: int | None = None) -> Picture:
    """The picture of a hardness gadget.

    Beyond 6 variables or 8 clauses it is an overview, with one tile for each clause. A switch and the gadget of
    disjoint paths are drawn as maps. They take no `clause`, and the latter no `assignment`. See Chapter 8.

    Parameters
    ----------
    gadget
        One from `cndp.gadgets`.
    assignment
        True or False for the number of each variable. Its witness is drawn.
    clause
        The number, from 1, of the clause whose two routes are lit up.

    Returns
    -------
    Picture
        It shows itself in a notebook.

    Examples
    --------
    >>> from cndp import draw, gadgets
    >>> draw.gadget(gadgets.sat([[1, -2, 3]]), {1: False, 2: True, 3: False}).alt
    'The network of (x1 ∨ ¬x2 ∨ x3). Violated clauses: 1.'
    """
    if not isinstance(gadget, Gadget):
        raise InputError(f"{excerpt(gadget)} is no gadget. Build one with cndp.gadgets, or use draw.network.")
    if assignment is None:
        design = None
    elif isinstance(gadget, PathsGadget):
        raise InputError("The gadget of disjoint paths has no formula, and so takes no `assignment`.")
    else:
        design = gadget.witness(assignment)
    if not isinstance(gadget, FormulaGadget):
        if clause:
            raise InputError("Only in the gadgets of `sat` and `max_sat` has a clause two routes. Leave `clause` out.")
        return network(design or gadget.network, labels=())
    if clause and clause not in range(1, len(gadget.clauses) + 1):
        raise InputError(f"`clause` is {excerpt(clause)}. The clauses have the numbers 1 to {len(gadget.clauses)}.")
    panel = witness(gadget, assignment or {}, design, int(clause or 0))
    for mark in panel.marks:  # in a reader's own explorer, no control would answer a click
        mark.pop("act", None)
    return Picture([panel], panel.alt)
