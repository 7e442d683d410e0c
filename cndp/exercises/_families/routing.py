"""Problems at fixed capacities. Each function gives None if the dice have fallen badly."""

from fractions import Fraction
from typing import NamedTuple

from ... import Network, examples
from .problem import Dice, Problem, Question, are_neat, factor, line, power, total, written

_ENDS = {"s": (0, 0), "t": (3, 0)}


def equilibrium(dice: Dice) -> Problem | None:
    """Three parallel roads, of which the slowest may stay empty."""
    offsets = sorted(dice.whole(0, 14, wide=40) for _ in range(3))
    slopes = [dice.whole(1, 3) for _ in range(3)]
    capacity = [dice.whole(1, 2) for _ in range(3)]
    demand = dice.whole(3, 12, wide=50)

    def common_time(roads: int) -> Fraction:
        ease = [Fraction(1, slope) for slope in slopes[:roads]]
        return Fraction(demand + sum(a * each for a, each in zip(offsets, ease)), sum(ease))

    def balance(roads: int) -> str:
        flows = [f"(T − {a})" if a else "T" for a in offsets[:roads]]
        return " + ".join(flow if slope == 1 else f"{flow}/{slope}" for flow, slope in zip(flows, slopes))

    time = min(common_time(2), common_time(3))
    if len(set(offsets)) < 3 or time <= offsets[1] or time.denominator > 1:
        return None
    latencies = [line(a, slope * z, "x") for a, slope, z in zip(offsets, slopes, capacity)]
    flow = (time - offsets[0]) / slopes[0]
    times = [line(a, slope, "v") for a, slope in zip(offsets, slopes)]
    third = f"The third road takes {offsets[2]} even when it is empty, so nobody gains by it. A trip takes {time}."
    if time > offsets[2]:
        third = (
            f"But the third road takes only {offsets[2]} when it is empty, so it is used too. "
            f"Now {balance(3)} = {demand}, and a trip takes T = {time}."
        )
    return Problem(
        "Three roads lead from s to t. A road's load x is its flow over its capacity. The traffic is in equilibrium.",
        [
            Question("How long does a trip take?", time),
            Question(f"What is the flow on the road with the latency {latencies[0]}?", flow),
        ],
        [
            f"With the flow v, the roads take {times[0]}, {times[1]} and {times[2]}. All used roads take the same time "
            f"T. Try the first two, which are the quickest when empty. Their flows add up to the demand: "
            f"{balance(2)} = {demand}. That gives T = {common_time(2)}.",
            third,
            f"The first road carries the v with {times[0]} = {time}, which is {flow}.",
        ],
        Network([("s", "t", each, 0) for each in latencies], [("s", "t", demand)], capacity=capacity, positions=_ENDS),
    )


def braess(dice: Dice) -> Problem | None:
    """Braess's network, with a shortcut that may help or hurt."""
    b = dice.whole(1, 4)
    wide = dice.whole(4, 24, wide=40)
    shortcut = dice.whole(0, 5)
    demand = 2 * dice.whole(1, 5, wide=9)
    half = demand // 2
    if b * half + shortcut >= wide:  # nobody would take it
        return None
    before = b * half + wide
    inner = 2 * b * demand + shortcut
    outer = b * demand + wide
    after = inner
    ending = f"That is no quicker, so this is the equilibrium, and a trip takes {after}."
    if inner > outer:
        after = 2 * wide - shortcut
        ending = (
            f"That is quicker, so some drivers change, and all three paths are used. Then the way from s to b takes "
            f"the same time by a as directly. So s → a takes {wide} − {shortcut} = {wide - shortcut}, and a trip over "
            f"s → a → t takes {total([wide - shortcut, wide])}."
        )
    if after == before:
        return None
    narrow = line(0, b, "x")
    edges = [("s", "a", narrow), ("a", "t", wide), ("s", "b", wide), ("b", "t", narrow), ("a", "b", shortcut)]
    return Problem(
        "Every road has the capacity 1, so its load x is its flow. The road a → b is a new shortcut.",
        [
            Question("How long does a trip take in equilibrium while the shortcut is closed?", before),
            Question("How long does a trip take in equilibrium once the shortcut is open?", after),
        ],
        [
            f"Without the shortcut, the two paths mirror each other, and each carries {half}. "
            f"A trip takes {b}·{half} + {wide} = {before}.",
            f"With it, suppose that everybody takes s → a → b → t. That takes {b}·{demand} + {shortcut} + {b}·{demand} "
            f"= {inner}, and either old path would take {b}·{demand} + {wide} = {outer}. {ending}",
        ],
        Network([(*edge, 0) for edge in edges], [("s", "t", demand)], positions=examples.braess().positions),
    )


