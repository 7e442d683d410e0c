"""Roads with prices, made backwards from whole best loads, and the steps that several solutions share."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ... import Network, examples
from .problem import Dice, Exact, factor, line, total


class Road(NamedTuple):
    """The latency a + bx, at the price that makes u its best load."""

    tail: str
    head: str
    a: int
    b: int
    u: int

    @property
    def name(self) -> str:
        return f"{self.tail} → {self.head}"

    @property
    def price(self) -> int:
        return self.b * self.u**2

    @property
    def time(self) -> int:
        return self.a + self.b * self.u

    @property
    def weight(self) -> int:
        return self.a + 2 * self.b * self.u

    @property
    def edge(self) -> tuple[str, str, str, int]:
        return self.tail, self.head, line(self.a, self.b, "x"), self.price


def road(dice: Dice, tail: str, head: str, most: int) -> Road:
    """It takes up to `most` when it is empty."""
    return Road(tail, head, dice.whole(0, most), dice.whole(1, 2), dice.whole(1, 3))


def weighing(roads: Sequence[Road]) -> str:
    found = "; ".join(f"{each.name} has u = {each.u} and w = {each.weight}" for each in roads)
    rule = "A road with the latency a + bx and the price ℓ has the best load u = √(ℓ/b), and the weight w = a + 2bu."
    return f"{rule} So {found}."


def products(first: Sequence[Exact], second: Sequence[Exact]) -> str:
    """Such as 2·3 + 1·4 = 10. A road with no flow, which is the first factor, is left out."""
    terms = [f"{factor(x)}·{factor(y)}" for x, y in zip(first, second) if x]
    return f"{' + '.join(terms)} = {dot(first, second)}"


def dot(first: Sequence[Exact], second: Sequence[Exact]) -> Exact:
    return sum(x * y for x, y in zip(first, second))


def listed(values: Sequence[object]) -> str:
    return f"{', '.join(map(str, values[:-1]))} and {values[-1]}"


class Towns:
    """Three towns as in the book, with a trip along each road, and their relaxation."""

    def __init__(self, roads: Sequence[Road], demand: Sequence[int]) -> None:
        self.roads = roads
        self.demand = demand
        first, second, ring = roads
        self.saving = first.weight + second.weight - ring.weight  # by the ring road, as the planner sees it
        self.flow = self.flows(0 if self.saving > 0 else demand[2])
        self.routing = dot(self.flow, [each.time for each in roads])
        self.bound = dot(self.flow, [each.weight for each in roads])
        self.construction = self.bound - self.routing
        self.share = Fraction(self.routing, self.bound)

    def flows(self, cut: Exact) -> list[Exact]:
        return [self.demand[0] + cut, self.demand[1] + cut, self.demand[2] - cut]

    def network(self, capacity: Sequence[int] | None = None) -> Network:
        trips = [(each.tail, each.head, demand) for each, demand in zip(self.roads, self.demand)]
        edges = [each.edge for each in self.roads]
        return Network(edges, trips, capacity=capacity, positions=examples.three_towns().positions)

    def relaxing(self) -> list[str]:
        first, second, ring = self.roads
        return [
            weighing(self.roads),
            f"For the trip A → C, the way through B weighs {total([first.weight, second.weight])} and the ring road "
            f"{ring.weight}. So it takes {'the ring road' if self.saving > 0 else 'the way through B'}, and the three "
            f"roads carry {listed(self.flow)}. The relaxation costs "
            f"C* = {products(self.flow, [each.weight for each in self.roads])}.",
            f"At its best load a road takes a + bu. So the routing cost is "
            f"R* = {products(self.flow, [each.time for each in self.roads])}, and the construction cost is "
            f"K* = {self.bound} − {self.routing} = {self.construction}.",
        ]


def towns(dice: Dice, most: int) -> Towns | None:
    """The ring road takes up to `most` when it is empty. None if the planner would meet a tie."""
    roads = [road(dice, "A", "B", 2), road(dice, "B", "C", 2), road(dice, "A", "C", most)]
    made = Towns(roads, [dice.whole(1, 6, wide=20) for _ in roads])
    return made if made.saving else None
