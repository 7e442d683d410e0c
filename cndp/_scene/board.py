"""A gadget laid out as a board: two rows for each variable, and a column for each clause.

Its nodes have the names that `FormulaGadget` gives them.
"""

import math
from collections.abc import Iterable, Sequence
from typing import Any

from ..gadgets.formulas import literal_name, literals_of, variables_of, written
from .marks import Mark, Panel, area, box, disc, glow, group, line, text

LEFT = 62  # the room for the rows' names
TOP = 62  # the level of the clause edges
Node = Any  # a tuple, such as ("source", "x1") or ("in", literal, clause)
PENS = {
    "for sale": ("grey", 5),
    "bought": ("routing", 7),
    "closed": ("faint", 4),
    "narrowed": ("alarm", 5),
    "wire": ("wire", 1.2),
    "two-way": ("wire", 1.2),
}
KEY = ("bought", "closed", "narrowed")
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def subscripted(words: str) -> str:
    return words.translate(_SUBSCRIPTS)


def row_name(literal: int) -> str:
    return subscripted(literal_name(literal))


def edge_name(head: Node) -> str:
    """The name of the literal edge or the clause edge that ends at this node."""
    if head[0] == "out":
        return f"The edge of {literal_name(head[1])} in column {head[2]}"
    return f"The clause edge of {head[1]}"


