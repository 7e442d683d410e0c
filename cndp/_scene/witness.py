"""A formula's gadget on the board, with the design of an assignment."""

from collections.abc import Mapping

from ..design import Design
from ..draw._gadget import MOST_CLAUSES, MOST_VARIABLES, ledger, used_edges
from ..gadgets._sat import FormulaGadget, parts_of
from .board import KEY, Board, Node, edge_name, tiles
from .maps import tips
from .marks import Panel, text


def witness(gadget: FormulaGadget, assignment: Mapping[int, bool], design: Design, lit: int | None) -> Panel:
    """A click on a variable's rows reports to the control "true", and one on a clause to "clause"."""
    violated = gadget.violated(assignment)
    if len(gadget.variables) > MOST_VARIABLES or len(gadget.clauses) > MOST_CLAUSES:
        panel = tiles(len(gadget.clauses), violated, lit, "clause")
    else:
        panel = _in_full(gadget, assignment, design, lit)
    panel.alt += f" Violated clauses: {', '.join(map(str, violated)) or 'none'}."
    color = "alarm" if violated else "best_of_two"
    words = ledger(design.cost, gadget.threshold)
    panel.add(text(complex(panel.width / 2, panel.height + 8), words, color, 14, font_weight="bold"))
    panel.height += 22
    return panel


def _in_full(gadget: FormulaGadget, assignment: Mapping[int, bool], design: Design, lit: int | None) -> Board:
    """Edges for sale are thick, wires are thin, and both are dark where the formula's own traffic uses them."""
    net = gadget.network
    parts = parts_of(gadget)
    board = Board(gadget.clauses, 470)  # up to four clauses fit on a phone
    ways = [board.way(edge.tail, edge.head) for edge in net.edges]
    used = used_edges(gadget, design)
    violated = gadget.violated(assignment)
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
        board.rows(i, assignment[i], name=f"Variable x{i}", act=["true", f"x{i}"], on=assignment[i])
    for k in range(1, len(gadget.clauses) + 1):
        board.heading(k, k in violated, name=f"Clause {k}", act=["clause", "none" if k == lit else k], on=k == lit)
    names = [edge_name(edge.head) if isinstance(kind, str) else "" for edge, kind in zip(net.edges, parts.kind)]
    for e, tip in enumerate(tips(design, names)):
        if names[e]:
            state = "bought" if used[e] else "closed"
            head: Node = net.edges[e].head
            act = ["true", f"x{abs(head[1])}"] if parts.kind[e] == "literal" else None
            board.edge(ways[e], "narrowed" if e in tempting else state, name=names[e], tip=tip, act=act)
    board.key([*KEY, "wire"] if net.directed else [*KEY, "two-way"])
    return board