class _Pair(NamedTuple):
    """Two parallel roads of capacity 1, with the latencies a + bx and c + ex. The first is quicker when empty."""

    a: int
    b: int
    c: int
    e: int
    demand: int

    def first_flow(self, times: int) -> Fraction:
        """In equilibrium, if the slopes count so many times. For marginal costs, they count twice."""
        return Fraction(self.c - self.a + times * self.e * self.demand, times * (self.b + self.e))

    def balance(self, times: int) -> str:
        return f"{line(self.a, times * self.b, 'v')} = {line(self.c, times * self.e, f'({self.demand} − v)')}"

    def optimum(self) -> str:
        v = self.first_flow(2)
        return (
            f"In the system optimum, both roads have the same marginal cost S(x) + xS′(x). With v on the road "
            f"{line(self.a, self.b, 'x')}, that is {self.balance(2)}. So the flows are {v} and {self.demand - v}."
        )

    def network(self) -> Network:
        edges = [("s", "t", line(self.a, self.b, "x"), 0), ("s", "t", line(self.c, self.e, "x"), 0)]
        return Network(edges, [("s", "t", self.demand)], capacity=[1, 1], positions=_ENDS)


def _pair(dice: Dice) -> _Pair | None:
    a = dice.whole(0, 8)
    pair = _Pair(a, dice.whole(1, 6), a + dice.whole(2, 24), dice.whole(1, 4), dice.whole(3, 10))
    is_fit = pair.first_flow(1) <= pair.demand and pair.first_flow(1).denominator == 1
    return pair if is_fit and are_neat(pair.first_flow(2)) else None


def anarchy(dice: Dice) -> Problem | None:
    pair = _pair(dice)
    if not pair:
        return None
    a, b, c, e, demand = pair
    selfish = pair.first_flow(1)
    time = a + b * selfish
    v = pair.first_flow(2)
    w = demand - v
    least = v * (a + b * v) + w * (c + e * w)
    ratio = demand * time / least
    if ratio < 1.03:
        return None
    return Problem(
        "Two roads lead from s to t. The price of anarchy is the equilibrium's routing cost divided by that of the "
        "system optimum.",
        [
            Question("What is the routing cost of the system optimum?", least),
            Question("What is the price of anarchy?", ratio),
        ],
        [
            f"{pair.optimum()} The roads then take {a + b * v} and {c + e * w}, and the routing cost is "
            f"{factor(v)}·{factor(a + b * v)} + {factor(w)}·{factor(c + e * w)} = {least}.",
            f"In the equilibrium, both roads take the same time: {pair.balance(1)}. So v = {selfish}, a trip takes "
            f"{time}, and the routing cost is {demand}·{time} = {demand * time}. "
            f"The price of anarchy is {demand * time}/{factor(least)} ≈ {float(ratio):.4g}.",
        ],
        pair.network(),
    )


def toll(dice: Dice) -> Problem | None:
    pair = _pair(dice)
    if not pair:
        return None
    a, b, _, e, demand = pair
    v = pair.first_flow(2)
    w = demand - v
    revenue = b * v * v + e * w * w
    return Problem(
        "Two roads lead from s to t. Each gets its marginal toll, so that drivers who mind time plus toll choose the "
        "system optimum.",
        [
            Question(f"What is the toll on the road with the latency {line(a, b, 'x')}?", b * v),
            Question("What is the revenue, which is toll times flow, summed over both roads?", revenue),
        ],
        [
            pair.optimum(),
            f"The marginal toll is xS′(x) at that flow. It is {b}·{factor(v)} = {b * v} on this road, and "
            f"{e}·{factor(w)} = {e * w} on the other. "
            f"The revenue is {factor(v)}·{factor(b * v)} + {factor(w)}·{factor(e * w)} = {revenue}.",
        ],
        pair.network(),
    )


def mu(dice: Dice) -> Problem | None:
    degree = dice.whole(10, 49) / 10 if dice.is_wide else dice.whole(1, 4)  # μ depends on nothing else
    a = dice.whole(1, 20)
    b = dice.whole(1, 6)
    load = dice.whole(1, 6 - int(degree))
    rise = b * load**degree
    gamma = (1 + degree) ** (-1 / degree)
    limit = gamma * degree / (1 + degree)
    share = limit * rise / (a + rise)
    if share < 0.1 or rise > 60:
        return None
    return Problem(
        f"A road has the latency S(x) = {line(a, b, power('x', degree))}. At the load x, Chapter 4's rectangle of "
        "width γx takes the share γ(1 − S(γx)/S(x)) of the area xS(x). Here γ lies between 0 and 1.",
        [
            Question(f"What share does the largest rectangle take at the load x = {load}?", share),
            Question("What is μ(S)?", limit),
        ],
        [
            f"S(x) − S(γx) is {line(0, b, power('x', degree))}(1 − {power('γ', degree)}). So the share is "
            f"γ(1 − {power('γ', degree)}) times the fraction {line(0, b, power('x', degree))}/S(x). The derivative of "
            f"the first factor is 1 − {degree + 1:g}{power('γ', degree)}. It vanishes at γ ≈ {gamma:.5g}, where that "
            f"factor is {limit:.5g}.",
            f"At the load {load}, the fraction is {written(rise)}/{written(a + rise)}. So the largest share is "
            f"{limit:.5g}·{written(rise)}/{written(a + rise)} ≈ {share:.4g}.",
            f"μ(S) is the supremum over all loads. As x grows, the fraction rises towards 1. So μ(S) ≈ {limit:.4g}.",
        ],
    )