class Board(Panel):
    """`at` has the point of each node that a gadget of this formula may have."""

    def __init__(self, clauses: Sequence[Sequence[int]], room: float) -> None:
        self.clauses = clauses
        self.variables = variables_of(clauses)
        self.column = max(min((room - LEFT - 40) / len(clauses), max(320 / len(clauses), 160)), 84)
        self.pitch = min(260 / len(self.variables), 76)
        right = LEFT + 14 + self.column * len(clauses)
        super().__init__(f"The network of {written(clauses)}.", right + 26, TOP + 54 + self.pitch * len(self.variables))
        self.at: dict[Node, complex] = {}
        for k in range(1, len(clauses) + 1):
            for part, shift in (("source", -0.36), ("middle", -0.1), ("sink", 0.36)):
                self.at[part, f"C{k}"] = complex(self.x(k + shift), TOP)
            for literal in literals_of(self.variables):
                self.at["in", literal, k] = complex(self.x(k - 0.2), self.y(literal))
                self.at["out", literal, k] = complex(self.x(k + 0.2), self.y(literal))
        for i in self.variables:
            middle = (self.y(i) + self.y(-i)) / 2
            self.at["source", f"x{i}"] = complex(LEFT - 12, middle)
            self.at["sink", f"x{i}"] = complex(right + 12, middle)

    def x(self, column: float) -> float:
        return LEFT + 14 + self.column * (column - 0.5)

    def y(self, literal: int) -> float:
        return TOP + 18 + self.pitch * (self.variables.index(abs(literal)) + (0.29 if literal > 0 else 0.71))

    def way(self, tail: Node, head: Node) -> list[complex]:
        """The corners of an edge. Wires run along rows and down columns, and cross without meeting."""
        a = self.at[tail]
        b = self.at[head]
        if tail[0] == "source" and tail[1].startswith("x"):
            return [a, complex(a.real + 12, b.imag), b]
        if head[0] == "sink" and head[1].startswith("x"):
            return [a, complex(b.real - 12, a.imag), b]
        if tail[0] == "source" and a.imag != b.imag:
            return [a, complex(a.real, b.imag - 10), b]
        if head[0] == "sink" and a.imag != b.imag:
            return [a, complex(b.real, a.imag - 10), b]
        return [a, b]

    def band(self, ways: Iterable[Sequence[complex]], color: str, width: float = 11) -> None:
        """Light up these edges."""
        self.add(group(*(line(way, color, width) for way in ways), opacity=0.45, stroke_linecap="round"))

    def wire(self, way: Sequence[complex], color: str, width: float, arrow: bool) -> None:
        """A thin line. The arrowhead stands on its longest stretch."""
        marks = [line(way, color, width)]
        if arrow:
            a, b = max(zip(way, way[1:]), key=lambda ends: abs(ends[1] - ends[0]))
            forward = (b - a) / abs(b - a)
            middle = a + 0.4 * (b - a)
            marks.append(area([middle + corner * forward for corner in (5, -4 + 3.5j, -4 - 3.5j)], color))
        self.add(group(*marks))

    def edge(self, way: Sequence[complex], state: str, *extras: Mark, **behaviour: Any) -> None:
        """A literal edge or a clause edge, in one of the states of `PENS`."""
        discs = [point for node, point in self.at.items() if node[0] in ("source", "sink")]
        before, after = (7 if end in discs else 2 for end in (way[0], way[-1]))  # so that its round ends cover none
        stroke = line([way[0] + before, way[-1] - after], *PENS[state], stroke_linecap="round")
        self.add(group(glow(way, min(0.42 * self.pitch, 24)), stroke, *extras, **behaviour))

    def rows(self, variable: int, true: bool | None, **behaviour: Any) -> None:
        """A variable's ends and the names of its rows, over a strip that takes clicks. The true literal is bold."""
        source = self.at["source", f"x{variable}"]
        sink = self.at["sink", f"x{variable}"]
        corner = complex(2, source.imag - 0.46 * self.pitch)
        marks = [box(corner, self.width - 4, 0.92 * self.pitch, "highlight", rx=8, class_="glow")]
        if true is not None:
            chosen = self.y(variable if true else -variable)
            marks.append(box(complex(4, chosen - 10), 37, 20, "highlight", rx=10, opacity=0.4))
        marks += [text(complex(34, self.y(each)), row_name(each), size=14, side="w") for each in (variable, -variable)]
        ends = [disc(end, 4, "paper", stroke="ink") for end in (source, sink)]
        self.add(group(*marks, *ends, **behaviour))

    def heading(self, k: int, violated: bool = False, **behaviour: Any) -> None:
        """A clause's name and literals, over its two ends."""
        color = "alarm" if violated else "ink"
        top = complex(self.x(k), TOP - 44)
        literals = "∨".join(map(row_name, self.clauses[k - 1]))
        self.add(
            group(
                box(top - self.column / 2 + 2 - 12j, self.column - 4, 42, "highlight", rx=8, class_="glow"),
                box(top - self.column / 2 + 2 - 12j, self.column - 4, 42, "wash", rx=8, class_="chip offer"),
                text(top, subscripted(f"C{k} ✗" if violated else f"C{k}"), color, 14, font_weight="bold"),
                text(top + 18j, literals, color, min(14, self.column / 7.2)),
                *(disc(self.at[end, f"C{k}"], 4, "paper", stroke="ink") for end in ("source", "sink")),
                **behaviour,
            )
        )

    def key(self, entries: Sequence[str]) -> None:
        """A line of samples of these pens."""
        for i, name in enumerate(entries):
            start = complex(self.width / 2 + 98 * (i - len(entries) / 2) + 6, self.height - 14)
            self.add(line([start, start + 16], *PENS[name], stroke_linecap="round"))
            self.add(text(start + 24, name, "grey", 12, "e"))


def tiles(count: int, violated: Sequence[int], lit: int | None, control: str) -> Panel:
    """In place of a board that is too large: one tile for each clause, which a click chooses."""
    panel = Panel(f"One tile for each of {count} clauses. {len(violated)} are violated.", 520, 300)
    columns = math.ceil(math.sqrt(2 * count))
    side = min(500 / columns, 260 / math.ceil(count / columns))
    for k in range(1, count + 1):
        row, column = divmod(k - 1, columns)
        corner = complex(260 + side * (column - columns / 2), 8 + side * row)
        color = "alarm" if k in violated else "routing"
        square = box(
            corner + 3 + 3j, side - 6, side - 6, color, stroke="highlight" if k == lit else None, stroke_width=5
        )
        name = text(corner + side * (0.5 + 0.5j), f"{k} ✗" if k in violated and side > 45 else str(k), "paper")
        catch = box(corner, side, side, "highlight", class_="glow")
        panel.add(group(catch, square, name, name=f"Clause {k}", act=[control, "none" if k == lit else k], on=k == lit))
    panel.add(
        text(260 + 286j, "One tile for each clause." + (" Violated ones are red." if violated else ""), "grey", 12)
    )
    return panel
