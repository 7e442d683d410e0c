"""An assembly on the board, with whatever can be added next, and the list of the proof's properties."""

import itertools
from collections.abc import Sequence

from ... import Design
from ..._scene.board import KEY, Board, edge_name
from ..._scene.marks import Panel, disc, glow, group, line, text
from ..._scene.roads import plus
from ..._scene.words import tips
from .assembly import Assembly, Check, Node, stage

SIGNS = {True: ("✓", "best_of_two", "holds"), False: ("✗", "alarm", "fails"), None: ("", "faint", "not built yet")}


def board_of(assembly: Assembly, stray: Sequence[Node], design: Design | None) -> Board:
    """The pieces, with a stray path in red. A finished assembly comes with the `design` of its assignment."""
    board = Board(assembly.clauses, 440)
    for start, end in assembly.merged.items():
        board.at[end] = (board.at[start] + board.at[end]) / 2
    now = stage(assembly.work, assembly.clauses)
    column = len(assembly.work.detours)
    if now in ("detour", "undo"):
        board.band(itertools.starmap(board.way, itertools.pairwise(assembly.meant[f"C{column}"][1])), "highlight")
    if stray:
        board.band(itertools.starmap(board.way, itertools.pairwise(stray)), "alarm")
    for tail, head, kind in assembly.graph.edges(data="kind"):
        if kind == "wire":
            way = board.way(tail, head)
            board.wire(way, "wire", 1.3, arrow=abs(way[-1].imag - way[0].imag) > 0.3 * board.pitch)
    for i in assembly.variables:
        is_true = i in assembly.work.true
        if design:
            board.rows(i, is_true, name=f"Variable x{i}", act=["flip", i], on=is_true)
        else:
            board.rows(i, None)
    for k in range(1, len(assembly.clauses) + 1):
        board.heading(k, bool(design) and k in assembly.violated())
    if design:
        _bought(board, assembly, design)
    else:
        _for_sale(board, assembly, column if now == "detour" else None)
    board.add(*(disc(board.at[end], 3.5, "paper", stroke="ink") for end in assembly.merged.values()))
    _offer(board, now, len(assembly.variables), column + 1)
    board.key([*KEY, "wire"] if design else ["for sale", "wire"])
    return board


def _for_sale(board: Board, assembly: Assembly, column: int | None) -> None:
    """The literal edges and clause edges. Those in the `column` can be added to its detour."""
    for tail, head, kind in assembly.graph.edges(data="kind"):
        way = board.way(tail, head)
        if kind == "literal" and head[2] == column and head[1] not in assembly.work.detours[-1]:
            board.edge(way, "for sale", plus((way[0] + way[1]) / 2), name=edge_name(head), act=["through", head[1]])
        elif kind != "wire":
            board.edge(way, "for sale")


def _bought(board: Board, assembly: Assembly, design: Design) -> None:
    """The same edges, each bought, closed or narrowed. A click on a literal edge flips its variable."""
    edges = list(assembly.graph.edges(data="kind"))
    names = ["" if kind == "wire" else edge_name(head) for _, head, kind in edges]
    for (tail, head, kind), name, tip, z in zip(edges, names, tips(design, names), design.capacity):
        state = "bought" if z else "closed"
        if kind == "literal" and 0 < z < (1 - 1e-9) / assembly.numbers.price**0.5:
            state = "narrowed"
        if kind != "wire":
            act = ["flip", abs(head[1])] if kind == "literal" else None
            board.edge(board.way(tail, head), state, name=name, tip=tip, act=act)


def _offer(board: Board, now: str, laid: int, k: int) -> None:
    """The outline of the next variable's rows, or of clause k's edge."""
    if now == "rows":
        i = board.variables[laid]
        name = f"Add the rows of x{i}"
        ends = [board.at["source", f"x{i}"], board.at["sink", f"x{i}"]]
        ways = [
            [ends[0], complex(ends[0].real + 12, y), complex(ends[1].real - 12, y), ends[1]]
            for y in map(board.y, (i, -i))
        ]
    elif now == "clause":
        name = f"Add the edge of clause {k}"
        ends = [board.at["source", f"C{k}"], board.at["sink", f"C{k}"]]
        ways = [ends]
    else:
        return
    dots = [line(way, "wire", 2, "0 6", stroke_linecap="round") for way in ways]
    board.add(group(glow(ends, 34), *dots, plus(sum(ends) / 2), name=name, key="next", act=["add"]))


def checklist(title: str, checks: Sequence[Check], legend: str, design: Design | None) -> Panel:
    """The properties, each with a sign and its numbers, and then the cost against the threshold."""
    foot = complex(14, 60 + 44 * len(checks))
    panel = Panel(" ".join(f"{check.claim}: {SIGNS[check.holds][2]}." for check in checks), 310, foot.imag + 68)
    panel.add(text(14 + 18j, title, side="e", font_weight="bold"))
    for i, (holds, claim, detail) in enumerate(checks):
        sign, color, _ = SIGNS[holds]
        at = complex(24, 52 + 44 * i)
        panel.add(disc(at, 10, color), text(at, sign, "paper"))
        panel.add(text(at + 18, claim, "grey" if holds is None else "ink", side="e"))
        panel.add(text(at + 18 + 17j, "" if holds is None else detail, "grey" if holds else "alarm", 12, "e"))
    panel.add(text(foot, legend, "grey", 12, "e"))
    if design:
        gap = abs(design.cost - design.lower_bound)
        excess = f"{gap:.3f}" if meets(design) or gap >= 0.001 else f"{gap:.1g}"
        color = "best_of_two" if meets(design) else "alarm"
        panel.add(text(foot + 34j, f"cost {design.cost:.3f}", color, 14, "e", font_weight="bold"))
        panel.add(text(foot + 53j, f"= threshold {design.lower_bound:.3f} + excess {excess}", color, 14, "e"))
    return panel


def meets(design: Design) -> bool:
    """Whether the cost is the threshold, but for rounding."""
    return design.ratio < 1 + 1e-11
