"""The switch as a picture. Each literal's node is a long bar, so that its edges to the clauses can run straight up."""

from collections.abc import Sequence
from typing import NamedTuple

from ..._scene.board import row_name, subscripted
from ..._scene.marks import Mark, Panel, area, box, disc, glow, group, line, text
from ..._scene.roads import RADIUS, node, plus
from ...gadgets.formulas import Clauses, literal_name, literals_of, variables_of

WIDTH = 470
TOWN = 20  # from left to right: the town, the two ends of the bars, and s
LEFT = 120
RIGHT = 346
JUNCTION = 446
CLAUSES = 48  # the level of the clauses' nodes
PITCH = 104  # from one variable to the next
APART = 68  # from a literal to its negation


class Gates(NamedTuple):
    """The literals L whose edge o → L is open, and those whose edge L → s is open."""

    true: frozenset[int] = frozenset()
    false: frozenset[int] = frozenset()

    @property
    def both(self) -> frozenset[int]:
        return self.true & self.false


def _arrow(way: Sequence[complex], color: str, width: float, short: float = 0) -> Mark:
    """An edge along these corners, which ends `short` of the last."""
    forward = (way[-1] - way[-2]) / abs(way[-1] - way[-2])
    tip = way[-1] - short * forward
    size = 2.2 + width
    head = [tip, tip + size * (-1.9 + 1j) * forward, tip + size * (-1.9 - 1j) * forward]
    return group(line([*way[:-1], tip - size * forward], color, width), area(head, color))


class SwitchBoard(Panel):
    """The nodes in `lost` belong to trips that have no open path."""

    def __init__(self, clauses: Clauses, gates: Gates, lost: Sequence[str]) -> None:
        self.variables = variables_of(clauses)
        self.gates = gates
        bottom = self.y(-self.variables[-1]) + 44
        alt = "The town o on the left and s on the right, with a bar for each literal between them."
        super().__init__(alt, WIDTH, bottom + 22)
        middle = (self.y(self.variables[0]) + self.y(-self.variables[-1])) / 2
        self.town = complex(TOWN, middle)
        self.junction = complex(JUNCTION, middle)
        self._outside(complex(JUNCTION, bottom))
        for literal in literals_of(self.variables):
            self._literal(literal)
        for k, clause in enumerate(clauses, 1):
            self._clause(k, clause, LEFT + 36 + 162 * (k - 0.5) / len(clauses), f"C{k}" in lost)
        for i in self.variables:
            self._variable(i, f"V{i}" in lost)
        self.add(node(self.town, "o"), node(self.junction, "s"))
        formula = " ∧ ".join(f"({'∨'.join(map(row_name, clause))})" for clause in clauses)
        self.add(text(complex(WIDTH / 2, 13), formula, size=min(14, 760 / len(formula))))

    def y(self, literal: int) -> float:
        return CLAUSES + 48 + PITCH * self.variables.index(abs(literal)) + (0 if literal > 0 else APART)

    def _outside(self, sink: complex) -> None:
        """The bypass and the road."""
        is_cut = not self.gates.both
        bypass = [self.town, complex(TOWN, sink.imag), sink]
        self.add(_arrow(bypass, "routing" if is_cut else "faint", 3, RADIUS))
        self.add(_arrow([self.junction, sink], "routing" if is_cut else "alarm", 5, RADIUS))
        self.add(text(complex(WIDTH / 2, sink.imag + 4), "bypass, of time 1.5", "grey", 12, "s"))
        self.add(text(sink - 10 - 30j, "road", "grey", 12, "w"), node(sink, "t"))

    def _literal(self, literal: int) -> None:
        """Its node, between the two edges that the planner may open."""
        y = self.y(literal)
        is_both = literal in self.gates.both
        way_in = [self.town, complex(TOWN + 34, y), complex(LEFT, y)]
        way_out = [complex(RIGHT, y), complex(JUNCTION - 34, y), self.junction]
        self._gate("true", literal, way_in, complex(LEFT - 36, y))
        self._gate("false", literal, way_out, complex(RIGHT + 34, y))
        rim = "alarm" if is_both else "ink"
        self.add(box(complex(LEFT, y - 11), RIGHT - LEFT, 22, "wash", rx=11, stroke=rim, stroke_width=1.2))
        self.add(text(complex(LEFT + 32, y), row_name(literal), rim, 14, "w"))

    def _gate(self, side: str, literal: int, way: Sequence[complex], at: complex) -> None:
        """An edge that a click opens or closes. An open one says what it makes of its literal."""
        is_entry = side == "true"
        is_open = literal in (self.gates.true if is_entry else self.gates.false)
        color = "alarm" if literal in self.gates.both else "routing"
        marks = [line(way, "wire", 2, "0 6", stroke_linecap="round"), plus(at)]
        if is_open:
            marks = [_arrow(way, color, 3, 0 if is_entry else RADIUS), text(at - 4j, side, color, 12, "n")]
        name = f"Edge o → {literal_name(literal)}" if is_entry else f"Edge {literal_name(literal)} → s"
        self.add(group(glow(way, 26), *marks, name=name, act=["toggle", side, literal], on=is_open))

    def _clause(self, k: int, clause: Sequence[int], x: float, is_lost: bool) -> None:
        """Its node, and an edge from each of its literals. A dot marks where an edge starts."""
        for j, literal in enumerate(clause):
            start = complex(x + min(11, 30 / len(clause)) * (j - (len(clause) - 1) / 2), self.y(literal))
            self.add(_arrow([start, complex(start.real, CLAUSES + 13)], "grey", 1.2), disc(start, 3.5, "grey"))
        self.add(node(complex(x, CLAUSES), subscripted(f"C{k}"), "alarm" if is_lost else "ink"))

    def _variable(self, i: int, is_lost: bool) -> None:
        at = complex(RIGHT - 16, self.y(i) + APART / 2)
        self.add(*(_arrow([at, complex(at.real, self.y(literal))], "grey", 1.2, 11) for literal in (i, -i)))
        self.add(node(at, f"V{row_name(i)[1:]}", "alarm" if is_lost else "ink", radius=12))
