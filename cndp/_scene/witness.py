"""A formula's gadget on the board, with the design of an assignment if there is one."""

from collections.abc import Mapping

import numpy as np

from .. import Design
from ..design import bushes_of
from ..gadgets.rows_and_columns import FormulaGadget, parts_of
from .board import KEY, Board, Node, edge_name, tiles
from .marks import Panel, text
from .words import tips

MOST_VARIABLES = 6
MOST_CLAUSES = 8


def witness(gadget: FormulaGadget, assignment: Mapping[int, bool], design: Design | None, lit: int | None) -> Panel:
    """A click on a variable's rows reports to the control "true", and one on a clause to "clause"."""
    violated = gadget.violated(assignment) if design else []
    if len(gadget.variables) > MOST_VARIABLES or len(gadget.clauses) > MOST_CLAUSES:
        panel = tiles(len(gadget.clauses), violated, lit, "clause")
    else:
        panel = _in_full(gadget, assignment, design, violated, lit)
    if design:
        panel.alt += f" Violated clauses: {', '.join(map(str, violated)) or 'none'}."
        color = "alarm" if violated else "best_of_two"
        excess = abs(design.cost - gadget.threshold)
        words = f"cost {design.cost:.3f}  =  threshold {gadget.threshold:.3f}  +  excess {excess:.3f}"
        panel.add(text(complex(panel.width / 2, panel.height + 8), words, color, 14, font_weight="bold"))
        panel.height += 22
    return panel


def _in_full(
    gadget: FormulaGadget, assignment: Mapping[int, bool], design: Design | None, violated: list[int], lit: int | None
) -> Board:
    """Edges for sale are thick, wires are thin, and both are dark where the formula's own traffic uses them."""
    net = gadget.network
    parts = parts_of(gadget)
    board = Board(gadget.clauses, 470)  # up to four clauses fit on a phone
    ways = [board.way(edge.tail, edge.head) for edge in net.edges]
    used = np.zeros(len(ways), dtype=bool)
    if design:  # the demands that keep wires open do not count
        paths = bushes_of(design).paths()
        used = paths.part(paths.commodity < len(gadget.variables) + len(gadget.clauses)).edge_flow() > 0
    tempting = {e for k in violated for e in parts.detour[k - 1]}
    if lit:
        board.band([ways[e] for e in parts.detour[lit - 1]], "highlight")
        board.band([ways[e] for e in parts.direct[lit - 1]], "sky", 16)
    for e, kind in enumerate(parts.kind):
        if isinstance(kind, int):
            color = "routing" if used[e] else "wire"
            board.wire(
                ways[e], "alarm" if e in tempting else color, 1.8 if used[e] else 1, net.directed and kind in (3, 4)
            )
    for i in gadget.variables:
        board.rows(i, assignment.get(i), name=f"Variable x{i}", act=["true", f"x{i}"], on=assignment.get(i))
    for k in range(1, len(gadget.clauses) + 1):
        board.heading(k, k in violated, name=f"Clause {k}", act=["clause", "none" if k == lit else k], on=k == lit)
    unused = "closed" if design else "for sale"
    names = [edge_name(edge.head) if isinstance(kind, str) else "" for edge, kind in zip(net.edges, parts.kind)]
    for e, tip in enumerate(tips(design, names) if design else names):
        if names[e]:
            state = "bought" if used[e] else unused
            head: Node = net.edges[e].head
            act = ["true", f"x{abs(head[1])}"] if parts.kind[e] == "literal" else None
            board.edge(ways[e], "narrowed" if e in tempting else state, name=names[e], tip=tip, act=act)
    board.key([*(KEY if design else [unused]), "wire" if net.directed else "two-way"])
    return board
